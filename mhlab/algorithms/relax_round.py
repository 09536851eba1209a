"""Relax and round: pretend that any area can be bought, solve that by SLSQP, and round up.

A heavier member draws more force, so the rounded design may break a limit. The descent is then
repeated with the limits drawn in, further each time. Relaxed designs count against the budget, but
cannot be the result. Agents take turns, and then start again from random designs.
"""

from contextlib import closing
from functools import partial
from itertools import count
from typing import Annotated, Any, Literal

import numpy as np

from ..core import Choice, Move, Parameter, Population, Problem, Search, Steps, Trial, algorithm
from .yardsticks.questions import questions
from .yardsticks.slsqp import (
    FAILED,
    NUDGE,
    STALLED,
    begin,
    few_variables,
    measured,
    probe,
    solve,
    step,
)

RETRIES = 5  # descents from one start, while its rounded designs break a limit
NEAR = 1e-4  # an index this little above a catalogue entry is on it


def lacking(problem: Problem) -> str | None:
    if problem.continuous:
        return f"a catalogue to round to; {problem.name} is continuous. Try slsqp"
    for name, variable in zip(problem.variable_names, problem.variables, strict=True):
        if isinstance(variable, Choice) and not variable.numeric:
            return f"catalogues of numbers; {name} of {problem.name} lists names. Try swap"
        if isinstance(variable, Choice) and (np.diff(variable.table) <= 0).any():
            return f"catalogues in rising order; that of {name} in {problem.name} is not"
    return few_variables(problem)


def round_off(x: np.ndarray, i: np.ndarray, discrete: np.ndarray, up: bool) -> Move:
    """Each discrete variable goes to the next entry of its catalogue, or to the nearest."""
    entry = np.ceil(x[i] - NEAR) if up else np.rint(x[i])
    label, equation = ("⌈x⌉ − x", r"\lceil x \rceil") if up else ("[x] − x", "[x]")
    terms = {label: discrete * (entry - x[i])}
    return Move("round", f"x' = x + ({equation} - x)", x[i], terms, agents=i)


def place(search: Search, u: np.ndarray) -> np.ndarray:
    """The search coordinates at the shares u of each variable's range of values.

    SLSQP works with these shares, in which a weight is linear however uneven the catalogue.
    """
    point = search.lower + search.span * u
    for j, v in enumerate(search.problem.variables):
        if isinstance(v, Choice):
            point[j] = np.interp(v.table[0] + np.ptp(v.table) * u[j], v.table, range(len(v.table)))
    return point


def has_room(search: Search) -> bool:
    """Whether the budget allows a step, its slopes and a rounding."""
    return search.budget - search.evaluations > search.dimension + 1


def descend(
    search: Search, agents: Population, i: np.ndarray, trial: Trial, margin: float
) -> Steps:
    """SLSQP on the relaxed problem from the design in `trial`. It leaves budget for rounding."""
    x, scale = agents.positions, abs(trial.objectives[0]) or 1.0
    low, high, at = search.problem.interpolate(np.vstack([search.lower, search.upper, x[i]]))
    here = (at - low) / np.where(high > low, high - low, 1)
    values, tries = measured(trial, scale)[0], 0
    solver = partial(solve, start=here, limits=len(values) > 1, tolerance=1e-8, margin=margin)
    slopes = answer = None
    with closing(questions(solver)) as asked:
        while has_room(search) and tries < STALLED:
            wanted, u = asked.send(answer)
            if not np.isfinite(u).all():
                return
            if abs(u - here).max() > 1e-15:
                trial = search.evaluate(agents, step(x, i, place(search, u)), relaxed=True)
                here, values, slopes, tries = u.copy(), measured(trial, scale)[0], None, tries + 1
            if wanted != "values":  # SLSQP has settled on this point
                agents.accept(trial, where=np.isfinite(trial.objectives))
                if wanted == "done" or values[0] == FAILED:
                    return
            if wanted == "slopes" and slopes is None:
                agents.roles[i] = "relaxed"
                yield agents
                h, tries = np.where(here + NUDGE > 1, -NUDGE, NUDGE), 0
                nudges = probe(x, i, place(search, here + h) - place(search, here))
                near = measured(search.evaluate(agents, nudges, relaxed=True), scale)
                slopes = (np.where(near[:, :1] == FAILED, 0, near - values).T / h).copy()
            answer = values if wanted == "values" else slopes


def before_and_after(problem: Problem, relaxed: np.ndarray, trial: Trial) -> list[dict[str, Any]]:
    """The table that explains a rounding."""
    values = problem.interpolate(np.vstack([relaxed, trial.positions])).T.tolist()
    named = zip(problem.variable_names, values, strict=True)
    return [{"Variable": name, "Relaxed": a, "Rounded": b} for name, (a, b) in named]


@algorithm(name="relax-round", title="Relax and round", population=1, needs=lacking)
def relax_round(
    search: Search,
    rounding: Annotated[
        Literal["up", "nearest"], Parameter("Rounding", "Onto the catalogue")
    ] = "up",
) -> Steps:
    """Solve the problem as if the catalogue had no gaps, then round each area up."""

    def draw(count: int) -> np.ndarray:
        points = search.random_points(count)
        return np.where(search.discrete, np.rint(points), points)

    agents, n = search.first_population(draw), search.size
    order, x = agents.order(), agents.positions
    agents.roles, agents.state = np.full(n, "on the catalogue"), {"margin": 0.0}
    yield agents
    for turn in count():
        i, margin = order[[turn % n]], 0.0
        trial = search.evaluate(agents, begin(x, i, x[i] if turn < n else draw(1)))
        for _ in range(RETRIES):
            if np.isinf(trial.objectives[0]):
                break
            agents.accept(trial)
            agents.state, agents.table = {"margin": margin}, []
            yield from descend(search, agents, i, trial, margin)
            trial = search.evaluate(agents, round_off(x, i, search.discrete, rounding == "up"))
            agents.table = before_and_after(search.problem, x[i], trial)
            agents.accept(trial)
            agents.roles[i] = "on the catalogue"
            yield agents
            if trial.violations[0] <= 1e-9 or not has_room(search):
                break
            margin = 2 * margin + float(trial.constraints.max(initial=1e-6))
        if search.evaluations == search.budget:
            yield agents
