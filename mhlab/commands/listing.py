"""List the algorithms and the problems."""

import argparse

from ..algorithms import ALGORITHMS
from ..problems import PROBLEMS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def main(args: argparse.Namespace) -> None:
    print("Algorithms")
    for name, algorithm in ALGORITHMS.items():
        print(f"  {name:<25}{algorithm.title}")
    print("\nProblems")
    for name, build in PROBLEMS.items():
        try:
            problem = build()
        except (ValueError, ImportError) as error:  # its data come with an optional extra
            print(f"  {name:<25}{error}")
        else:
            print(f"  {name:<25}{problem.title} ({problem.dimension} variables)")
