"""Swap search's memory: it analyses only the designs that are new, and looks up the others."""

import math
from collections import OrderedDict
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from ..core import Move, Population, Search, Trial

BYTES = 64e6  # for the results. Every design also leaves a fingerprint, of under 100 bytes


class Design(NamedTuple):
    """An analysed design. One that failed, or whose results were forgotten, has an infinite f."""

    x: np.ndarray
    f: float
    g: np.ndarray
    m: float  # the largest constraint
    trial: Trial | None = None  # if it was analysed just now: the trial, and its row
    row: int = 0


def rounded(f: float, g: np.ndarray) -> tuple[float, np.ndarray, float]:
    """f, g and the largest g, without the last digits, in which processors differ.

    Many designs weigh the same. If rounding errors chose among them, a seed would not repeat.
    """
    g = g.round(9)
    return float(f"{f:.12g}"), g, float(g.max(initial=-np.inf))


class Memory:
    """Knows every design by a fingerprint, and keeps the results of those that were last used."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.lower, self.upper = search.lower.astype(int), search.upper.astype(int)
        self.ranges = [range(a, b + 1) for a, b in zip(self.lower, self.upper, strict=True)]
        self.weights = search.rng.integers(2**64, size=search.dimension, dtype=np.uint64)
        self.seen: set[int] = set()
        self.results: OrderedDict[int, tuple[float, np.ndarray, float]] = OrderedDict()
        self.in_order = product(*self.ranges)

    def keys(self, points: np.ndarray) -> list[int]:
        return ((points - self.lower).astype(np.uint64) @ self.weights).tolist()

    @property
    def exhausted(self) -> bool:
        return len(self.seen) >= math.prod(map(len, self.ranges))

    def new_rows(self, points: np.ndarray) -> list[int]:
        """The rows that have not been analysed, without repeats."""
        rows = {key: row for row, key in enumerate(self.keys(points)) if key not in self.seen}
        return list(rows.values())

    def new_points(self, count: int, lower: np.ndarray) -> np.ndarray:
        """Up to `count` new designs: at random from `lower` up or, failing that, in order."""
        points = self.search.rng.integers(lower, self.upper + 1, (count, len(lower)))
        while len(points) and not self.new_rows(points):
            points = np.array(list(islice(self.in_order, count))).reshape(-1, len(lower))
        return points[self.new_rows(points)].astype(float)

    def store(self, key: int, f: float, g: np.ndarray) -> None:
        self.seen.add(key)
        if math.isfinite(f):
            self.results[key] = rounded(f, g)
            if len(self.results) * (g.nbytes + 400) > BYTES:
                self.results.popitem(last=False)

    def recall(self, x: np.ndarray, key: int) -> Design:
        if key not in self.results:
            return Design(x, np.inf, np.zeros_like(self.search.best_constraints), 0.0)
        self.results.move_to_end(key)
        return Design(x, *self.results[key])

    def analyse(self, agents: Population, move: Move) -> list[Design]:
        """The design that each row of the move leads to."""
        points = move.proposed
        keys, new = self.keys(points), self.new_rows(points)
        designs = [self.recall(x, key) for x, key in zip(points, keys, strict=True)]
        if new and self.search.evaluations < self.search.budget:
            terms = {label: term[new] for label, term in move.terms.items()}
            i = np.repeat(move.agents, len(new))  # type: ignore[arg-type]
            trial = self.search.evaluate(agents, replace(move, terms=terms, agents=i))
            for row, k in enumerate(new[: trial.tried]):
                self.store(keys[k], float(trial.objectives[row]), trial.constraints[row])
                designs[k] = self.recall(points[k], keys[k])._replace(trial=trial, row=row)
        return designs
