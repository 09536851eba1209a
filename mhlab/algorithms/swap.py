"""Swap search, for catalogues: it uses all that an analysis tells, not just one penalised cost.

Swap one section at a time, and measure what that does to the objective and to every constraint.
Assume that these effects add up, search that model for good combinations, and analyse only those.
This is sequential approximate optimisation, with measured differences for slopes. Catalogues should
run from light to heavy. It has a merit of its own, so `penalty=` does not steer it.

No design is analysed twice while new ones remain. The agent may thus move to a remembered design.
"""

from typing import Annotated, Any

import numpy as np

from ..core import Move, Parameter, Problem, Real, Search, Steps, algorithm
from .swap_memory import Design, Memory, rounded
from .swap_model import FEASIBLE, Merit, Model, best_of_each_size_first, combine

Swap = tuple[int, int]  # a variable, and the entry that it takes
PATIENCE = 2  # rounds in a row without a better design end a descent
STRICTEST = 1e5  # the greatest ρ of a descent
LONGEST = 5000  # entries in a catalogue
WIDEST = 500  # variables, and
ENTRIES = 100_000  # entries in all their catalogues: the swaps of an iteration must fit in memory
BATCH = 50  # designs drawn at a time for a new start


def lacking(problem: Problem) -> str | None:
    for name, variable in zip(problem.variable_names, problem.variables, strict=True):
        if type(variable) is Real:
            return (
                f"catalogues or whole numbers; {name} of {problem.name} is continuous. "
                "Try slsqp or lshade"
            )
        if variable.upper - variable.lower >= LONGEST:
            return f"at most {LONGEST:,} values per variable; {name} of {problem.name} has more"
    entries = int((problem.upper - problem.lower + 1).sum())
    if problem.dimension > WIDEST or entries > ENTRIES:
        return (
            f"at most {WIDEST} variables and {ENTRIES:,} values in all; {problem.name} has "
            f"{problem.dimension:,} and {entries:,}. Try lshade"
        )
    return f"repeatable analyses; {problem.name} is noisy" if problem.noisy else None


def choose_swaps(search: Search, x: np.ndarray, least: int, taken: set[Swap]) -> set[Swap]:
    """For each variable its two neighbours and a few more entries, near ones being likelier.

    Far ones matter too: in a table of W shapes, sections of like weight are not alike.
    """
    chosen: set[Swap] = set()
    for j, (lower, upper) in enumerate(zip(search.lower, search.upper, strict=True)):
        entries = np.arange(int(lower), int(upper) + 1)
        distance = abs(entries - x[j])
        lots = search.rng.exponential(size=len(entries)) * distance * (distance > 1)
        count = max(least, int(upper - lower) // 20)
        others = [k for k in entries[lots.argsort()].tolist() if k != x[j] and (j, k) not in taken]
        chosen |= {(j, k) for k in others[:count]}
    return chosen


def probe(x: np.ndarray, i: np.ndarray, swaps: np.ndarray) -> Move:
    """Variable j alone takes the entry k, for each row (j, k) of `swaps`."""
    j, k = swaps.T
    steps = np.zeros((len(swaps), len(x)))
    steps[np.arange(len(swaps)), j] = k - x[j]
    return Move("swap", r"x' = x + (k - x_j)\,e_j", x, {"(k − xⱼ)·eⱼ": steps}, agents=i)


def check(x: np.ndarray, i: np.ndarray, steps: np.ndarray, sets: list[np.ndarray]) -> Move:
    """Make all the swaps of a set S at once. `steps` has a row for each single swap."""
    terms = {"Σ swaps": np.array([steps[swaps].sum(axis=0) for swaps in sets])}
    return Move("combine", r"x' = x + \sum_{s \in S} \Delta x_s", x, terms, agents=i)


def restart(x: np.ndarray, i: np.ndarray, home: np.ndarray, points: np.ndarray) -> Move:
    """Go back to the best end of a descent, H, and leave it by a kick K."""
    terms = {"H − x": np.tile(home - x, (len(points), 1)), "K": points - home}
    return Move("kick", r"x' = x + (H - x) + K", x, terms, {"H": home}, i)


def explain(problem: Problem, here: Design, new: Design, guess: Any, kept: bool) -> dict[str, Any]:
    """A row of the table of swaps tried. `guess` is the model's (f, g); a single swap has none."""
    swaps = []
    for j in (here.x != new.x).nonzero()[0]:
        entries = problem.variables[j].decode(np.array([here.x[j], new.x[j]]))
        old, now = (entry if isinstance(entry, str) else f"{entry:g}" for entry in entries)
        swaps.append(f"{problem.variable_names[j]}: {old} → {now}")
    sign, known = -1 if problem.maximize else 1, np.isfinite(new.f)
    row = {
        "Swaps": ", ".join(swaps),
        "Δf predicted": float(sign * (guess[0] - here.f)) if guess else None,
        "Δf true": sign * (new.f - here.f) if known else None,
    }
    if here.g.size:
        row["max g predicted"] = float(guess[1].max()) if guess else None
        row["max g true"] = new.m if known else None
    return row | {"Kept": "yes" if kept else ""}


class Walk:
    """The one agent that searches: where it stands, and what it does from there."""

    def __init__(self, search: Search, probes: int, checks: int) -> None:
        self.search, self.probes, self.checks = search, probes, checks
        self.memory = memory = Memory(search)
        self.agents = search.first_population(self.heavy_designs)
        memory.seen.update(memory.keys(self.agents.positions))
        self.i = (self.agents.positions == search.best_position).all(axis=1).nonzero()[0][:1]
        self.here, self.reported = self.best(), 0
        memory.store(memory.keys(self.here.x[None])[0], self.here.f, self.here.g)
        weight = search.problem.positive and not search.problem.maximize
        self.merit = Merit(1.0, floor=0.0 if weight else abs(self.here.f) or 1.0)

    def heavy_designs(self, count: int) -> np.ndarray:
        """Different designs from the heavier half of each catalogue, which are mostly feasible."""
        memory, points = self.memory, np.empty((0, self.search.dimension))
        while len(points) < count and not memory.exhausted:
            new = memory.new_points(count - len(points), (memory.lower + memory.upper) // 2)
            memory.seen.update(memory.keys(new))
            points = np.vstack([points, new])
        return np.vstack([points, np.rint(self.search.random_points(count - len(points)))])

    def best(self) -> Design:
        """The best design that was ever analysed."""
        search = self.search
        return Design(search.best_position, *rounded(search.best_rank[1], search.best_constraints))

    def lowest(self, designs: list[Design], merit: Merit | None = None) -> Design:
        """The design of least merit; of equals, the first."""
        f, m = np.array([(design.f, design.m) for design in designs]).T
        return designs[(merit or self.merit)(f, m).argmin()]

    def go(self, design: Design) -> None:
        self.here, agents = design._replace(trial=None), self.agents
        if design.trial:
            agents.replace(self.i, design.trial, np.array([design.row]))
        else:  # it was remembered
            agents.positions[self.i], agents.objectives[self.i] = design.x, design.f
            agents.violations[self.i] = np.maximum(design.g, 0).sum()

    def report(self) -> Steps:
        """End the iteration, if it analysed anything."""
        if self.search.evaluations > self.reported:
            self.reported, agents = self.search.evaluations, self.agents
            agents.roles = np.where(np.arange(len(agents)) == self.i, "searching", "idle")
            agents.state = {"ρ": self.merit.rho}
            yield agents
        self.agents.table = []

    def improve(self, chosen: set[Swap]) -> set[Swap] | None:
        """Probe, combine, check and move. Returns the swaps worth trying next; None if it stays."""
        here, rng = self.here, self.search.rng
        swaps = np.array(sorted(s for s in chosen if s[1] != here.x[s[0]]), int).reshape(-1, 2)
        move = probe(here.x, self.i, swaps)
        singles = self.memory.analyse(self.agents, move)
        # A swap that breaks a limit by far is left out: its effects would not add up.
        use = [k for k, s in enumerate(singles) if s.f < np.inf and s.m < max(here.m, 0) + 0.5]
        df = np.array([singles[k].f - here.f for k in use])
        dg = np.array([singles[k].g - here.g for k in use]).reshape(len(use), len(here.g))
        model, (steps,) = Model(here.f, here.g, swaps[use, 0], df, dg), move.terms.values()

        tried: list[tuple[Design, Any]] = [(self.lowest(singles), None)] if singles else []
        shortlist: set[Swap] = set()
        for _ in range(2):
            if not use or not (sets := combine(model, self.merit, rng)):
                break
            shortlist |= {(j, k) for j, k in swaps[use][np.concatenate(sets)].tolist()}
            sets = best_of_each_size_first(sets)[: self.checks]
            checked = self.memory.analyse(self.agents, check(here.x, self.i, steps[use], sets))
            tried += zip(checked, map(model.predict, sets), strict=True)
            if self.lowest([here, *checked]) is not here or checked[0].f == np.inf:
                break
            # Try once more, with the model corrected by its error on the most promising set.
            model = model._replace(g=model.g + checked[0].g - model.predict(sets[0])[1])

        best = self.lowest([here, *(design for design, _ in tried)])
        problem = self.search.problem
        tried.sort(key=lambda entry: entry[0] is not best)
        self.agents.table = [explain(problem, here, d, guess, d is best) for d, guess in tried]
        if best is here:
            return None
        self.go(best)
        return shortlist | {(int(j), int(here.x[j])) for j in (best.x != here.x).nonzero()[0]}

    def descend(self) -> Steps:
        """Improve while that works. Outside the limits, a failure makes the merit stricter."""
        chosen: set[Swap] = set()
        fails, merit = 0, self.merit
        while fails < PATIENCE:
            chosen |= choose_swaps(
                self.search, self.here.x, self.probes, chosen if fails else set()
            )
            if (shortlist := self.improve(chosen)) is not None:
                chosen, fails = shortlist, 0
            elif self.here.m > FEASIBLE and merit.rho < STRICTEST:
                merit.rho *= 3 if merit.rho < 10 else 30
            else:
                fails += 1
            yield from self.report()

    def kick(self, home: Design, count: int) -> None:
        """Go to a new design: home with `count` variables made heavier, or else any."""
        memory, rng = self.memory, self.search.rng
        kicked = rng.random((BATCH, len(home.x))).argsort(axis=1) < count
        heavier = rng.integers(home.x.astype(int), memory.upper + 1, kicked.shape)
        points = np.where(kicked, heavier, home.x)
        new = memory.new_rows(points)[:1]
        points = points[new] if new else memory.new_points(BATCH, memory.lower)
        found = memory.analyse(self.agents, restart(self.here.x, self.i, home.x, points))
        if found and self.lowest(found).f < np.inf:
            self.go(self.lowest(found))


@algorithm(name="swap", title="Swap search", population=1, needs=lacking)
def swap(
    search: Search,
    probes: Annotated[int, Parameter("Probes", "New swaps per variable", 2, 20)] = 4,
    checks: Annotated[int, Parameter("Checks", "Combinations analysed", 1, 28)] = 12,
    kick: Annotated[int, Parameter("Kick", "Variables redrawn to restart", 1, 10)] = 3,
) -> Steps:
    """Measure single swaps, predict how they combine, and analyse the best combinations."""
    walk = Walk(search, probes, checks)
    home, rho, strict = walk.here, 1.0, Merit(10 * STRICTEST, walk.merit.floor)
    yield from walk.report()
    while not walk.memory.exhausted:
        walk.merit.rho = rho  # a mild start lets the descent take short cuts outside the limits
        yield from walk.descend()
        if walk.here.m > FEASIBLE:
            rho = min(STRICTEST, 10 * rho)
        home = walk.lowest([walk.here, home, walk.best()], strict)
        walk.kick(home, kick)
        yield from walk.report()
    while True:  # every design is known, and what is left of the budget can only confirm the best
        again = np.tile(walk.best().x, (BATCH, 1))
        move = restart(walk.here.x, walk.i.repeat(BATCH), again[0], again)
        trial = search.evaluate(walk.agents, move)
        walk.go(walk.best()._replace(trial=trial))
        yield from walk.report()
