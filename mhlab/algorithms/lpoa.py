"""The Lion Pride Optimization Algorithm of Kaveh and Mahjoubi (2018).

Lions live in prides, and each remembers the best place that it has visited. Females hunt the
pride's memories and males roam among the best of them; every such move is kept. Then cubs are born,
females migrate, and each pride is cut back to its size. A cub that survives takes the index of a
lion that does not. All prides act at once: they meet only in migration, so that changes nothing.

Where the paper is silent, we choose:
- Each coordinate of a male's territory comes from its own memory, and the constant E is 1.
- Cubs count against the budget. Lions survive by their remembered cost.
- Migrating females swap places, so that no pride runs short.
"""

from typing import Annotated, Literal

import numpy as np

from ..core import Move, Parameter, Population, Search, Steps, Trial, algorithm
from .partners import pick
from .prides import ROLES, Places, choose


def chase(x: np.ndarray, i: np.ndarray, prey: np.ndarray, r: np.ndarray, z: np.ndarray) -> Move:
    """Eqs. 7-8: a chaser runs part of the way to her prey P. z is the noise of Eqs. 5-6."""
    start = x[i]
    terms = {"r·(P − x)": r * (prey - start), "z": z}
    return Move("chase", r"x' = x + r\,(P - x) + z", start, terms, {"P": prey}, i)


def wing(
    x: np.ndarray, i: np.ndarray, prey: np.ndarray, gauss: np.ndarray, r: np.ndarray, z: np.ndarray
) -> Move:
    """Eqs. 9-11: a winger lands beside her prey. h is a unit vector square to her way there."""
    way = prey - x[i]
    h = unit(gauss - np.vecdot(gauss, unit(way))[:, None] * unit(way)) * (x.shape[1] > 1)
    terms = {"‖P − x‖·r·h": np.sqrt(np.vecdot(way, way))[:, None] * r * h, "z": z}
    return Move("wing", r"x' = P + \|P - x\|\,r\,h + z", prey, terms, {"P": prey}, i)


def cheat(x: np.ndarray, i: np.ndarray, prey: np.ndarray, r: np.ndarray, z: np.ndarray) -> Move:
    """Eqs. 12-13: a cheater lands beyond her prey, to cut off its escape."""
    terms = {"r·(P − x)": r * (prey - x[i]), "z": z}
    return Move("cheat", r"x' = P + r\,(P - x) + z", prey, terms, {"P": prey}, i)


def excursion(x: np.ndarray, i: np.ndarray, territory: np.ndarray, z: np.ndarray) -> Move:
    """Eqs. 14-16: a male goes to a point T that is pieced together from the best memories."""
    start = x[i]
    terms = {"T − x": territory - start, "z": z}
    return Move("excursion", r"x' = x + (T - x) + z", start, terms, {"T": territory}, i)


def mate(mothers: np.ndarray, q: np.ndarray, m: np.ndarray, beta: np.ndarray) -> list[Move]:
    """Eqs. 17-18: two cubs, between the mother's memory q and the fathers' mean memory m."""
    way, parents = m - q, {"q": q, "m": m}
    first, second = {"(1 − β)·(m − q)": (1 - beta) * way}, {"β·(m − q)": beta * way}
    return [
        Move("first cub", r"c = q + (1 - \beta)\,(m - q)", q, first, parents, mothers),
        Move("second cub", r"c = q + \beta\,(m - q)", q, second, parents, mothers),
    ]


def unit(vectors: np.ndarray) -> np.ndarray:
    """Each row at length 1. A row of zeros stays as it is."""
    length = np.sqrt(np.vecdot(vectors, vectors))[:, None]
    return vectors / (length + (length == 0))


def hunt_and_roam(
    search: Search, lions: Population, memory: Population, places: Places, lion: np.ndarray,
    territory: float, df: float,
) -> list[Move]:  # fmt: skip
    """Every lion's move. `lion` says who holds each place."""
    x, n, d, rng = lions.positions, search.size, search.dimension, search.rng
    remembered = memory.positions[np.lexsort((memory.costs, lions.groups))]  # by pride, best first
    first, size = places.first[places.pride], places.size[places.pride]
    prey = remembered[first + pick(rng.random(n)[places.party], size)]
    lion = lion[(places.squad + rng.random(n)).argsort()]  # form the parties at random
    r, z = rng.random((n, d)), df * search.span * rng.uniform(-1, 1, (n, d))  # Eqs. 5-6
    a, b, c, m = places.by_role
    best = np.ceil(territory * size[m, None] - 1e-9)  # how many memories make the territory
    spots = remembered[first[m, None] + pick(r[m], best), np.arange(d)]
    lions.state["prey"] = prey[a]
    return [
        chase(x, lion[a], prey[a], r[a], z[a]),
        wing(x, lion[b], prey[b], rng.standard_normal((len(b), d)), r[b], z[b]),
        cheat(x, lion[c], prey[c], r[c], z[c]),
        excursion(x, lion[m], spots, z[m]),
    ]


def breed(
    search: Search, lions: Population, memory: Population, males: np.ndarray, mating: float
) -> Trial:
    """Each female mates by chance, with some of her pride's males. `males` has a row per pride."""
    rng, count = search.rng, males.shape[1]
    mothers = (rng.random(search.size - males.size) < mating).nonzero()[0]
    # The binary digits of a number from 1 up say who joins: each male may, and at least one does.
    joins = (1 + pick(rng.random((len(mothers), 1)), 2**count - 1)) >> np.arange(count) & 1
    fathers = memory.positions[males[lions.groups[mothers]]]
    m = (joins[:, :, None] * fathers).sum(axis=1) / joins.sum(axis=1, keepdims=True)
    beta = rng.normal(0.5, 0.1, (len(mothers), 1))
    return search.evaluate(lions, *mate(mothers, memory.positions[mothers], m, beta))


def migrate(pride: np.ndarray, leaving: np.ndarray, rng: np.random.Generator) -> None:
    """The females who are leaving draw lots for each other's places."""
    pride[leaving] = rng.permutation(pride[leaving])


def rivalry(costs: np.ndarray, team: np.ndarray, places: Places) -> tuple[np.ndarray, np.ndarray]:
    """The best of each team fill its places. Returns the cubs who get one and the lions who don't.

    `costs` and `team` list the n lions and then the cubs. Both answers are in order of team.
    """
    order, n = np.lexsort((costs, team)), len(places.team)
    stays = np.zeros(len(order), dtype=bool)
    stays[team[order].searchsorted(places.team) + places.rank] = True
    return order[stays & (order >= n)] - n, order[~stays & (order < n)]


def renew(
    rng: np.random.Generator, lions: Population, memory: Population, cubs: Trial, places: Places,
    immigration: float,
) -> None:  # fmt: skip
    """Let females migrate, cubs too, and then cut each sex of each pride back to its number."""
    n, born = len(lions), cubs.tried
    male = np.concatenate([places.male, rng.random(born) < 0.5])
    pride = np.concatenate([lions.groups, lions.groups[cubs.agents[:born]]])
    migrate(pride, (rng.random(n + born) < immigration) & ~male, rng)
    costs = np.concatenate([memory.costs, cubs.costs[:born]])
    grown, ousted = rivalry(costs, pride + places.prides * male, places)
    migrated = pride[:n] != lions.groups
    migrated[ousted] = False
    lions.replace(ousted, cubs, grown)
    memory.replace(ousted, cubs, grown)
    lions.groups = pride[:n]
    lions.groups[ousted] = pride[n + grown]
    lions.state.update(cubs=lions.positions[ousted], migrants=lions.positions[migrated])


@algorithm(
    name="lpoa",
    title="Lion Pride Optimization Algorithm",
    population=lambda given: choose(given).prides * (choose(given).males + 4),
    min_population=lambda given: choose(given).prides * (choose(given).males + 1),
)
def lpoa(
    search: Search,
    settings: Annotated[
        Literal["design", "functions"], Parameter("Settings", "The paper's Table 11 or 6")
    ] = "design",
    prides: Annotated[int | None, Parameter("Prides", "They share the lions evenly", 1, 50)] = None,
    males: Annotated[int | None, Parameter("Males", "Per pride; the rest hunt", 1, 10)] = None,
    territory: Annotated[float | None, Parameter("Territory", "Share of memories", 0, 1)] = None,
    mating: Annotated[float | None, Parameter("Mating", "Chance for each female", 0, 1)] = None,
    immigration: Annotated[float | None, Parameter("Migration", "Chance to leave", 0, 1)] = None,
    df_start: Annotated[float | None, Parameter("First DF", "Noise at the start", 0, 0.5)] = None,
    df_end: Annotated[float | None, Parameter("Last DF", "Noise at the end", 0, 0.5)] = None,
) -> Steps:
    """Females hunt in threes, males roam their territory, and cubs and migrants renew the pride."""
    chosen = choose(locals())
    places = Places(search.size, chosen.prides, chosen.males)
    lions = search.first_population()
    memory = lions.copy()
    lions.groups = places.pride
    lions.state = dict.fromkeys(("prey", "cubs", "migrants"), lions.positions[:0])
    while True:
        lion = np.lexsort((lions.costs, lions.groups, places.male))  # who holds each place
        df = chosen.df_start + (chosen.df_end - chosen.df_start) * search.progress
        lions.roles = ROLES[places.role[lion.argsort()]]
        lions.state.update(DF=df, memory=memory.positions)
        yield lions

        moves = hunt_and_roam(search, lions, memory, places, lion, chosen.territory, df)
        trial = search.evaluate(lions, *moves)
        lions.accept(trial)
        memory.keep_better(trial)
        fathers = lion[places.male].reshape(chosen.prides, chosen.males)
        cubs = breed(search, lions, memory, fathers, chosen.mating)
        renew(search.rng, lions, memory, cubs, places, chosen.immigration)
