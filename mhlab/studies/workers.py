"""Carries out runs here, in worker processes or on a Dask cluster, with the same results."""

import pickle
import warnings
from collections.abc import Generator, Iterable
from concurrent.futures import BrokenExecutor
from contextlib import ExitStack
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from ..core.checks import whole_number
from ..core.problem import frozen
from ..core.snapshot import Result
from ..running import prepare
from .plan import Key, Plan, Task
from .results import checkpoints

Finished = tuple[Key, Result]

ALONE = "Use jobs=1 (on the command line, --jobs 1) and no cluster, to run in this process."


def advance(task: Task) -> Generator[float, None, Finished]:
    """One run. It yields the share of its budget that is spent, after each iteration."""
    algorithm, options = task.contender
    options = {"start": task.start, **options, "seed": task.seed}
    try:
        run = prepare(algorithm, task.problem, task.evaluations, **options)
        for _ in run.iterations():
            yield run.search.evaluations / task.evaluations
        return task.key, thinned(run.result())
    except ValueError as error:
        label, problem, number = task.key
        where = f"{label} on {problem}, run {number} (seed {task.seed})"
        raise ValueError(f"{where}: {error}") from error


def execute(task: Task) -> Finished:
    steps = advance(task)
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


def thinned(result: Result) -> Result:
    """The result with only as much history as its curve needs to be exact at the checkpoints."""
    latest = np.searchsorted(result.history_evaluations, checkpoints(result.evaluations), "right")
    kept = np.union1d([0], np.maximum(latest - 1, 0))
    return replace(
        result,
        history=frozen(result.history[kept]),
        history_evaluations=frozen(result.history_evaluations[kept]),
        history_feasible=frozen(result.history_feasible[kept]),
    )


@cache
def thread_pools() -> Any:
    import scipy.linalg  # noqa: F401  (it has a BLAS of its own, which must be loaded to be found)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def execute_on_one_thread(task: Task) -> Finished:
    """More BLAS threads would add up sums in another order, and so change the last digits."""
    with thread_pools().limit(limits=1):
        return execute(task)


def read_jobs(jobs: Any) -> int:
    if whole_number(jobs, "jobs") == 0:
        raise ValueError("jobs must be a number of processes, or -1 for one per core, not 0.")
    return int(jobs)


def check_portable(plan: Plan, jobs: int, cluster: Any) -> None:
    """Workers get copies, and a lock, an open file or a connection cannot be copied."""
    if cluster is None and jobs == 1:
        return
    from joblib import effective_n_jobs, wrap_non_picklable_objects

    if cluster is None and effective_n_jobs(jobs) == 1:
        return
    for kind, table in ("algorithm", plan.contenders), ("problem", plan.problems):
        for label, entry in table.items():
            try:
                pickle.dumps(wrap_non_picklable_objects(entry))
            except Exception as error:
                raise ValueError(
                    f"The {kind} {label!r} cannot be sent to other processes: {error}. {ALONE}"
                ) from error


def carry_out(tasks: Iterable[Task], jobs: int, cluster: Any) -> Generator[Finished, None, None]:
    """Results in the order in which they finish. Closing the generator stops the workers."""
    from joblib import Parallel, delayed, effective_n_jobs, parallel_config

    if cluster is None and effective_n_jobs(jobs) == 1:
        yield from map(execute_on_one_thread, tasks)
        return
    with ExitStack() as stack:
        if cluster is None:
            work, backend = execute, {"backend": "loky", "inner_max_num_threads": 1, "n_jobs": jobs}
        else:
            client = connect(cluster, stack)
            work = execute_on_one_thread
            backend = {"backend": "dask", "client": client, "n_jobs": -1}
        with parallel_config(**backend) as config:
            if cluster is not None:  # with only one worker so far, joblib would run it all here
                count = config["backend"].effective_n_jobs
                config["backend"].effective_n_jobs = lambda n_jobs: max(2, count(n_jobs))
            # One run per batch, so that each is saved as it ends; and no read-only shared arrays.
            parallel = Parallel(
                return_as="generator_unordered",
                batch_size=1,
                max_nbytes=None,
                pre_dispatch="2*n_jobs" if cluster is None else 1000,  # a cluster may yet grow
            )
            finished = parallel(delayed(work)(task) for task in tasks)
        stack.callback(abandon, finished)
        try:
            for item in finished:  # noqa: UP028  (`yield from` would close it before `abandon`)
                yield item
        except BrokenExecutor as error:
            raise ValueError(
                "A worker could not load its run, or it crashed or ran out of memory. " + ALONE
            ) from error


def abandon(finished: Generator[Finished, None, None]) -> None:
    with warnings.catch_warnings(action="ignore"):  # joblib warns of the runs that it cancels
        finished.close()


def connect(cluster: Any, stack: ExitStack) -> Any:
    """A Dask client. One that is opened here is closed with the stack."""
    try:
        from distributed import Client
    except ImportError:
        raise ValueError(
            "A cluster needs mhlab's extra 'cluster': run `pip install \"dask[distributed]\"`."
        ) from None
    if isinstance(cluster, Client):
        return cluster
    if not (isinstance(cluster, str) and cluster or hasattr(cluster, "scheduler_address")):
        raise TypeError(f"cluster must be a Dask client, cluster or address, not {cluster!r}.")
    try:
        return stack.enter_context(Client(cluster))
    except OSError as error:
        raise ValueError(f"No Dask scheduler answers at {cluster}: {error}") from error
