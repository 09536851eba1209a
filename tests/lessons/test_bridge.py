"""The footbridge against the method of joints, and the figures that end lessons 2 to 7."""

import re
from dataclasses import replace

import numpy as np
import pytest
from reading import finish
from scipy.optimize import minimize_scalar

import mhlab
from mhlab.course.figures.bridge import board, bridge_run, footbridge, scoreboard, scores, send

CATALOGUE_ONLY = ("swap", "relax-round")


def by_hand(height, load=40, stress=160):
    """The weight and areas of the lightest bridge of this height, by statics alone."""
    rise = height * np.array([5, 8, 9, 8, 5]) / 9
    nodes = np.array([*((4 * k, 0) for k in range(7)), *zip(range(4, 24, 4), rise, strict=True)])
    arch, tie = [0, 7, 8, 9, 10, 11, 6], range(7)
    bars = [*zip(arch, arch[1:], strict=False), *zip(tie, tie[1:], strict=False)]
    bars += [(k, k + 6) for k in range(1, 6)] + [(7, 2), (8, 3), (10, 3), (11, 4)]
    pulls, lengths = np.zeros((12, 2, 21)), np.zeros(21)
    for k, (a, b) in enumerate(bars):
        lengths[k] = np.linalg.norm(nodes[b] - nodes[a])
        pulls[a, :, k] = (nodes[b] - nodes[a]) / lengths[k]
        pulls[b, :, k] = -pulls[a, :, k]
    down = np.zeros((12, 2, 2))
    down[1:6, 1] = 1e3 * load * np.transpose([[1] * 5, [1, 1, 5 / 8, 1 / 4, 1 / 4]])
    free = np.delete(np.arange(24), [0, 1, 13])
    forces = np.linalg.solve(pulls.reshape(24, 21)[free], down.reshape(24, 2)[free]).T
    buckling = np.sqrt(np.maximum(-forces, 0) * lengths**2 / (4 * 210e9))
    needed = np.maximum(np.abs(forces) / (1e6 * stress), buckling).max(axis=0)
    groups = np.split(np.arange(21), [6, 12, 17])
    areas = np.array([needed[group].max() for group in groups])
    return 7850 * areas @ [lengths[group].sum() for group in groups], 1e4 * areas


@pytest.mark.parametrize(("load", "stress"), [(40, 160), (20, 160), (80, 160), (40, 100)])
def test_the_lightest_bridge_is_the_one_that_statics_gives(load, stress):
    best = minimize_scalar(lambda height: by_hand(height, load, stress)[0], bounds=(1, 8))
    bridge = footbridge(load, stress)
    assert bridge.optimum == pytest.approx(best.fun, abs=0.01)
    assert bridge.optimum_designs[0][1:] == pytest.approx(by_hand(best.x, load, stress)[1], 0.01)


def test_the_file_holds_that_bridge():
    assert mhlab.load("footbridge").optimum == pytest.approx(footbridge().optimum, abs=0.01)


@pytest.mark.parametrize("algorithm", [a for a in mhlab.ALGORITHMS if a not in CATALOGUE_ONLY])
def test_every_agent_of_any_algorithm_is_drawn_with_its_weight_and_verdict(algorithm):
    bridge = footbridge()
    scene = finish(bridge_run(algorithm, bridge, 150, seed=1))
    *_, last = mhlab.steps(algorithm, bridge, 150, seed=1)
    drawn = re.findall(r'data-key="(\d+)".*?</svg>(<em>✕ )?(\d+)', scene.columns[1][0][-1])
    assert sorted(int(agent) for agent, *_ in drawn) == list(range(len(last.positions)))
    for agent, cross, weight in drawn[::5]:
        check = bridge.evaluate(last.positions[int(agent)])
        assert (not cross, int(weight)) == (check.feasible, round(check.objective))


@pytest.mark.parametrize(
    ("algorithm", "homes"),
    [("spo", "primary secondary tertiary"), ("lpoa", "pride 1 pride 2 pride 3 pride 4")],
)
def test_agents_stand_in_their_own_groups(algorithm, homes):
    scene = finish(bridge_run(algorithm, footbridge(), 100, seed=1))
    assert " ".join(re.findall("<b>(.*?)</b>", scene.columns[1][0][0])) == homes


def test_the_scoreboard_shows_real_runs_and_does_not_reward_a_broken_bridge():
    bridge, entries = footbridge(), {"<i>": ("vps", {"alpha": 0.1})}
    results = finish(scores(entries, bridge, 100, runs=3))
    assert list(results) == ["random search", "differential evolution", "<i>"]
    assert (
        results["random search"][2].objective == mhlab.run("random", bridge, 100, seed=3).objective
    )

    results["<i>"][:2] = [replace(r, feasible=False, objective=1.0) for r in results["<i>"][:2]]
    ((drawn,),) = board(bridge, results).columns
    assert drawn["data"][5]["text"] == ["<b>&lt;i&gt; (2 ✕)</b>"]
    assert min(drawn["data"][4]["x"]) > bridge.optimum


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: send("spo", stress=-1), "stress must be a positive number"),
        (lambda: send("spo", load=-1), "load must be a positive number"),
        (lambda: send("spo", load="40"), "load must be a positive number"),
        (lambda: footbridge(load=4000), "No bridge of the allowed sizes carries 4000 kN"),
        (lambda: finish(scores(["swap"], footbridge(), 50, 1)), "swap needs catalogues"),
        (lambda: scoreboard(["vps", "vps"]), "same name"),
        (lambda: finish(scores(["vps"], footbridge(), runs=0)), "at least 1"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()
