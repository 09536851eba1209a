from itertools import pairwise

import numpy as np
import pytest

import mhlab
from mhlab.algorithms import ica

X, R = np.array([[1.0, 2.0], [5.0, 10.0]]), np.array([[0.5, 0.125]])
FIRST, SECOND = np.array([0]), np.array([1])
BOWL = mhlab.Problem(lambda x: (x**2).sum(axis=1), 3 * [(-5, 5)], vectorized=True)


def test_walk_one_by_hand():
    # 4 r - 1 = (1, -0.5), and the way to the imperialist is (4, 8).
    assert ica.walk_one(X, FIRST, SECOND, 4, R).proposed[0] == pytest.approx([5, -2])
    assert ica.walk_one(X, FIRST, SECOND, 4, R, True).proposed[0] == pytest.approx([6, 9.5])


def test_walk_two_by_hand():
    better, worse = np.array([2, 1]), np.array([2, 3])
    assert ica.walk_two(X, FIRST, SECOND, better, R).proposed[0] == pytest.approx([3, 3])
    assert ica.walk_two(X, FIRST, SECOND, worse, R).proposed[0] == pytest.approx([-1, 1])
    assert ica.walk_two(X, FIRST, SECOND, worse, R, True).proposed[0] == pytest.approx([4.5, 9.875])


def test_competition_by_hand():
    costs, rulers = np.array([1.0, 20, 40, 3, 4, 2, 10]), np.array([0, 3, 5])
    empire = np.array([0, 0, 0, 2, 2, 5, 5])
    totals = ica.total_costs(costs, empire, rulers, 0.5)
    assert list(totals) == [16, 5, 7]
    assert list(ica.compete(costs, empire, rulers, totals)) == [2]
    assert list(empire) == [0, 0, 2, 2, 2, 5, 5]
    assert list(ica.compete(costs, empire, rulers, totals)) == [0, 1]  # the empire falls
    assert list(empire) == [2, 2, 2, 2, 2, 5, 5]


def test_a_neighbour_is_any_other_member_with_equal_chance():
    empire, u = np.array([3, 0, 3, 3, 0, 3]), np.array([0.1, 0.5, 0.9])
    for colony, others in {0: [2, 3, 5], 3: [0, 2, 5], 5: [0, 2, 3], 4: [1, 1, 1]}.items():
        assert sorted(ica.neighbours(empire, np.full(3, colony), u)) == others


@pytest.mark.parametrize("update", ["batch", "sequential"])
@pytest.mark.parametrize("name", ["ica", "eica"])
def test_countries_are_conserved_and_empires_only_fall(name, update):
    shots = list(mhlab.steps(name, BOWL, 1200, population=21, seed=1, update=update))
    assert sorted(np.bincount(shots[0].groups)) == [5, 5, 5, 6]
    assert shots[-1].state["empires"] < 4
    for before, after in pairwise(shots):
        assert len(after.groups) == 21
        assert set(after.groups) <= set(before.groups)
        changed = after.positions[after.groups != before.groups]
        assert len(changed) <= 2
        assert np.array_equal(changed, after.state["transferred"])
        for empire in set(after.groups):
            members = after.groups == empire
            assert len(after.roles[members]) >= 2
            ruler = after.costs[members & (after.roles == "imperialist")]
            assert list(ruler) == [after.costs[members].min()]
        for move in after.moves:
            (partners,) = move.partner_agents.values()
            assert set(before.roles[move.agents]) == {"colony"}
            assert list(before.groups[partners]) == list(before.groups[move.agents])
            assert update == "batch" or len(move.agents) == 1


@pytest.mark.parametrize(
    ("name", "options", "greedy"),
    [("ica", {}, False), ("ica", {"greedy": True}, True), ("eica", {}, True)],
)
def test_what_is_kept(name, options, greedy):
    for shot in mhlab.steps(name, BOWL, 500, seed=1, **options):
        for move in shot.moves:
            assert list(move.accepted) == list((move.costs < move.costs_before) | (not greedy))


def test_one_by_one_a_better_colony_rules_at_once():
    options = {"population": 10, "empire_size": 10, "update": "sequential"}
    for before, after in pairwise(mhlab.steps("ica", BOWL, 100, seed=1, **options)):
        costs = before.costs.copy()
        for move in after.moves:
            assert move.partner_agents["I"] == costs.argmin()
            costs[move.agents] = move.costs


def test_with_the_printed_power_nothing_changes_hands():
    first, *_, last = mhlab.steps("eica", BOWL, 2000, seed=1, power="printed")
    assert list(first.groups) == list(last.groups)


def test_with_the_printed_total_the_best_imperialist_always_wins():
    for before, after in pairwise(mhlab.steps("eica", BOWL, 1000, seed=1, total="printed")):
        winners = after.groups[after.groups != before.groups]
        assert set(winners) == {after.groups[after.costs.argmin()]}
