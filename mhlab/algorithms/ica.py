"""The Imperialist Competitive Algorithm and its enhanced form, of Shahrouzi and Salehi (2021).

Countries are dealt into empires. An empire's best country is its imperialist; the others are its
colonies, and only they move. Each iteration the weakest empire loses a colony to the strongest.

Departures from the paper, each with the option that undoes it:
- Eqs. 2, 6 and 7 print "+" where a product is meant: `walk="printed"`.
- Eqs. 3 and 8 average over the imperialists, which adds the same to every empire. We average over
  the empire's own colonies: `total="printed"`.
- Eqs. 4-5 and 9-10 give the weakest empire the highest P, so that it wins its own colony back. We
  let the strongest win: `power="printed"`.
- ICA keeps every move, since the paper presents greed as new in EICA. Its Step 4 is printed as
  greedy: `greedy=True`.
- All colonies walk at once. The paper takes them one at a time: `update="sequential"`.
"""

from collections.abc import Callable
from typing import Annotated, Literal

import numpy as np

from ..core import Move, Parameter, Population, Search, Steps, algorithm
from .partners import Update, pick

Beta = Annotated[float, Parameter("Reach β", "Above 2 a colony overshoots", 1, 6)]
K = Annotated[float, Parameter("Weight k", "Of the colonies in total cost", 0.01, 1)]
EmpireSize = Annotated[int, Parameter("Empire size", "Countries in each at first", 2, 50)]
Walk = Annotated[Literal["product", "printed"], Parameter("Walks", "Printed: a sum, not a product")]
Total = Annotated[
    Literal["colonies", "printed"], Parameter("Total cost", "Printed: colonies do not count")
]
Power = Annotated[
    Literal["strongest", "printed"], Parameter("Winner", "As printed: the loser itself")
]


def walk_one(
    x: np.ndarray, c: np.ndarray, imp: np.ndarray, beta: float, r: np.ndarray, printed: bool = False
) -> Move:
    """Eqs. 1-2 and 6: colonies c step towards their imperialists I, past them, or away."""
    start = x[c]
    stride, way = beta * r - 1, x[imp] - start
    if printed:
        equation, terms = r"x' = x + (\beta r - 1) + (I - x)", {"β·r − 1": stride, "I − x": way}
    else:
        equation, terms = r"x' = x + (\beta r - 1)\,(I - x)", {"(β·r − 1)·(I − x)": stride * way}
    return Move("walk I", equation, start, terms, {"I": imp}, c)


def walk_two(
    x: np.ndarray, c: np.ndarray, y: np.ndarray, costs: np.ndarray, r: np.ndarray,
    printed: bool = False,
) -> Move:  # fmt: skip
    """Eq. 7: colonies c step towards a better neighbour y (s = 1) or away from a worse (s = -1)."""
    start = x[c]
    stride, way = np.where(costs[y] < costs[c], 1.0, -1.0)[:, None] * r, x[y] - start
    if printed:
        equation, terms = r"x' = x + s\,r + (y - x)", {"s·r": stride, "y − x": way}
    else:
        equation, terms = r"x' = x + s\,r\,(y - x)", {"s·r·(y − x)": stride * way}
    return Move("walk II", equation, start, terms, {"y": y}, c)


def imperialists(countries: Population) -> np.ndarray:
    """For each country, the best country of its empire."""
    worst_first, best = countries.order()[::-1], np.empty(len(countries), dtype=int)
    best[countries.groups[worst_first]] = worst_first  # the last one written stays
    return best[countries.groups]


def neighbours(empire: np.ndarray, c: np.ndarray, u: np.ndarray) -> np.ndarray:
    """For each colony in c, another member of its empire, drawn by the uniform numbers u."""
    members, sizes, own = empire.argsort(kind="stable"), np.bincount(empire), empire[c]
    last = sizes.cumsum()[own] - 1
    y = members[last - 1 - pick(u, sizes[own] - 1)]  # anyone but the last member,
    return np.where(y == c, members[last], y)  # who stands in where a colony draws itself


def total_costs(costs: np.ndarray, empire: np.ndarray, rulers: np.ndarray, k: float) -> np.ndarray:
    """Eqs. 3 and 8: each ruler's cost, plus k times the mean cost of its colonies."""
    of_colonies, own = costs.copy(), empire[rulers]
    of_colonies[rulers] = 0
    mean = np.bincount(empire, of_colonies)[own] / (np.bincount(empire)[own] - 1)
    return costs[rulers] + k * mean


def compete(
    costs: np.ndarray, empire: np.ndarray, rulers: np.ndarray, totals: np.ndarray
) -> np.ndarray:
    """Eqs. 4-5 and 9-10: the weakest empire gives its worst colony to the strongest.

    If that was its last colony, its imperialist goes too. Returns the countries that changed hands.
    """
    winner, loser = rulers[totals.argmin()], rulers[totals.argmax()]
    if winner == loser:
        return rulers[:0]
    members = (empire == empire[loser]).nonzero()[0]
    lost = members[costs[members].argsort(kind="stable")[-1:]] if len(members) > 2 else members
    empire[lost] = empire[winner]
    return lost


def history(
    search: Search,
    walks: Callable[[Population, np.ndarray, np.ndarray], None],
    k: float,
    empire_size: int,
    total: str,
    power: str,
    update: str,
) -> Steps:
    """The loop that both algorithms share. `walks(countries, c, imp)` moves the colonies c."""
    countries, everyone = search.first_population(), np.arange(search.size)
    empires = max(1, search.size // empire_size)
    empire = countries.groups = search.rng.permutation(everyone % empires)
    imp, lost = imperialists(countries), everyone[:0]
    while True:
        colonies = (imp != everyone).nonzero()[0]
        empires = search.size - len(colonies)
        countries.roles = np.where(imp == everyone, "imperialist", "colony")
        countries.state = {"empires": empires, "transferred": countries.positions[lost]}
        yield countries

        for c in [colonies] if update == "batch" else colonies[:, None]:
            walks(countries, c, imp[c])
            imp = imperialists(countries)  # a colony that beats its imperialist takes over
        lost = everyone[:0]
        if empires > 1 and power != "printed":
            costs, rulers = countries.costs, (imp == everyone).nonzero()[0]
            totals = costs[rulers] if total == "printed" else total_costs(costs, empire, rulers, k)
            lost = compete(costs, empire, rulers, totals)
            imp = imperialists(countries)


@algorithm(name="ica", title="Imperialist Competitive Algorithm", population=50, min_population=2)
def ica(
    search: Search,
    beta: Beta = 4.0,
    k: K = 0.5,
    empire_size: EmpireSize = 5,
    greedy: Annotated[bool, Parameter("Greedy", "Only if better")] = False,
    walk: Walk = "product",
    total: Total = "colonies",
    power: Power = "strongest",
    update: Update = "batch",
) -> Steps:
    """Colonies walk towards their imperialist, and strong empires take colonies from weak ones."""

    def walks(countries: Population, c: np.ndarray, imp: np.ndarray) -> None:
        r = search.rng.random((len(c), search.dimension))
        move = walk_one(countries.positions, c, imp, beta, r, walk == "printed")
        keep = countries.keep_better if greedy else countries.accept
        keep(search.evaluate(countries, move))

    yield from history(search, walks, k, empire_size, total, power, update)


@algorithm(
    name="eica", title="Enhanced Imperialist Competitive Algorithm", population=50, min_population=2
)
def eica(
    search: Search,
    beta: Beta = 4.0,
    k: K = 0.25,  # Eq. 8 halves ICA's
    empire_size: EmpireSize = 5,
    walk: Walk = "product",
    total: Total = "colonies",
    power: Power = "strongest",
    update: Update = "batch",
) -> Steps:
    """ICA with a second walk, between neighbours, in which only better moves are kept."""
    rng, printed = search.rng, walk == "printed"

    def walks(countries: Population, c: np.ndarray, imp: np.ndarray) -> None:
        x, r = countries.positions, rng.random((2, len(c), search.dimension))
        countries.keep_better(search.evaluate(countries, walk_one(x, c, imp, beta, r[0], printed)))
        y = neighbours(countries.groups, c, rng.random(len(c)))
        move = walk_two(x, c, y, countries.costs, r[1], printed)
        countries.keep_better(search.evaluate(countries, move))

    yield from history(search, walks, k, empire_size, total, power, update)
