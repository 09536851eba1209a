"""How `lpoa` lays out its prides: the published settings, and the place that each lion holds."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

ROLES = np.array(["chaser", "winger", "cheater", "male"])


class Settings(NamedTuple):
    prides: int
    males: int
    territory: float
    mating: float
    immigration: float
    df_start: float
    df_end: float


PUBLISHED = {
    "design": Settings(4, 1, 0.2, 0.1, 0.2, 0.1, 0.0001),  # Table 11
    "functions": Settings(5, 2, 0.4, 0.6, 0.6, 0.01, 0.0),  # Table 6
}


def choose(given: Mapping[str, Any]) -> Settings:
    """The published settings, but for those that are given."""
    changes = {name: given[name] for name in Settings._fields if given[name] is not None}
    return PUBLISHED[given["settings"]]._replace(**changes)


class Places:
    """The n places in the prides, which never change: the females' by pride, then the males'."""

    def __init__(self, n: int, prides: int, males: int) -> None:
        self.size = np.bincount(np.arange(n) % prides)  # of each pride, as even as can be
        self.first = self.size.cumsum() - self.size  # where each begins, with lions sorted by pride
        self.prides, self.females = prides, n - prides * males
        self.male = np.arange(n) >= self.females
        self.team = np.repeat(np.arange(2 * prides), [*self.size - males, *[males] * prides])
        self.pride = self.team % prides  # a team is one sex of one pride
        self.rank = rank_within(self.team)
        thirds = [np.sort(np.arange(females) % 3) for females in self.size - males]
        self.role = np.concatenate([*thirds, np.full(prides * males, 3)])
        self.squad = 4 * self.team + self.role  # a squad is one role of one pride
        self.party = self.first[self.pride] + rank_within(self.squad)  # a party shares its prey
        self.by_role = [(self.role == role).nonzero()[0] for role in range(4)]


def rank_within(groups: np.ndarray) -> np.ndarray:
    """0, 1, 2, ... within each group. `groups` is sorted."""
    return np.arange(len(groups)) - groups.searchsorted(groups)
