"""Every exercise of every lesson accepts its model answer and gives a hint for a wrong one."""

import pkgutil
from importlib import import_module

import pytest

from mhlab.course import exercises
from mhlab.course.asking import Calculation, Coding, Question

LESSONS = {
    found.name: vars(import_module(f"{exercises.__name__}.{found.name}"))
    for found in pkgutil.iter_modules(exercises.__path__)
}
EXERCISES = {
    f"{lesson}.{name}": value
    for lesson, names in LESSONS.items()
    for name, value in names.items()
    if isinstance(value, Question | Calculation | Coding)
}


@pytest.mark.parametrize("name", EXERCISES)
def test_the_model_answer_passes_and_a_plausible_wrong_one_gets_a_hint(name):
    exercise = EXERCISES[name]
    assert exercise.hint(exercise.right) is None
    for wrong in getattr(exercise, "hints", [exercise.wrong]):
        assert exercise.hint(wrong)
        assert not exercise.hint(wrong).startswith("Your code raised")


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_has_at_least_three(lesson):
    assert sum(name.startswith(f"{lesson}.") for name in EXERCISES) >= 3
