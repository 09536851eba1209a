from itertools import pairwise

import numpy as np
import pytest

import mhlab
from mhlab.algorithms import spo

X = np.array([[1.0, 2.0], [4.0, 6.0], [-2.0, 10.0]])
R = np.tile([0.5, 0.25], (3, 1))
FIRST, SECOND, THIRD = (np.full(3, index) for index in range(3))
BOWL = mhlab.Problem(lambda x: (x**2).sum(axis=1), 3 * [(-5, 5)], vectorized=True)


def test_analogous_by_hand():
    # (1, 2) + (0.5 * (4 + 2), 0.25 * (6 - 10))
    assert spo.analogous(X, SECOND, THIRD, R).proposed[0] == pytest.approx([4, 1])


def test_complementary_by_hand():
    # (4, 6) + (0.5 * (1 + 2), 0.25 * (2 - 10))
    assert spo.complementary(X, FIRST, THIRD, R).proposed[1] == pytest.approx([5.5, 4])


def test_triadic_by_hand():
    # The three paints' mean is (1, 6).
    assert spo.triadic(X, FIRST, SECOND, THIRD, R).proposed[0] == pytest.approx([1.5, 3.5])


def test_tetradic_by_hand():
    r = np.array([0.4, 0.2, 0.8, 1.0])[:, None, None] * np.ones((4, 3, 2))
    move = spo.tetradic(X, FIRST, SECOND, THIRD, np.full((3, 2), 2.0), r)
    # (1, 2) + (0.4 + 0.8 - 1.6 + 2, 0.8 + 1.2 + 8 + 2) / 4
    assert move.proposed[0] == pytest.approx([1.4, 5])


def test_groups_follow_rank_and_partners_come_from_their_groups():
    for before, after in pairwise(mhlab.steps("spo", BOWL, 420, seed=1)):
        ranked = list(before.roles[np.argsort(before.costs)])
        assert ranked == 6 * ["primary"] + 6 * ["secondary"] + 8 * ["tertiary"]
        analogous, *others = after.moves
        a, b = analogous.partner_agents.values()
        assert (a != b).all()
        assert list(before.roles[a]) == list(before.roles[b]) == list(before.roles)
        for move in others:
            for label, agents in move.partner_agents.items():
                assert {role[0].upper() for role in before.roles[agents]} == {label}


def test_a_paint_is_replaced_by_the_best_of_its_own_mixes():
    for before, after in pairwise(mhlab.steps("spo", BOWL, 420, seed=1)):
        mixes = np.array([move.costs for move in after.moves])
        assert list(after.costs) == list(np.minimum(before.costs, mixes.min(axis=0)))
        kept = np.array([move.accepted for move in after.moves])
        assert np.array_equal(kept, mixes == after.costs)


def test_as_printed_mixes_the_neighbours_in_rank():
    before, after = mhlab.steps("spo", BOWL, 45, population=9, seed=1, neighbours="printed")
    order = np.argsort(before.costs)
    a, b = after.moves[0].partner_agents.values()
    assert list(a[order]) == list(order[[1, 2, 0, 4, 5, 3, 7, 8, 6]])
    assert list(b[order]) == list(order[[2, 0, 1, 5, 3, 4, 8, 6, 7]])


def test_techniques_can_be_switched_off_but_not_all():
    off = {"use_triadic": False, "use_tetradic": False, "use_analogous": False}
    *_, shot = mhlab.steps("spo", BOWL, 100, seed=1, **off)
    assert [move.operator for move in shot.moves] == ["complementary"]
    with pytest.raises(ValueError, match="at least one"):
        mhlab.run("spo", BOWL, 100, use_complementary=False, **off)


def test_median_on_the_ten_bar_truss_is_within_half_a_percent_of_the_record():
    runs = [mhlab.run("spo", "truss-10-discrete", 15_000, seed=seed) for seed in range(10)]
    assert all(run.feasible for run in runs)
    assert np.median([run.objective for run in runs]) == pytest.approx(5490.74, rel=0.005)
