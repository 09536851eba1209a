"""What lesson 3 says in words, and that its springs are the ones that VPS uses."""

from functools import cache

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import mhlab
from mhlab.algorithms import vps
from mhlab.course.exercises import vibration as exercises
from mhlab.course.figures import vibration
from mhlab.course.figures.plane import draws

BOWL = mhlab.load("sphere", dimension=10, shift=True)


@cache
def median(problem=BOWL, evaluations=4000, runs=8, **options):
    results = (mhlab.run("vps", problem, evaluations, seed=s, **options) for s in range(runs))
    return np.median([result.objective for result in results])


def diversity(**options):
    return np.array([s.diversity for s in mhlab.steps("vps", BOWL, 4000, seed=0, **options)])


@pytest.mark.parametrize("ratio", [0, 0.1, 1, 1.5])
def test_the_mass_obeys_its_equation_of_motion(ratio):
    t, omega = np.linspace(0, 4, 41), 2 * np.pi

    def motion(_, y):
        return y[1], -2 * ratio * omega * y[1] - omega**2 * y[0]

    solved = solve_ivp(motion, (0, 4), [1, 0], t_eval=t, rtol=1e-8, atol=1e-10).y[0]
    assert vibration.displacement(t, ratio) == pytest.approx(solved, abs=1e-5)


def test_a_particle_overshoots_the_balance_point_by_half_on_average():
    weights, x = np.array([0.3, 0.3, 0.4]), vibration.PARTICLE
    c = weights @ np.array(list(vibration.ANCHORS.values()))
    overshoot = (vibration.swing(x, weights, 1, draws(3)) - c) / (c - x)
    assert overshoot.min() > 0 and overshoot.max() < 1
    assert overshoot.mean() == pytest.approx(0.5, abs=0.03)


def test_the_exercise_s_damping_ratio_halves_a_real_swing():
    swing = vibration.displacement(np.linspace(0, 1, 1001), exercises.damping_ratio.right)
    assert swing.min() == pytest.approx(-0.5, abs=1e-4)


def test_the_move_by_hand_is_the_library_s():
    x, w = np.array([[10.0], [30], [0]]), np.reshape([0.3, 0.3, 0.4], (3, 1, 1))
    move = vps.vibrate(x, 50, np.full(3, 1), np.full(3, 2), w, 1.2, np.full((3, 3, 1), 0.5))
    assert move.proposed[0, 0] == pytest.approx(exercises.by_hand.right)


def test_a_higher_alpha_is_less_damping():
    none, usual, high = (diversity(alpha=alpha)[100] for alpha in (0, 0.05, 0.4))
    assert none < usual < high


def test_the_swarm_freezes_with_a_stiff_spring_and_never_gathers_with_a_soft_one():
    stiff = diversity(w1=0.6)
    assert stiff[48] < 1e-3 and stiff[-1] < 1e-10
    assert diversity(w1=0.1).min() > 0.1
    assert min(median(w1=0.6), median(w1=0.1)) > 1000 * median()


def test_the_bad_particle_only_does_harm_on_the_bowl():
    assert median(bad_probability=0) < min(median(bad_probability=p) for p in (0.3, 0.5, 0.7, 1))


def test_the_printed_chance_and_clipping_both_give_heavier_domes():
    ours, printed, clipped = (
        median("dome-120-stress", 3000, 5, **options)
        for options in ({}, {"bad_probability": 0.7}, {"repair": "clip"})
    )
    assert ours < min(printed, clipped)


def test_the_rising_penalty_soon_leads_the_200_bar_search_astray():
    truss = mhlab.load("truss-200-frequency")
    run = mhlab.steps("vps", truss, 30_000, seed=0, penalty="rising")
    early = next(snapshot for snapshot in run if snapshot.evaluations >= 3000)
    assert truss.evaluate(early.positions[early.costs.argmin()]).violation > 0.1
    assert early.best.objective > 1.3 * truss.optimum


def test_the_weights_are_the_springs_shares_of_the_stiffness():
    assert "w₁ = 0.50, w₂ = 0.40, w₃ = 0.10" in vibration.three_springs(10, 8, 2, 1).captions[0]
