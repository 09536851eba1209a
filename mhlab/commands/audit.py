"""Analyse published designs again: weight, utilisation and catalogue."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.paths import destination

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
    paths = [destination(path).resolve() for path in (args.csv, args.markdown) if path]
    if len(set(paths)) < len(paths):
        raise ValueError("--csv and --markdown need a file each.")


def write(sheet: "Sheet", args: argparse.Namespace) -> None:
    sheet.to_csv(args.csv)
    sheet.to_markdown(args.markdown)
    print(sheet)
