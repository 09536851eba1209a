"""Lesson 13: hill climbers with one slip each, and what the checker says of them."""

import re
from typing import Any

import numpy as np

import mhlab

from ...plots.scene import Scene
from ..page import coloured, source_of


def first(search: Any) -> Any:
    agents = search.first_population()
    while True:
        yield agents
        x = agents.positions
        step = 0.05 * search.span * search.rng.normal(size=x.shape)
        search.evaluate(agents, mhlab.Move("step", "x + s", x, {"s": step}))


def second(search: Any) -> Any:
    agents = search.first_population()
    while True:
        yield agents
        step = 0.05 * search.span * np.random.normal(size=agents.positions.shape)
        move = mhlab.Move("step", "x + s", agents.positions, {"s": step})
        agents.keep_better(search.evaluate(agents, move))


def third(search: Any) -> Any:
    agents = search.first_population()
    x = agents.positions
    while True:
        yield agents
        x += 0.05 * search.span * search.rng.normal(size=x.shape)
        trial = search.evaluate(agents, mhlab.Move("step", "x", x, {}))
        agents.keep_better(trial)


def fourth(search: Any) -> Any:
    agents = search.first_population()
    yield agents
    while True:
        z = search.rng.normal(size=(search.size, search.dimension))
        move = mhlab.Move("step", "x + s", agents.positions, {"s": 0.05 * search.span * z})
        agents.keep_better(search.evaluate(agents, move))


def fifth(search: Any) -> Any:
    agents = search.first_population()
    while True:
        yield agents
        step = 0.05 * search.span * search.rng.normal(size=(search.size, 2))
        move = mhlab.Move("step", "x + s", agents.positions, {"s": step})
        agents.keep_better(search.evaluate(agents, move))


def sixth(search: Any) -> Any:
    agents = search.first_population()
    while True:
        yield agents
        x = agents.positions
        new = x + 0.05 * search.span * search.rng.normal(size=x.shape)
        trial = search.evaluate(agents, mhlab.Move("step", "x + s", x, {"s": new}))
        agents.keep_better(trial)


def seventh(search: Any) -> Any:
    agents = search.first_population()
    while True:
        yield agents
        z = search.rng.normal(size=search.dimension)
        move = mhlab.Move("step", "x + s", agents.positions, {"s": 0.05 * search.span * z})
        agents.keep_better(search.evaluate(agents, move))


SLIPS = {slip.__name__: slip for slip in (first, second, third, fourth, fifth, sixth, seventh)}


def find_the_slip(attempt: Any) -> Scene:
    """The code, and one step later the checker's report."""
    code = coloured(source_of(attempt))
    ask = "<p>One line is wrong, missing or out of place. Find it, then press <b>Step</b>.</p>"
    report = re.sub(r"at line \d+", "here", mhlab.check_algorithm(attempt)._repr_html_())
    captions = ["The code", "What the checker says"]
    return Scene([[code], [[ask, report]]], captions, (3, 2), start=0, fps=0.5)
