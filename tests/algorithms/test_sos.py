from itertools import pairwise

import numpy as np
import pytest

import mhlab
from mhlab.algorithms import sos

X, BEST, R = np.array([[1.0, 2.0], [5.0, 10.0]]), np.array([8.0, 4.0]), np.array([[0.5, 0.25]])
FIRST, SECOND = np.array([0]), np.array([1])
BOWL = mhlab.Problem(lambda x: (x**2).sum(axis=1) + 30, 3 * [(-5, 5)], vectorized=True)


def test_mutualism_by_hand():
    # m = (3, 6), so b - 2 m = (2, -8).
    move = sos.mutualism(X, FIRST, SECOND, BEST, np.array([2.0]), R)
    assert move.proposed[0] == pytest.approx([2, 0])


def test_commensalism_by_hand():
    # 2 r - 1 = (0, -0.5), and b - k = (3, -6).
    assert sos.commensalism(X, FIRST, SECOND, BEST, R).proposed[0] == pytest.approx([1, 5])


def test_a_parasite_is_a_copy_of_one_that_challenges_the_other():
    move = sos.parasitism(X, FIRST, SECOND, np.array([[False, True]]), np.array([[7.0, -7.0]]))
    assert (list(move.proposed[0]), list(move.agents)) == ([1, -7], [1])


@pytest.mark.parametrize(
    ("costs", "clamped", "printed"),
    [
        ([2, 3, 10], [1, 1.5, 2], [1, 1.5, 5]),
        ([2, 3, np.inf], [1, 1.5, 2], [1, 1.5, 9]),
        ([0, 3, 10], [9, 9, 9], [9, 9, 9]),
        ([-2, -1, 4], [9, 9, 9], [1, 0.5, -2]),
    ],
)
def test_adaptive_factors_by_hand(costs, clamped, printed):
    costs, random = np.array(costs, dtype=float), np.full(3, 9.0)
    assert list(sos.adaptive_factors(costs, random)) == clamped
    assert list(sos.adaptive_factors(costs, random, printed=True)) == printed


@pytest.mark.parametrize("name", ["sos", "sos-abf1", "sos-abf2", "sos-abf12"])
def test_each_variant_adapts_its_own_factors(name):
    before, after = mhlab.steps(name, BOWL, 100, seed=1)
    for digit, move in zip("12", after.moves, strict=False):
        towards_best, towards_origin = (term[:, 0] for term in move.terms.values())
        m, b = move.partners["m"][:, 0], move.partners["b"][:, 0]
        factor = 1 - towards_origin / (towards_best / (b - m)) / m
        if digit in name:
            ratio = before.costs[move.agents] / before.costs.min()
            assert factor == pytest.approx(ratio.clip(1, 2))
        else:
            assert set(factor.round(9)) == {1, 2}


@pytest.mark.parametrize(("update", "batches"), [("batch", 1), ("sequential", 20)])
def test_three_phases_with_other_partners_and_nobody_worse(update, batches):
    redrawn = set()
    for before, after in pairwise(mhlab.steps("sos", BOWL, 420, seed=1, update=update)):
        phases = ["mutualism", "mutualism", "commensalism", "parasitism"]
        assert [move.operator for move in after.moves] == batches * phases
        assert (after.costs <= before.costs).all()
        for move in after.moves:
            (partners,) = move.partner_agents.values()
            assert (partners != move.agents).all()
        redrawn |= set((move.proposed != move.start).sum(axis=1))
    assert redrawn == {1, 2, 3}
