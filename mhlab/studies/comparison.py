"""Algorithms × problems × runs, at equal numbers of evaluations."""

import os
from collections.abc import Generator
from contextlib import closing
from pathlib import Path
from typing import Any

from ..core.checks import check_options
from ..core.loop import DEFAULT_EVALUATIONS
from ..core.penalty import PenaltyLike
from .plan import Budget, Plan
from .results import Facts
from .saving import open_study, save_run
from .study import Study
from .workers import advance, carry_out, check_portable, read_jobs, thread_pools

DEFAULT_RUNS = 30


def compare(
    algorithms: Any,
    problems: Any,
    runs: int = DEFAULT_RUNS,
    evaluations: Budget = DEFAULT_EVALUATIONS,
    *,
    progress: bool = True,
    **options: Any,
) -> Study:
    """Run every algorithm on every problem, `runs` times, and return the `Study`.

    algorithms:    a list of names, generators of your own, or pairs such as
                   `("spo", {"population": 30})`; or a dictionary of them by label.
    problems:      likewise: names, suites, structure files, `Problem`s, or pairs such as
                   `("rastrigin", {"dimension": 10})`.
    evaluations:   the budget of each run, or a function that gives it for a `Problem`.
    progress:      show a progress bar.
    seed:          every run's own seed is derived from this one. Default: 0.
    jobs:          the number of processes; -1 for one per core. It never changes the results.
    common_start:  in each run, all algorithms begin with the same population.
    population, penalty:  as in `run`, for each algorithm that does not set its own.
    file:          each run is saved there as it ends, and the same call resumes the study.
    cluster:       a Dask client, cluster or scheduler's address, to run on in place of `jobs`.
    """
    from tqdm import tqdm

    check_options(options, compare_steps, "compare")
    with closing(compare_steps(algorithms, problems, runs, evaluations, **options)) as steps:
        study = next(steps)
        bar = tqdm(total=study.total, initial=study.done, unit="run", disable=not progress)
        try:
            with bar:
                for _ in steps:
                    bar.update()
        except KeyboardInterrupt as interrupt:
            vars(interrupt)["study"] = study
            interrupt.add_note(
                f"{study.done} of {study.total} runs had finished. Get them as this exception's "
                "`study`; in a notebook, `sys.last_value.study`."
            )
            raise
    return study


def compare_steps(
    algorithms: Any,
    problems: Any,
    runs: int = DEFAULT_RUNS,
    evaluations: Budget = DEFAULT_EVALUATIONS,
    *,
    seed: int = 0,
    jobs: int = 1,
    common_start: bool = False,
    population: int | None = None,
    penalty: PenaltyLike = None,
    file: str | os.PathLike[str] | None = None,
    cluster: Any = None,
) -> Generator[Study, None, None]:
    """`compare`, a run at a time: yields one growing `Study`, at once and after each run.

    Close the generator to stop. The study keeps the runs that have finished.
    """
    shared = {"population": population, "penalty": penalty}
    plan = Plan(algorithms, problems, runs, evaluations, seed, common_start, shared)
    jobs = read_jobs(jobs)
    check_portable(plan, jobs, cluster)
    study = empty_study(plan)
    path = None if file is None else Path(file).expanduser().absolute()
    if path:
        open_study(path, plan, study)
    return grow(study, plan, path, jobs, cluster)


def empty_study(plan: Plan) -> Study:
    facts = {
        label: Facts(
            p.title, p.objective_name, p.unit, p.maximize,
            p.optimum, plan.budgets[label], list(p.notes),
        )
        for label, p in plan.problems.items()
    }  # fmt: skip
    return Study(list(plan.contenders), facts, plan.runs, plan.seed, plan.common_start)


def fill(study: Study, plan: Plan) -> Generator[float, None, None]:
    """The runs in this process, with a pause after each iteration, so that a page can stop them."""
    for key in plan.order():
        with thread_pools().limit(limits=1):
            study.finished.update([(yield from advance(plan.task(key)))])


def grow(
    study: Study, plan: Plan, path: Path | None, jobs: int, cluster: Any
) -> Generator[Study, None, None]:
    yield study
    waiting = [key for key in plan.order() if key not in study.finished]
    if not waiting:
        return
    with closing(carry_out(map(plan.task, waiting), jobs, cluster)) as finished:
        for key, result in finished:
            if path:
                save_run(path, key, result)
            study.finished[key] = result
            yield study
