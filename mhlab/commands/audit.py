"""Analyse published designs again: weight, utilisation and catalogue."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..studies.sheet import Sheet


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "problems", nargs="*", metavar="PROBLEM", help="names or structure files (default: all)"
    )
    add_outputs(parser)


def main(args: argparse.Namespace) -> None:
    from ..studies.audit import audit

    check_outputs(args)
    write(audit(*args.problems), args)


def add_outputs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--csv", type=Path, metavar="FILE", help="write every row there, in full")
    parser.add_argument("--markdown", type=Path, metavar="FILE", help="write the tables there")


def check_outputs(args: argparse.Namespace) -> None:
    """A slip must show before the work, not after it."""
    for path in filter(None, [args.csv, args.markdown]):
        if path.is_dir() or not path.parent.is_dir():
            raise ValueError(f"Cannot write {path}: name a file in a folder that exists.")
    if args.csv and args.csv == args.markdown:
        raise ValueError("--csv and --markdown need a file each.")


def write(sheet: "Sheet", args: argparse.Namespace) -> None:
    sheet.to_csv(args.csv)
    sheet.to_markdown(args.markdown)
    print(sheet)
