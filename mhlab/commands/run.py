"""Run one algorithm on one problem or structure file."""

import argparse
import json
from pathlib import Path
from typing import Any

from ..core.loop import DEFAULT_EVALUATIONS
from ..core.paths import destination
from ..core.penalty import PENALTIES
from ..core.problem import Problem
from ..core.snapshot import Result
from ..problems import load
from ..running import prepare


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("algorithm", help="a name from `mhlab list`")
    parser.add_argument("problem", help="a name from `mhlab list`, or a structure file")
    parser.add_argument("--evaluations", type=int, default=DEFAULT_EVALUATIONS, metavar="N")
    parser.add_argument("--seed", type=int, metavar="N")
    parser.add_argument("--population", type=int, metavar="N")
    parser.add_argument("--penalty", choices=list(PENALTIES))
    parser.add_argument("--dimension", type=int, metavar="N", help="of a test function")
    parser.add_argument("--shift", action="store_true", help="move a test function's optimum")
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="an algorithm's parameter"
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--html", type=Path, metavar="FILE", help="save the run as an offline page")


def read_setting(text: str) -> tuple[str, Any]:
    name, equals, value = text.partition("=")
    if not equals:
        raise ValueError(f"--set takes NAME=VALUE, not {text!r}.")
    try:
        return name, json.loads(value.lower())
    except ValueError:
        return name, value


def main(args: argparse.Namespace) -> None:
    options = {"dimension": args.dimension, "shift": args.shift or None}
    problem = load(
        args.problem, **{key: value for key, value in options.items() if value is not None}
    )
    settings = {"seed": args.seed, "population": args.population, "penalty": args.penalty}
    settings |= dict(map(read_setting, args.set))
    run = prepare(args.algorithm, problem, args.evaluations, **settings)
    if args.html:
        from ..plots.replay import replay, telling_agent, thinned

        path = destination(args.html)
        snapshots = thinned(run.snapshots())
        scene = replay(problem, snapshots, telling_agent(snapshots))
        path.write_text(scene.to_html(run.title, problem.notes), encoding="utf-8")
    else:
        for _ in run.iterations():
            pass
    print((as_json if args.json else as_text)(run.result(), problem))


def as_json(result: Result, problem: Problem) -> str:
    fields = {k: v for k, v in vars(result).items() if not k.startswith("history")}
    return json.dumps(fields | {"design": result.design.tolist(), "notes": problem.notes})


def as_text(result: Result, problem: Problem) -> str:
    values = (value if isinstance(value, str) else f"{value:.8g}" for value in result.design)
    lines = [
        f"{result.algorithm} on {problem.title}, seed {result.seed}",
        f"{problem.objective_name}: {result.objective:.8g} {problem.unit}".rstrip(),
        f"Design: {', '.join(values)}",
        f"Evaluations: {result.evaluations} (best at {result.evaluations_to_best}; "
        f"{result.failed} failed)",
    ]
    if result.governing:
        verdict = "yes" if result.feasible else "NO, this is the least violating design found"
        lines.insert(2, f"Feasible: {verdict}. Governing constraint: {result.governing}")
    return "\n".join([*lines, *problem.notes])
