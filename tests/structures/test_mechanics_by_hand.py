"""Results that a textbook gives in closed form."""

import doctest

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import eigh
from structure_examples import case, frame, girder, truss, turned

import mhlab
from mhlab.mechanics import aisc, elements, equations, vibration
from mhlab.problems.structures import STRUCTURES, files

E, DENSITY = 2e11, 7850
W14X90 = {"area": 26.5 * 0.0254**2, "inertia": 999 * 0.0254**4, "plastic": 157 * 0.0254**3}
BAR = {"nodes": [(0, 0), (2, 0)], "pairs": [(1, 2)], "supports": {1: "xy", 2: "y"}}


@pytest.mark.parametrize("module", [elements, files])
def test_the_examples_in_docstrings_run(module):
    failed, tried = doctest.testmod(module)
    assert tried and not failed


def test_one_bar_pulled_by_ten():
    found = truss(**BAR, load_cases=[case({2: (10, 0)})]).analyse([1e-3])
    assert found.forces[0, 0] == approx(+10)
    assert found.reactions[0].ravel() == approx([-10, 0, 0, 0])
    assert found.displacements[0, 1, 0] == approx(10 * 2 / (E * 1e-3))


def test_two_bars_at_a_3_4_5_slope_and_the_governing_constraint():
    problem = truss(
        [(0, 0), (8, 0), (4, 3)],
        [(1, 3), (2, 3)],
        {1: "xy", 2: "xy"},
        load_cases=[case({3: (0, -6000)})],
        limits={"stress": {"tension": 1e8, "compression": 2e7}},
    )
    found = problem.analyse([5e-4, 2e-4])
    assert found.forces[0] == approx([-5000, -5000])
    assert found.member_utilisation == approx([0.5, 1.25])
    assert (found.governing, found.feasible) == ("stress of member 2 (group 2)", False)
    assert found.weight == approx(DENSITY * 5 * 7e-4)


@pytest.mark.parametrize(("mass_matrix", "share"), [("consistent", 1 / 3), ("lumped", 1 / 2)])
def test_a_mass_on_a_bar(mass_matrix, share):
    problem = truss(**BAR, masses=[{"nodes": [2], "mass": 20}], mass_matrix=mass_matrix)
    found = problem.analyse([1e-3], modes=1)
    mass = 20 + share * DENSITY * 1e-3 * 2
    assert found.frequencies == approx([np.sqrt(E * 1e-3 / 2 / mass) / (2 * np.pi)])
    assert found.mode_shapes.ravel() == approx([0, 0, 1, 0])


def test_a_cantilever_column():
    problem = frame([(0, 0), (0, 4)], [(1, 2)], {1: "xyr"}, load_cases=[case({2: (1e4, -2e5)})])
    found = problem.analyse(["w14×90"])
    EI = E * W14X90["inertia"]
    expected = [1e4 * 4**3 / (3 * EI), -2e5 * 4 / (E * W14X90["area"]), -1e4 * 4**2 / (2 * EI)]
    assert found.displacements[0, 1] == approx(expected)
    assert found.reactions[0, 0] == approx([-1e4, 2e5, 4e4])
    assert (found.forces[0, 0], found.moments[0, 0]) == approx((-2e5, 4e4))
    assert found.sections == ("W14X90",)


@pytest.mark.parametrize(("held", "divisor"), [(("xy", "y"), 8), (("xyr", "yr"), 12)])
def test_a_uniformly_loaded_beam_is_checked_where_its_moment_is_largest(held, divisor):
    problem = frame(
        [(0, 0), (6, 0)],
        [(1, 2)],
        dict(enumerate(held, 1)),
        load_cases=[{"distributed": [{"members": [1], "load": -5e4}]}],
        limits={"lrfd": {}},
    )
    found = problem.analyse(["W14X90"])
    moment = 5e4 * 6**2 / divisor
    assert found.moments[0, 0] == approx(moment)
    assert found.reactions[0, :, 1] == approx([1.5e5, 1.5e5])
    assert found.utilisation == approx(moment / (0.9 * 2.5e8 * W14X90["plastic"]))


def test_code_formulas_against_the_manuals_tables():
    slenderness = np.array([50.0, 100, 200])
    assert aisc.allowable_compression(slenderness, 29000, 36) == approx(
        [18.35, 12.98, 3.73], abs=0.005
    )
    assert 0.85 * aisc.critical_stress(slenderness, 29000, 36) == approx(
        [26.83, 18.08, 5.33], abs=0.005
    )
    assert aisc.sway_length_factor(np.ones(1), np.ones(1)) == approx(1.32, rel=0.02)


def test_several_load_cases_share_a_factorisation_and_equal_separate_analyses(monkeypatch):
    problem = STRUCTURES["truss-72-discrete-case1"]()
    design, calls, solve = problem.best_known.design, [], equations.lapack.dpbsv
    with monkeypatch.context() as patch:
        patch.setattr(equations.lapack, "dpbsv", lambda *a, **k: calls.append(1) or solve(*a, **k))
        both = problem.analyse(design)
    assert len(calls) == 1
    for i, forces in enumerate([{17: (5, 5, -5)}, dict.fromkeys(range(17, 21), (0, 0, -5))]):
        alone = problem.replace(load_cases=[case(forces)]).analyse(design)
        np.testing.assert_allclose(alone.forces[0], both.forces[i], atol=1e-12)


@pytest.mark.parametrize("name", ["dome-120-frequency", "truss-200-frequency"])
@pytest.mark.parametrize("dense_up_to", [0, 1000])
def test_both_eigensolvers_find_every_mode_even_equal_ones(name, dense_up_to, monkeypatch):
    monkeypatch.setattr(vibration, "DENSE_UP_TO", dense_up_to)
    problem = STRUCTURES[name]()
    found = problem.analyse(problem.best_known.design, modes=5.0)  # a whole float will do
    material, axes, areas = problem.description.material, found.nodes.shape[1], found.areas / 1e4
    K, M = np.zeros((found.nodes.size,) * 2), np.diag(np.repeat(found.masses, axes))
    for ends, area, length in zip(found.members, areas, found.lengths, strict=True):
        freedoms = (axes * ends[:, None] + np.arange(axes)).ravel()
        block = np.ix_(freedoms, freedoms)
        K[block] += elements.bar_stiffness(material.modulus * 1e6, area, *found.nodes[ends])
        M[block] += elements.bar_mass(material.density * area * length, axes)
    free = ~found.supports.ravel()
    K, M = K[free][:, free], M[free][:, free]
    squares = eigh(K, M, eigvals_only=True)[:5]
    assert (2 * np.pi * found.frequencies) ** 2 == approx(squares, rel=1e-8)
    shapes = found.mode_shapes.reshape(5, -1)[:, free].T
    np.testing.assert_allclose(K @ shapes, squares * (M @ shapes), atol=1e-6 * K.max())


def test_an_unbraced_square_is_a_mechanism_at_every_angle():
    square, sides = [(0, 0), (1, 0), (1, 1), (0, 1)], [(1, 2), (2, 3), (3, 4), (4, 1)]
    for degrees in range(90):
        with pytest.raises(ValueError, match="mechanism: nodes 3, 4 can move"):
            truss(turned(square, degrees), sides, {1: "xy", 2: "xy"})
        assert truss(turned(square, degrees), [*sides, (1, 3)], {1: "xy", 2: "xy"}).dimension == 5


@pytest.mark.parametrize(
    ("nodes", "pairs", "loose"),
    [
        (turned([(0, 0), (2, 0), (1, 0)], 33), [(1, 3), (3, 2)], "node 3 can"),  # bars in line
        ([(0, 0), (2, 0), (1, 1), (5, 5)], [(1, 3), (3, 2)], "node 4 can"),  # a node with no bar
        ([(0, 0), (2, 0), (1, 1)], [(1, 2)], "node 3 can"),  # no bar reaches a free node
        ([(0, 0, 0), (2, 0, 0), (1, 1, 0)], [(1, 3), (3, 2)], "node 3 can"),  # flat, in space
    ],
)
def test_other_mechanisms_name_their_loose_nodes(nodes, pairs, loose):
    with pytest.raises(ValueError, match=loose):
        truss(nodes, pairs, dict.fromkeys([1, 2], "xyz"[: len(nodes[0])]))


def test_a_frame_on_one_pin_is_a_mechanism():
    with pytest.raises(ValueError, match="mechanism"):
        frame([(0, 0), (1, 4)], [(1, 2)], {1: "xy"}, load_cases=[case({2: (1, 0)})])


def test_a_very_slender_girder_stands_until_it_loses_a_diagonal():
    nodes, pairs = girder(500)
    assert truss(nodes, pairs, {1: "xy", 2: "xy"}).dimension == 2001
    with pytest.raises(ValueError, match="nodes 1001, 1002 can move"):
        truss(nodes, pairs[:-1], {1: "xy", 2: "xy"})


@pytest.mark.filterwarnings("error")
def test_a_collapsed_bar_fails_that_design_and_the_run_goes_on():
    problem = STRUCTURES["dome-52-frequency"]()
    good = np.array(problem.best_known.design)
    collapsed = np.where(np.arange(13) == 1, 0.0, good)
    objectives, _ = problem.measure_positions(np.array([good, collapsed, good]))
    assert objectives == approx([problem.optimum, np.nan, problem.optimum], nan_ok=True)
    assert not problem.evaluate(collapsed).feasible
    with pytest.raises(ValueError, match="no length"):
        problem.analyse(collapsed)
    assert np.isfinite(mhlab.run("spo", problem, evaluations=600, seed=1).objective)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("panels", [1, 40])  # the dense eigensolver, and the banded one
@pytest.mark.parametrize("loaded", [True, False])
def test_failed_designs_do_not_spoil_their_neighbours(panels, loaded):
    nodes, pairs = girder(panels)
    tip = len(nodes) + 1
    problem = truss(
        [*nodes, (panels + 1, 0.5)],
        [*pairs, (tip - 2, tip), (tip - 1, tip)],
        {1: "xy", 2: "xy"},
        load_cases=[case({tip: (0, -1e3)})] * loaded,
        shape=[{"name": axis, "bounds": (0, 50), "sets": [(tip, axis, 1)]} for axis in "xy"],
        limits={"frequencies": [{"mode": 1, "min": 1}]},
    )
    tips = [(panels + 1, 0.5), (panels, 0), (panels, 0.5), (panels + 1, 0.5)]  # collapsed, in line
    designs = np.hstack([tips, np.full((4, problem.dimension - 2), 1e-3)])
    objectives, constraints = problem.measure(designs)
    assert list(np.isnan(objectives)) == [False, True, True, False]
    assert constraints[3] == approx(problem.evaluate(designs[0]).constraints)


def test_with_areas_capped_the_least_violating_design_comes_with_its_governing_constraint():
    problem = STRUCTURES["truss-10-discrete"]().replace(sizes=[{"bounds": (0.1, 0.2)}])
    result = mhlab.run("spo", problem, evaluations=2000, seed=1)
    found = problem.analyse(result.design)
    assert not result.feasible and not found.feasible
    assert found.governing == "y displacement of node 2"
    assert found.violation <= 1.01 * problem.evaluate([0.2] * 10).violation
