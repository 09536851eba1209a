"""Turns a paper's rows into runs, and carries them out."""

import re
from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path

import msgspec

from ...core.problem import Problem
from ...core.snapshot import Result
from ...problems import load
from ...problems.structures import Structure
from ..comparison import compare_steps
from ..plan import Key, Plan, default_label
from ..saving import save_run
from ..workers import carry_out
from .papers import Row, bundled_problem
from .verdict import LEAST_RUNS

QUICK_SECONDS = 20, 8  # `quick`: for the rows that keep their budgets, and for all the others

RECONSTRUCTED = "The geometry is our reconstruction, so results are not ranked against the paper's."
GENERATED = "This is a generated instance; the paper's needs the organisers' data (--data)."


@dataclass
class Rerun:
    """A row as it is run here. `problem` is None if it needs data that are not installed."""

    row: Row
    problem: Problem | None
    runs: int
    evaluations: int
    results: dict[int, Result] = field(default_factory=dict)

    @property
    def labels(self) -> tuple[str, str]:
        """Of the algorithm and the problem. Rows with the same labels share their runs."""
        row = self.row
        variant = row.options | ({"load_cases": row.load_cases} if row.load_cases else {})
        return (
            default_label(row.algorithm, dict(sorted(row.settings.items()))),
            default_label(row.problem, variant | {"evaluations": self.evaluations}),
        )


def set_up(row: Row, data: Path | None) -> Rerun:
    """The row with its problem, and with any reason against a verdict that the problem gives."""
    options, reason = dict(row.options), ""
    if row.problem.startswith("cec2015"):
        options["data"], reason = data, "" if data else GENERATED
    try:
        problem = load(row.problem, **options) if options else bundled_problem(row.problem)
    except ValueError as error:
        if not row.problem.startswith("cec2019"):
            raise
        return Rerun(replace(row, incomparable=f"Not run: {error}"), None, 0, row.evaluations)
    if isinstance(problem, Structure):
        reason = "" if problem.comparable else RECONSTRUCTED
        if row.load_cases:
            kept = problem.description.load_cases[: row.load_cases]
            problem = problem.replace(load_cases=msgspec.to_builtins(kept))
    row = replace(row, incomparable=reason or row.incomparable)
    return Rerun(row, problem, row.runs, row.evaluations)


def cut_runs(reruns: list[Rerun], seconds: int) -> None:
    """Fewer runs of the rows that are listed as taking over `seconds`, at their full budgets."""
    for rerun in reruns:
        affordable = int(seconds / rerun.row.seconds)
        rerun.runs = min(rerun.runs, max(affordable, LEAST_RUNS))


def cut_for_speed(reruns: list[Rerun]) -> None:
    """Just enough runs for a verdict on the cheapest rows, and one short run of each other row."""
    left, whole = float(QUICK_SECONDS[0]), set()
    for rerun in sorted(reruns, key=lambda rerun: rerun.row.seconds):
        cost = LEAST_RUNS * rerun.row.seconds
        if not rerun.row.incomparable and rerun.labels not in whole and cost <= left:
            whole.add(rerun.labels)
            left -= cost
    others = [rerun for rerun in reruns if rerun.labels not in whole]
    for rerun in reruns:
        rerun.runs = LEAST_RUNS if rerun.labels in whole else 1
    for rerun in others:
        affordable = 1e6 * QUICK_SECONDS[1] / len(others) / rerun.row.microseconds
        rerun.evaluations = min(rerun.evaluations, int(round(affordable, -2)))


def carry_out_all(
    reruns: list[Rerun], seed: int, jobs: int, folder: Path | None
) -> Generator[tuple[int, int], None, None]:
    """Fill in each rerun's results. Yields the runs done and the total, at once and after each."""
    plans: dict[tuple[str, str], tuple[Plan, Path | None, Rerun]] = {}
    for rerun in reruns:
        if rerun.labels in plans:
            rerun.results = plans[rerun.labels][2].results
        elif rerun.problem is not None:
            plans[rerun.labels] = (*open_row(rerun, seed, folder), rerun)
    total = sum(rerun.runs for *_, rerun in plans.values())
    # All rows advance together, so that the bar is even and a stopped study has some of each.
    waiting = sorted(
        (run / rerun.runs, Key(*labels, run))
        for labels, (*_, rerun) in plans.items()
        for run in range(rerun.runs)
        if run not in rerun.results
    )
    yield total - len(waiting), total
    tasks = (plans[key[:2]][0].task(key) for _, key in waiting)
    with closing(carry_out(tasks, jobs if waiting else 1, None)) as finished:
        for done, (key, result) in enumerate(finished, total - len(waiting) + 1):
            _, path, rerun = plans[key[:2]]
            if path:
                save_run(path, key, result)
            rerun.results[key.run] = result
            yield done, total


def open_row(rerun: Rerun, seed: int, folder: Path | None) -> tuple[Plan, Path | None]:
    """A row is a small study with its own file. It has room for all of the paper's runs."""
    row, (algorithm, problem) = rerun.row, rerun.labels
    study = (
        {algorithm: (row.algorithm, row.settings)},
        {problem: rerun.problem},
        max(row.runs, rerun.runs),
        rerun.evaluations,
    )
    path = None
    if folder:
        path = folder / (re.sub(r"[^\w.]+", "-", f"{problem} {algorithm}").strip("-") + ".jsonl")
        saved = next(compare_steps(*study, seed=seed, common_start=row.common_start, file=path))
        rerun.results |= {k.run: r for k, r in saved.finished.items() if k.run < rerun.runs}
    return Plan(*study, seed, row.common_start, {}), path
