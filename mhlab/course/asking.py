"""Exercises that check themselves. Texts are the course's own HTML; `$...$` is mathematics.

Each kind has `hint(answer)`, which is None for a right answer, a model answer `right` and a
plausible `wrong` one. The tests try both on every exercise.
"""

import math
import re
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import ipywidgets as widgets
from IPython.display import display

from ..plots.moves import mathml
from ..plots.theme import number, plain
from ..widgets.controls import button, row
from ..widgets.jobs import Notice
from .page import coloured, source_of


def with_maths(text: str) -> str:
    return re.sub(r"\$(.+?)\$", lambda m: mathml(m[1]).replace('"block"', '"inline"'), text)


def card(label: str, question: str, *middle: widgets.Widget, answer: str) -> widgets.VBox:
    top = widgets.HTML(f"<b>{label}.</b> {with_maths(question)}")
    folded = widgets.HTML(f"<details><summary>Show the answer</summary>{answer}</details>")
    return widgets.VBox([top, *middle, folded]).add_class("mh-app").add_class("mh-exercise")


def mark(verdict: Notice, hint: str | None) -> None:
    if hint is None:
        verdict.say("Right. The answer below says why.", "right")
    else:
        verdict.say(f"Not yet. {hint}", "hint")


@dataclass(frozen=True)
class Question:
    """Choose one option. `hints` maps each wrong option to its hint; these are plain text."""

    question: str
    right: str
    hints: Mapping[str, str]
    explanation: str
    label: str = "Question"  # or "Predict", before a figure that settles it

    @property
    def wrong(self) -> str:
        return next(iter(self.hints))

    def hint(self, answer: str) -> str | None:
        return None if answer == self.right else self.hints[answer]

    def widget(self) -> widgets.VBox:
        verdict = Notice()

        def choose(option: str) -> None:
            for other in buttons:
                (other.add_class if other.description == option else other.remove_class)(
                    "mh-chosen"
                )
            mark(verdict, self.hint(option))

        # A fixed order that gives nothing away.
        options = sorted([self.right, *self.hints], key=lambda text: zlib.crc32(text.encode()))
        buttons = [button(option, partial(choose, option)) for option in options]
        answer = f"<b>{plain(self.right)}</b><br>{with_maths(self.explanation)}"
        return card(self.label, self.question, row(*buttons), verdict, answer=answer)

    def _ipython_display_(self) -> None:
        display(self.widget())


@dataclass(frozen=True)
class Calculation:
    """Type a number. `hints` maps likely slips to their hints; `advice` is for the rest."""

    question: str
    right: float
    hints: Mapping[float, str]
    advice: str
    explanation: str
    tolerance: float = 0.01  # relative; 0 for a count

    @property
    def wrong(self) -> float:
        return next(iter(self.hints))

    def hint(self, answer: float) -> str | None:
        for value, hint in [(self.right, None), *self.hints.items()]:
            if math.isclose(answer, value, rel_tol=self.tolerance, abs_tol=1e-12):
                return hint
        return self.advice

    def widget(self) -> widgets.VBox:
        verdict = Notice()
        box = widgets.Text(
            placeholder="Your answer", continuous_update=False, layout={"width": "150px"}
        )

        def check(*_: Any) -> None:
            try:
                answer = float(box.value.replace("−", "-").replace(" ", ""))
            except ValueError:
                verdict.say("Type one number, such as 1250 or 0.75, with no comma or unit.", "hint")
            else:
                mark(verdict, self.hint(answer))

        box.observe(check, "value")
        answer = f"<b>{number(self.right)}</b><br>{with_maths(self.explanation)}"
        return card(
            "Calculate", self.question, row(box, button("Check", check)), verdict, answer=answer
        )

    def _ipython_display_(self) -> None:
        display(self.widget())


@dataclass(frozen=True)
class Coding:
    """Write a function. `test` tries it and returns a hint, or None if it is right.

    A notebook gives a starter that raises NotImplementedError, then calls `check` on it.
    """

    question: str
    right: Any
    wrong: Any
    test: Callable[[Any], str | None]
    explanation: str = ""

    def hint(self, answer: Any) -> str | None:
        try:
            return self.test(answer)
        except Exception as error:
            if isinstance(error.__cause__ or error, NotImplementedError):
                return UNSTARTED
            return f"Your code raised {type(error).__name__}: {error}"

    def check(self, answer: Any) -> widgets.VBox:
        hint, verdict = self.hint(answer), Notice()
        if hint is not None and "NotImplementedError" in hint:
            verdict.value = (
                f'<div class="mh-note mh-lab-only">{UNSTARTED}</div>'
                '<div class="mh-note mh-voila-only">'
                "To try it, open this lesson in JupyterLab: <code>mhlab lab</code>.</div>"
            )
            verdict.layout.display = None
        else:
            mark(verdict, hint)
        answer = coloured(source_of(self.right)) + with_maths(self.explanation)
        return card("Write code", self.question, verdict, answer=answer)


UNSTARTED = "Replace the NotImplementedError in this cell with your code, and run the cell again."
