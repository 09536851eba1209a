"""Rank tests for comparing algorithms, after Derrac, García, Molina and Herrera (2011).

Lower scores are better. A score of infinity, which a study gives to an infeasible run, ranks last.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike


class Verdict(NamedTuple):
    """A two-sided p-value, and the rank-biserial correlation as the size of the effect.

    The effect runs from +1 (the first sample is always better) to -1 (it is always worse).
    """

    p: float
    effect: float


class Friedman(NamedTuple):
    """Mean ranks (1 is best), and the test of whether they differ at all."""

    ranks: np.ndarray
    chi_squared: float
    p: float


def rank_sum(first: ArrayLike, second: ArrayLike) -> Verdict:
    """Wilcoxon's rank-sum (Mann-Whitney) test of two independent samples."""
    from scipy import stats

    a, b = np.asarray(first, float), np.asarray(second, float)
    if np.all(np.concatenate([a, b]) == a[0]):
        return Verdict(1.0, 0.0)
    test = stats.mannwhitneyu(a, b)  # its statistic counts the pairs in which the first loses
    return Verdict(float(test.pvalue), float(1 - 2 * test.statistic / (a.size * b.size)))


def signed_rank(first: ArrayLike, second: ArrayLike) -> Verdict:
    """Wilcoxon's signed-rank test of paired scores. Equal pairs are dropped."""
    from scipy import stats

    a, b = np.asarray(first, float), np.asarray(second, float)
    lead = b[a != b] - a[a != b]
    if lead.size == 0:
        return Verdict(1.0, 0.0)
    ranks = np.sign(lead) * stats.rankdata(np.abs(lead))  # finite, even where a lead is not
    return Verdict(float(stats.wilcoxon(ranks).pvalue), float(ranks.sum() / np.abs(ranks).sum()))


def friedman(scores: ArrayLike) -> Friedman:
    """Friedman's test of a table with a row per problem and a column per algorithm.

    Ties share their ranks, and the statistic is corrected for them.
    """
    from scipy import stats

    ranks = stats.rankdata(np.asarray(scores, float), axis=1)
    n, k = ranks.shape
    # SciPy's own function refuses two algorithms, and divides by zero if all are tied.
    spread = np.sum((ranks - (k + 1) / 2) ** 2)
    between = n**2 * np.sum((ranks.mean(axis=0) - (k + 1) / 2) ** 2)
    chi_squared = float((k - 1) * between / spread) if spread else 0.0
    return Friedman(ranks.mean(axis=0), chi_squared, float(stats.chi2.sf(chi_squared, k - 1)))


def against_control(ranks: ArrayLike, control: int, problems: int) -> tuple[np.ndarray, np.ndarray]:
    """z and the unadjusted two-sided p-value of each mean rank against that of the control."""
    from scipy import stats

    means = np.asarray(ranks, float)
    k = means.size
    z = (means - means[control]) / math.sqrt(k * (k + 1) / (6 * problems))
    return z, 2 * stats.norm.sf(np.abs(z))


def adjust(p: ArrayLike, procedure: str) -> np.ndarray:
    """Adjust a family of p-values for being tested together. They keep their order."""
    if procedure not in ADJUSTMENTS:
        raise ValueError(f"There is no procedure {procedure!r}; choose from {list(ADJUSTMENTS)}.")
    values = np.asarray(p, float)
    order = np.argsort(values)
    adjusted = np.empty_like(values)
    adjusted[order] = np.minimum(ADJUSTMENTS[procedure](values[order]), 1)
    return adjusted


# Each procedure takes the m p-values in rising order.


def _holm(p: np.ndarray) -> np.ndarray:
    return np.maximum.accumulate(np.arange(p.size, 0, -1) * p)


def _holland(p: np.ndarray) -> np.ndarray:
    return np.maximum.accumulate(_any_of(np.arange(p.size, 0, -1), p))


def _finner(p: np.ndarray) -> np.ndarray:
    return np.maximum.accumulate(_any_of(p.size / np.arange(1, p.size + 1), p))


def _any_of(trials: np.ndarray, p: np.ndarray) -> np.ndarray:
    """1 - (1 - p)^trials, without losing a tiny p to rounding."""
    with np.errstate(divide="ignore"):
        return -np.expm1(trials * np.log1p(-p))


def _rom(p: np.ndarray, alpha: float = 0.05) -> np.ndarray:
    """Rom's critical values c depend on the level of significance, here 5%."""
    c = {1: alpha, 2: alpha / 2}
    for i in range(3, p.size + 1):
        powers = sum(alpha**j for j in range(1, i))
        c[i] = (powers - sum(math.comb(i, j) * c[j + 1] ** (i - j) for j in range(1, i - 1))) / i
    multipliers = np.array([alpha / c[i] for i in range(1, p.size + 1)])
    return np.minimum.accumulate(multipliers * p[::-1])[::-1]


def _hommel(p: np.ndarray) -> np.ndarray:
    adjusted = p
    for size in range(2, p.size + 1):
        simes = np.min(size * p[-size:] / np.arange(1, size + 1))
        adjusted = np.maximum(adjusted, np.minimum(size * p, simes))
    return adjusted


def _li(p: np.ndarray) -> np.ndarray:
    return np.divide(p, p + (1 - p[-1]), out=np.zeros_like(p), where=p > 0)


ADJUSTMENTS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "Holm": _holm,
    "Holland": _holland,
    "Rom": _rom,
    "Hommel": _hommel,
    "Finner": _finner,
    "Li": _li,
}
