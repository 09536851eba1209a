import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mhlab

pytestmark = pytest.mark.filterwarnings("error")


def at_3_4(text, **more):
    return mhlab.load("formula", objective=text, **more).evaluate([3, 4])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("x^2 + y**2", 25),
        ("x² − y²", -7),
        ("-x^2", -9),
        ("2^3^2", 512),
        ("2^-1 x", 1.5),
        ("x - y - 1", -2),
        ("24 / x / y", 2),
        ("2x(y + 1)", 30),
        ("xy + x y + x × y + X·Y", 48),
        ("2xy^2", 96),
        ("f(x, y) = sin(pi/2) + ln(e) + cos(2π)", 3),
        ("z = √(y) + |x - y| + abs(-1)", 4),
        ("max(x, y) + min(x, [y])", 7),
        ("1.5e2 + .5 + 1e−1", 150.6),
        ("exp(x)", math.exp(3)),
        ("7", 7),
    ],
)
def test_reads_what_students_type(text, value):
    assert at_3_4(text).objective == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x + sine(y)", r"character 5 \(x \+ ▶sine.*Did you mean 'sin'"),
        ("(x + y", "closing \\) is missing"),
        ("x + y)", "never opened"),
        ("x +* y", "character 4"),
        ("1,5 x", "decimals with a point"),
        ("sin x", "needs brackets"),
        ("sin(x, y)", "takes one value"),
        ("x + z", "unknown name 'z'"),
        ("2 3", "cannot stand here"),
        ("", "should come here"),
        ("__import__('os')", "unknown name"),
        ("x.real", "cannot stand here"),
        (50 * "(" + "x" + 50 * ")", "nested more than 40"),
        (100 * "-" + "x", "nested more than 40"),
        (300 * "x+" + "x", "the limit is 500"),
    ],
)
def test_points_at_the_mistake(text, message):
    with pytest.raises(ValueError, match=message):
        at_3_4(text)


def test_constraints_and_chains():
    check = at_3_4("x", constraints="x + y <= 5; x ≥ 1, 0 < y < 3")
    assert list(check.constraints) == [2, -2, -4, 1]
    with pytest.raises(ValueError, match="needs <= or >="):
        at_3_4("x", constraints="x = 1")


def test_a_tower_of_powers_overflows_instead_of_growing():
    with pytest.raises(ValueError, match="Nothing could be evaluated"):
        mhlab.run("spo", mhlab.load("formula", objective="9^9^9^9"), 200)


PIECES = [
    "x",
    "y",
    "2",
    ".",
    "e",
    "^",
    "-",
    "*",
    "/",
    "(",
    ")",
    "|",
    ",",
    "sin",
    "²",
    "<",
    " ",
    "٣",
]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_is_either_refused_clearly_or_evaluated(text):
    problem = None
    with suppress(ValueError):
        problem = mhlab.load("formula", objective=text)
    assert problem is None or isinstance(problem.evaluate([3, 4]).objective, float)
