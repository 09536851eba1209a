from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

import mhlab
from mhlab.algorithms import lpoa

X, FIRST, PREY = np.array([[1.0, 2.0]]), np.array([0]), np.array([[4.0, 6.0]])
R, Z = np.array([[0.5, 0.25]]), np.array([[0.1, -0.1]])
BOWL = mhlab.Problem(lambda x: (x**2).sum(axis=1), 3 * [(-5, 5)], vectorized=True)


def test_chaser_cheater_and_male_by_hand():
    # The way to the prey is (3, 4), and r times that is (1.5, 1).
    assert lpoa.chase(X, FIRST, PREY, R, Z).proposed[0] == pytest.approx([2.6, 2.9])
    assert lpoa.cheat(X, FIRST, PREY, R, Z).proposed[0] == pytest.approx([5.6, 6.9])
    assert lpoa.excursion(X, FIRST, PREY, Z).proposed[0] == pytest.approx([4.1, 5.9])


def test_winger_by_hand():
    # The way is 5 long, and h = (0.8, -0.6).
    gauss = np.array([[7.0, 0.0]])
    assert lpoa.wing(X, FIRST, PREY, gauss, R, Z).proposed[0] == pytest.approx([6.1, 5.15])
    assert lpoa.wing(X, FIRST, X, gauss, R, Z).proposed == pytest.approx(X + Z)
    line = lpoa.wing(X[:, :1], FIRST, PREY[:, :1], gauss[:, :1], R[:, :1], Z[:, :1])
    assert line.proposed[0] == pytest.approx([4.1])


def test_cubs_by_hand():
    first, second = lpoa.mate(FIRST, X, PREY, np.array([[0.6]]))
    assert first.proposed == pytest.approx(0.6 * X + 0.4 * PREY)
    assert second.proposed == pytest.approx(0.4 * X + 0.6 * PREY)


def test_rivalry_keeps_the_best_of_each_sex():
    # Females 0 and 1 and male 2; then a female cub and two male cubs. A tie goes to the adult.
    costs, team = np.array([5, 9, 4, 7, 4, np.inf]), np.array([0, 0, 1, 0, 1, 1])
    grown, ousted = lpoa.rivalry(costs, team, lpoa.Places(3, 1, 1))
    assert (list(grown), list(ousted)) == ([0], [1])


@pytest.mark.parametrize(
    ("options", "prides"),
    [
        ({}, 4 * [(2, 1, 1, 1)]),
        ({"settings": "functions"}, 5 * [(2, 1, 1, 2)]),
        ({"population": 49, "prides": 7, "males": 2}, 7 * [(2, 2, 1, 2)]),
        ({"population": 21}, [(2, 2, 1, 1)] + 3 * [(2, 1, 1, 1)]),
        ({"population": 30}, 2 * [(3, 2, 2, 1)] + 2 * [(2, 2, 2, 1)]),
        ({"population": 9}, [(1, 1, 0, 1)] + 3 * [(1, 0, 0, 1)]),
    ],
)
def test_prides_keep_their_size_and_the_best_females_chase(options, prides):
    for shot in mhlab.steps("lpoa", BOWL, 1003, seed=1, mating=0.7, immigration=0.5, **options):
        assert len(shot.roles) == np.sum(prides)
        for pride, numbers in enumerate(prides):
            roles, costs = shot.roles[shot.groups == pride], shot.costs[shot.groups == pride]
            assert tuple(Counter(roles)[role] for role in lpoa.ROLES) == numbers
            assert costs[roles == "chaser"].max() <= costs[roles == "winger"].min(initial=np.inf)


def test_prey_and_territory_come_from_the_prides_own_memories():
    for before, after in pairwise(mhlab.steps("lpoa", BOWL, 600, seed=1, settings="functions")):
        for move in after.moves[:4]:
            (points,) = move.partners.values()
            for lion, point in zip(move.agents, points, strict=True):
                own = before.state["memory"][before.groups == before.groups[lion]]
                if move.operator == "excursion":  # 0.4 of 6 memories, rounded up
                    best = own[BOWL.objective(own).argsort()[:3]]
                    assert (best == point).any(axis=0).all()
                else:
                    assert (own == point).all(axis=1).any()
                    assert (after.state["prey"] == point).all(axis=1).any()
            assert (abs(move.terms["z"]) <= 10 * before.state["DF"]).all()


def test_the_cubs_that_are_accepted_are_those_that_live():
    outcomes = []
    for shot in mhlab.steps("lpoa", BOWL, 900, seed=1, settings="functions"):
        kept = [tuple(cub) for move in shot.moves[4:] for cub in move.evaluated[move.accepted]]
        assert sorted(kept) == sorted(map(tuple, shot.state["cubs"]))
        assert set(kept) <= set(map(tuple, shot.positions)) & set(map(tuple, shot.state["memory"]))
        outcomes += [fate for move in shot.moves[4:] for fate in move.accepted]
    assert set(outcomes) == {False, True}


@pytest.mark.parametrize("immigration", [0, 0.5])
def test_migrants_are_females_who_keep_their_index_and_change_pride(immigration):
    shots = list(mhlab.steps("lpoa", BOWL, 400, seed=1, mating=0, immigration=immigration))
    for before, after in pairwise(shots):
        moved = before.groups != after.groups
        assert "male" not in after.roles[moved]
        assert np.array_equal(after.positions[moved], after.state["migrants"])
    assert any(len(shot.state["migrants"]) for shot in shots) == bool(immigration)
