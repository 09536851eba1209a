"""Lesson 13's exercises."""

from typing import Any

import numpy as np

import mhlab

from ..asking import Calculation, Coding, Question

best_stride = Question(
    "The hill climber searches a bowl of ten variables, with a stride of 0.2, 0.05 or 0.002 of "
    "the range. Which stride is right?",
    right="None for long: it should shrink as they close in",
    hints={
        "The longest, since it covers the most ground": "Near the bottom, how often will a long "
        "step land lower still?",
        "The shortest, since it is the most precise": "How many steps of 0.002 does it take to "
        "cross the bowl?",
        "The middle one, from start to finish": "It may be the best of the three. But what happens "
        "once the agents are closer to the bottom than one stride?",
    },
    explanation="A good step is a fair part of the distance that is left. A fixed stride is too "
    "short at first, or too long later.",
    label="Predict",
)

will_it_win = Question(
    "The repaired SPO wins on the bowl. How will it do against SPO on eight problems that played "
    "no part in the repair?",
    right="Better on some, and worse on others",
    hints={
        "Better on all, since a wasted move now works": "The new move pulls every paint towards "
        "the others. On a bowl that is downhill. Is it everywhere?",
        "The same on all, since most of the code is the same": "Half of the evaluations go to the "
        "two moves that changed.",
    },
    explanation="A change that is made while looking at one problem tends to suit that problem. "
    "Only other problems can show whether it does more.",
    label="Predict",
)

fair_report = Question(
    "You try 12 versions of your algorithm on five problems, and the best version beats SPO on "
    "four of them. What should you do next?",
    right="Test that version, unchanged, on new problems",
    hints={
        "Report the four problems on which it wins": "A reader would take them for all that you "
        "tried.",
        "Report all five, with p-values for the best version": "The best of 12 looks good partly "
        "by luck, and these p-values know nothing of the other 11.",
        "Adjust it until it wins on the fifth problem too": "Then it fits these five even more "
        "closely. What would that say of a sixth?",
    },
    explanation="Problems that were used to choose a version cannot also judge it.",
)

false_alarm = Calculation(
    "You compare an algorithm with an exact copy of itself on 8 problems. Each test wrongly finds "
    "a difference 5% of the time. What is the chance, in per cent, of at least one such verdict?",
    right=100 * (1 - 0.95**8),
    hints={
        40: "Chances of overlapping events do not add. What is the chance that all 8 are right?",
        5: "That is the chance for one test. There are eight.",
        100 * 0.95**8: "That is the chance of no false verdict at all.",
        1 - 0.95**8: "That is the chance as a fraction. Give it in per cent.",
    },
    advice="Find the chance that all 8 tests are right, and take it from 100%.",
    explanation="$1 - 0.95^8 = 0.337$. So distrust a lone verdict whose p is just below 0.05.",
    tolerance=0.02,
)


def shrinking_climber(search: Any) -> Any:
    agents = search.first_population()
    while True:
        yield agents
        x, stride = agents.positions, 0.2 * 0.005**search.progress  # from 0.2 down to 0.001
        step = stride * search.span * search.rng.normal(size=x.shape)
        move = mhlab.Move("step", r"x' = x + s\,z", x, {"s·z": step})
        agents.keep_better(search.evaluate(agents, move))


def steady_climber(search: Any) -> Any:
    agents = search.first_population()
    while True:
        yield agents
        step = 0.02 * search.span * search.rng.normal(size=agents.positions.shape)
        move = mhlab.Move("step", "x + s", agents.positions, {"s": step})
        agents.keep_better(search.evaluate(agents, move))


GOAL, BUDGET = 1, 10_000


def try_climber(climber: Any) -> str | None:
    if not (report := mhlab.check_algorithm(climber)):
        return report.failures[0]
    bowl = mhlab.load("sphere", dimension=10, shift=True)
    cost = np.median([mhlab.run(climber, bowl, BUDGET, seed=seed).objective for seed in range(5)])
    if cost >= GOAL:
        advice = "Start near 0.2 and end near 0.001, shrinking by the same factor each time."
        return f"It keeps the rules, but its median is {cost:.3g}. {advice}"
    return None


shrink_the_stride = Coding(
    "Write a hill climber whose stride shrinks as <code>search.progress</code> goes from 0 to 1. "
    f"It must pass the checker, and get below a cost of {GOAL} on the bowl of ten variables in "
    f"{BUDGET:,} evaluations.",
    right=shrinking_climber,
    wrong=steady_climber,
    test=try_climber,
    explanation="This is a schedule, like that of Lion Pride's noise (lesson 4). It must be "
    "told the budget; differential evolution finds its stride unaided.",
)
