"""The checker, tried on a hill climber with one beginner's slip at a time."""

import importlib.util

import pytest

import mhlab
from mhlab import contract

CLIMBER = """
import numpy as np
import mhlab

def climber(search):
    agents = search.first_population()
    while True:
        yield agents
        x = agents.positions
        step = 0.1 * search.span * search.rng.normal(size=x.shape)
        move = mhlab.Move("step", "x + s", x, {"s": step})
        trial = search.evaluate(agents, move)
        agents.keep_better(trial)
"""
YIELD, KEEP = "    while True:\n        yield agents", "agents.keep_better(trial)"
NORMAL, TERMS, THEN = "normal(size=x.shape)", '{"s": step}', "\n        "

# For each rule: the right text, the slip that replaces it, and words that the student must see.
FAULTS = {
    contract.spends_its_budget: [
        (YIELD, "    yield agents\n    while True:", "Put `yield agents` inside the loop"),
        (YIELD, "    yield agents\n    for _ in range(9):", "Loop with `while True`"),
        ("while True", "for _ in range(100)", "Loop with `while True`"),
        (YIELD, "    while True:\n        agents = search.first_population()" + THEN
         + "yield agents", "once, before the loop"),
        ("    while True:", "    search.evaluate(agents, mhlab.Move('', '', agents.positions, {}))"
         "\n    while True:", "the loop's first line"),
        ("yield agents", "yield agents.positions", "must yield the population"),
        ("yield agents", "yield", "Write `yield agents`"),
        ("first_population()", "first_population", "needs brackets"),
        (KEEP, f"agents = {KEEP}", "returns nothing"),
        (KEEP, "agents.keep_better(move)", "Evaluate the move first"),
        (KEEP, "agents.accept(move)", "Evaluate the move first"),
        (KEEP, "agents.keep_better(x + step)", "Evaluate the move first"),
        (KEEP, f"if trial.costs < agents.costs: {KEEP}", "where=condition"),
        (KEEP, "agents.costs = trial.costs", "Costs are set for you"),
        ("(agents, move)", "(move)", "Call search.evaluate(population, move)"),
        ("(agents, move)", "(agents, x + step)", "not points"),
        ('"step", "x + s", ', "", 'mhlab.Move("name", "equation", x'),
        (TERMS, '{"s", step}', 'mhlab.Move("name", "equation", x'),
        (TERMS, "step", "must be a dict"),
        ("x = agents.positions", "x = agents[0]", "agents.positions, an array"),
        ("x = agents.positions", "x = agents.position", "Did you mean 'positions'"),
        ("search.span", "search.dim", "Did you mean 'dimension'"),
        (NORMAL, "randn(20, 2)", "search.rng has random(shape)"),
        (NORMAL, "random(20, 2)", "rng.random((n, d))"),
        (NORMAL, "normal(size=search.size)", "numbers[:, None]"),
    ],
    contract.uses_only_the_search: [
        (KEEP, KEEP + THEN + "search.problem.evaluate(x[0])", "Do not call the problem yourself"),
    ],
    contract.repeats_with_a_seed: [
        ("search.rng", "np.random.default_rng()", "Draw from search.rng"),
    ],
    contract.keeps_true_costs: [
        (KEEP, "x += step" + THEN + KEEP, "`x += step` does"),
        (KEEP, "agents.positions = trial.positions" + THEN + KEEP, "without being evaluated"),
    ],
    contract.keeps_some_moves: [
        (KEEP, "pass", "No agent ever moved"),
        (TERMS, '{"s": x - x}', "length zero"),
        (TERMS, '{"s": 9 * x}', "a step (`new - x`), not a position"),
    ],
    contract.labels_its_moves: [
        ('"x + s"', r'"x + \beta s"', "Put an r before"),
        (TERMS, "{1: step}", "must be text"),
    ],
    contract.survives_failed_designs: [
        (KEEP, KEEP + THEN + "agents.costs - agents.costs.max()", "infinite costs"),
    ],
    contract.survives_ties: [
        (KEEP, KEEP + THEN + "1 / agents.costs", "Guard against 0/0"),
    ],
    contract.fits_any_variables: [
        ("x.shape", "(search.size, 2)", "search.dimension"),
    ],
    contract.fits_any_population: [
        ("x.shape", "(20, search.dimension)", "search.size"),
    ],
}  # fmt: skip


@pytest.fixture
def check(tmp_path):
    """The report on the climber, saved as a student's file with these changes."""

    def report(right="", slip=""):
        assert right in CLIMBER
        path = tmp_path / "student.py"
        path.write_text(CLIMBER.replace(right, slip, 1))
        spec = importlib.util.spec_from_file_location("student", path)
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return mhlab.check_algorithm(module.climber)

    return report


def test_the_climber_passes_every_rule_without_remark(check):
    report = check()
    assert report
    assert len(report.findings) == len(contract.RULES)
    assert report.remarks == ()


def test_every_rule_has_a_fault_to_catch():
    assert tuple(FAULTS) == contract.RULES


@pytest.mark.parametrize(
    ("rule", "right", "slip", "words"),
    [(rule, *fault) for rule, faults in FAULTS.items() for fault in faults],
)
def test_a_slip_breaks_just_its_rule_and_is_explained(check, rule, right, slip, words):
    report = check(right, slip)
    assert not report
    assert report.failures == [report.findings[rule.__doc__]]
    assert words in report.failures[0]
    assert words in repr(report)


@pytest.mark.parametrize(
    ("right", "slip", "words"),
    [
        (TERMS, '{"s": x + step}', "where the origin is"),
        ("0.1 * search.span", "1", "units"),
        (NORMAL, "normal()", "the same step"),
        (KEEP, "agents.accept(trial, trial.costs > agents.costs)", "hardly improve"),
    ],
)
def test_a_doubtful_habit_passes_with_a_remark(check, right, slip, words):
    report = check(right, slip)
    assert report.passed
    assert words in report.remarks[0]
    assert words in repr(report)


def test_it_sees_which_published_moves_depend_on_the_origin():
    def depends(name, **options):
        return any("origin" in text for text in mhlab.check_algorithm(name, **options).remarks)

    assert depends("spo")
    assert depends("sos")
    assert not depends("spo", use_triadic=False, use_tetradic=False)
    assert not depends("de")


def test_a_failure_away_from_the_usual_bounds_is_reported(check):
    report = check(KEEP, KEEP + THEN + "assert x.max() < 50, 'too far'")
    assert "too far" in report.findings["It works within any bounds."]


def test_an_error_points_at_the_students_line_and_stays_text(check):
    report = check(KEEP, "raise KeyError('<img src=x>')")
    assert "line 13: `raise KeyError" in report.failures[0]
    assert "<img" not in report._repr_html_()


@pytest.mark.parametrize(
    ("right", "slip", "words"),
    [
        ("yield agents", "pass", "has no `yield`"),
        ("(search)", "()", "takes the search"),
        ("(search)", "(search, stride)", "needs a default value"),
    ],
)
def test_a_wrong_outline_is_explained(check, right, slip, words):
    assert words in check(right, slip).failures[0]


def test_a_generator_that_was_called_is_explained():
    called = mhlab.ALGORITHMS["random"].generator(None)
    assert "no brackets" in mhlab.check_algorithm(called).failures[0]


def test_a_wrong_option_is_not_blamed_on_the_algorithm():
    with pytest.raises(TypeError, match="no parameter 'crr'"):
        mhlab.check_algorithm("de", crr=0.5)


def test_a_run_does_not_hang_on_a_loop_without_yield():
    def endless(search):
        agents = search.first_population()
        yield agents
        while True:
            search.evaluate(agents, mhlab.Move("stay", "x", agents.positions, {}))

    with pytest.raises(ValueError, match="yield agents"):
        mhlab.run(endless, "sphere", 100)
