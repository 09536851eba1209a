"""What every algorithm must do, as checks that explain themselves. The tests run them too."""

import html
import traceback
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from .algorithms import AlgorithmLike, find_algorithm
from .core.loop import Run
from .core.problem import Problem
from .core.snapshot import Snapshot
from .core.variables import Choice, Integer
from .running import prepare

BOX = [(-5, 5), (-5, 5)]
Start = Callable[..., Run]  # start(problem, evaluations, seed=...) for the algorithm under test


def bowl(x: np.ndarray) -> np.ndarray:
    return ((x - 1) ** 2).sum(axis=-1)


def watch(start: Start, objective: Any = bowl, bounds: Any = BOX, **more: Any) -> list[Snapshot]:
    return list(start(Problem(objective, bounds, vectorized=True, **more), 601).snapshots())


def spends_its_budget(start: Start) -> str | None:
    """It runs until the budget is spent, even if that happens in mid-iteration."""
    shots = watch(start)
    if any(sum(len(m.costs) for m in b.moves) != b.evaluations - a.evaluations
           for a, b in pairwise(shots)):  # fmt: skip
        return "Some evaluations belong to no move. Call first_population() once, then evaluate()."
    if len(shots) == 1 or shots[0].evaluations > len(shots[0].costs):
        return "Yield the first population before you move it: it is iteration 0."
    return None


def uses_only_the_search(start: Start) -> str | None:
    """It evaluates designs only through search.evaluate, so that comparisons are fair."""
    calls: list[int] = []

    def counted(x: np.ndarray) -> np.ndarray:
        calls.append(len(x))
        return bowl(x)

    counted_by_search = watch(start, counted)[-1].evaluations
    if sum(calls) != counted_by_search:
        return (
            f"The objective was evaluated {sum(calls)} times on a budget of {counted_by_search}. "
            "Do not call the problem yourself: read costs from the population and the trial."
        )
    return None


def repeats_with_a_seed(start: Start) -> str | None:
    """The same seed gives the same run."""
    first, second = (np.concatenate([s.positions for s in watch(start)]) for _ in range(2))
    if not np.array_equal(first, second):
        return "Two runs differed. Draw from search.rng, not from np.random or random."
    return None


def keeps_true_costs(start: Start) -> str | None:
    """Every agent's cost is the cost of the place where it stands."""
    for shot in watch(start):
        tried = np.isfinite(shot.costs)
        if not np.allclose(shot.costs[tried], bowl(shot.positions[tried]), rtol=1e-9, atol=0):
            return (
                f"In iteration {shot.iteration} an agent had moved without being evaluated. "
                "Do not write to population.positions (`x += ...` does): make a Move, evaluate "
                "it, then call keep_better or accept."
            )
    return None


def keeps_some_moves(start: Start) -> str | None:
    """Some of its moves are kept."""
    moves = [move for shot in watch(start) for move in shot.moves]
    if all(np.array_equal(move.proposed, move.origins) for move in moves):
        return "Every move has length zero. Check the terms: is a partner the agent itself?"
    if not any(move.accepted.any() for move in moves):
        return "No agent ever moved. Pass each trial to population.keep_better or .accept."
    return None


def survives_failed_designs(start: Start) -> None:
    """It carries on where the objective gives NaN. Such designs cost infinity."""
    watch(start, lambda x: np.where(x[:, 0] < 0, np.nan, bowl(x)))


def survives_ties(start: Start) -> None:
    """It carries on when all costs are equal, zero or negative."""
    watch(start, lambda x: np.zeros(len(x)))
    watch(start, lambda x: bowl(x) - 100, constraints=lambda x: 2 - x[:, 0])


def fits_any_variables(start: Start) -> None:
    """It works with one variable, with many, with a fixed one and with catalogues."""
    watch(start, bounds=[(-5, 5)])
    watch(start, bounds=[(2, 2)] + 6 * [(-5, 5)])
    if not start(Problem(bowl, BOX), 601).algorithm.continuous_only:
        watch(start, bounds=[Integer(-9, 9), Choice([0.5, 1.0, 4.0]), (-5, 5)])


RULES: tuple[Callable[[Start], str | None], ...] = (
    spends_its_budget, uses_only_the_search, repeats_with_a_seed, keeps_true_costs,
    keeps_some_moves, survives_failed_designs, survives_ties, fits_any_variables,
)  # fmt: skip


@dataclass(frozen=True)
class Report:
    """Each rule that was checked, with the explanation of its failure or else None."""

    findings: dict[str, str | None]

    @property
    def failures(self) -> list[str]:
        return [why for why in self.findings.values() if why]

    @property
    def passed(self) -> bool:
        return not self.failures

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return "\n".join(
            f"FAIL  {rule}\n      {why}" if why else f"ok    {rule}"
            for rule, why in self.findings.items()
        )

    def _repr_html_(self) -> str:
        lines = (
            f"<b>✗ {html.escape(rule)}</b><br>&emsp;{html.escape(why)}" if why else f"✓ {rule}"
            for rule, why in self.findings.items()
        )
        return "<div>" + "<br>".join(lines) + "</div>"


def check_algorithm(algorithm: AlgorithmLike, **options: Any) -> Report:
    """Try an algorithm on small, awkward problems. `options` are those of `run`."""
    try:
        found = find_algorithm(algorithm)
    except TypeError as error:
        return Report({"It is a generator function.": str(error)})
    start = partial(prepare, found, **{"seed": 1, **options})
    findings: dict[str, str | None] = {}
    for rule in RULES:
        with warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            try:
                why = rule(start)
            except Exception as error:
                why = explain(error, found.generator)
        findings[rule.__doc__ or ""] = why
        if why and rule is spends_its_budget:
            break  # the other rules would only repeat it
    return Report(findings)


def explain(error: Exception, generator: Any) -> str:
    """The error, and the last line of the algorithm's own code on the way to it."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if frame.filename == generator.__code__.co_filename]
    where = f" It happened at line {own[-1].lineno}: {own[-1].line}" if own else ""
    if isinstance(error, RuntimeWarning):
        return f"NumPy warned of {error}. Guard against 0/0 and against infinite costs.{where}"
    return f"{type(error).__name__}: {error}{where}"
