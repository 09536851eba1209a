"""A problem from a typed formula in x and y. The text is parsed here and never run as Python."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..core.checks import suggest
from ..core.problem import Problem
from ..core.variables import Real

LONGEST, DEEPEST = 500, 40

Node = Callable[[np.ndarray], Any]  # from (n, 2) points to n values, or to one for all

FUNCTIONS: dict[str, np.ufunc] = {
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "asin": np.arcsin, "acos": np.arccos,
    "atan": np.arctan, "sinh": np.sinh, "cosh": np.cosh, "tanh": np.tanh, "exp": np.exp,
    "ln": np.log, "log": np.log, "log10": np.log10, "log2": np.log2, "sqrt": np.sqrt,
    "abs": np.absolute, "floor": np.floor, "ceil": np.ceil, "sign": np.sign,
    "min": np.minimum, "max": np.maximum,
}  # fmt: skip
OPERATORS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
SPELLINGS = {
    "**": "^", "−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/", "π": "pi", "√": "sqrt",
    "≤": "<=", "≥": ">=", "<": "<=", ">": ">=", "[": "(", "]": ")",
}  # fmt: skip
RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?"
TOKEN = re.compile(rf"{NUMBER}|[xy](?=[xy]+\b)|[A-Za-z_][A-Za-z_0-9]*|[⁰¹²³⁴⁵⁶⁷⁸⁹]+|\*\*|[<>]=|\S")
HEADING = re.compile(r"\s*(?:[fz]\s*(?:\(\s*x\s*,\s*y\s*\))?\s*=)?")  # "f(x, y) =" may lead


def constant(value: float, points: np.ndarray) -> float:
    return value


def combine(function: np.ufunc, arguments: tuple[Node, ...], points: np.ndarray) -> Any:
    return function(*(argument(points) for argument in arguments))


def apply(function: np.ufunc, *arguments: Node) -> Node:
    return partial(combine, function, arguments)


VALUES: dict[str, Node] = {
    "x": partial(np.take, indices=0, axis=1),
    "y": partial(np.take, indices=1, axis=1),
    "pi": partial(constant, np.pi),
    "e": partial(constant, np.e),
}


class Parser:
    """Recursive descent: a sum of products of signed powers of atoms."""

    def __init__(self, text: str, what: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f"The {what} must be text, not {text!r}.")
        if len(text) > LONGEST:
            raise ValueError(f"The {what} has {len(text)} characters; the limit is {LONGEST}.")
        self.text, self.what, self.depth = text, what, 0
        heading = HEADING.match(text)
        self.tokens: list[tuple[str, int]] = []
        for found in TOKEN.finditer(text, heading.end() if heading else 0):
            word = found.group()
            if word[0].translate(RAISED) != word[0]:  # x² is x^2
                self.tokens.append(("^", found.start()))
            word = SPELLINGS.get(word, word).translate(RAISED).replace("−", "-")
            self.tokens.append((word.lower(), found.start()))
        self.tokens.append(("", len(text)))

    @property
    def next(self) -> str:
        return self.tokens[0][0]

    def take(self) -> str:
        return self.tokens.pop(0)[0]

    def mistake(self, problem: str) -> ValueError:
        at = self.tokens[0][1]
        place = f"{self.text[max(at - 25, 0) : at]}▶{self.text[at : at + 15]}"
        return ValueError(f"In the {self.what}, at character {at + 1} ({place}): {problem}")

    def expect(self, token: str, problem: str) -> None:
        if self.next != token:
            raise self.mistake(problem)
        self.take()

    def finish(self) -> None:
        hints = {
            ")": "this bracket was never opened.",
            ",": "write decimals with a point, as in 1.5.",
        }
        self.expect("", hints.get(self.next, f"{self.next!r} cannot stand here."))

    def sum(self) -> Node:
        node = self.product()
        while self.next in ("+", "-"):
            node = apply(OPERATORS[self.take()], node, self.product())
        return node

    def product(self) -> Node:
        node = self.signed()
        while self.next in ("*", "/", "(") or self.next.isidentifier():  # 2x means 2*x
            operator = self.take() if self.next in OPERATORS else "*"
            node = apply(OPERATORS[operator], node, self.signed())
        return node

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > DEEPEST:
            raise self.mistake(f"it is nested more than {DEEPEST} deep.")
        if self.next in ("+", "-"):
            node = apply(np.negative if self.take() == "-" else np.positive, self.signed())
        else:
            node = self.atom()
            if self.next == "^":
                self.take()
                node = apply(np.power, node, self.signed())
        self.depth -= 1
        return node

    def atom(self) -> Node:
        if re.fullmatch(NUMBER, self.next):
            value = float(self.take())  # floats overflow at once, where integers would grow
            return partial(constant, value)
        if self.next in VALUES:
            return VALUES[self.take()]
        if self.next in FUNCTIONS:
            return self.call(self.take())
        if self.next in ("(", "|"):
            closing = ")" if self.take() == "(" else "|"
            node = self.sum()
            self.expect(closing, f"a closing {closing} is missing.")
            return node if closing == ")" else apply(np.absolute, node)
        if self.next.isidentifier():
            raise self.mistake(
                f"unknown name {self.next!r}. {suggest(self.next, [*VALUES, *FUNCTIONS])}"
            )
        raise self.mistake("a number, x, y, a function or a bracket should come here.")

    def call(self, name: str) -> Node:
        self.expect("(", f"{name} needs brackets, as in {name}(x).")
        arguments = [self.sum()]
        if FUNCTIONS[name].nin == 2:
            self.expect(",", f"{name} takes two values, as in {name}(x, y).")
            arguments.append(self.sum())
        self.expect(
            ")", f"{name} takes one value." if self.next == "," else "a closing ) is missing."
        )
        return apply(FUNCTIONS[name], *arguments)

    def inequalities(self) -> list[Node]:
        """`a <= b`, or a chain `a <= b <= c`, as functions that are <= 0 where they hold."""
        left, found = self.sum(), []
        while self.next in ("<=", ">="):
            sign, right = self.take(), self.sum()
            found.append(apply(np.subtract, *((left, right) if sign == "<=" else (right, left))))
            left = right
        if not found:
            raise self.mistake("a constraint needs <= or >=, as in x + y <= 3.")
        return found


def on_points(node: Node, points: np.ndarray) -> np.ndarray:
    with np.errstate(all="ignore"):  # ln(-1) is NaN: that design fails, and the run goes on
        return np.broadcast_to(node(points), len(points))


def formula(
    objective: str = "(x - 1)^2 + (y + 2)^2 + 4 sin(2x) sin(2y)",
    x: tuple[float, float] = (-5, 5),
    y: tuple[float, float] = (-5, 5),
    constraints: str = "",
) -> Problem:
    """Minimise a formula within bounds on x and y. Separate constraints with semicolons."""
    parser = Parser(objective, "formula")
    function = parser.sum()
    parser.finish()
    parser, checks = Parser(constraints, "constraints"), []
    while parser.next:
        checks += parser.inequalities()
        if parser.next not in (";", ",", ""):
            parser.finish()
        if parser.next:
            parser.take()
    return Problem(
        partial(on_points, function),
        [Real(*x, name="x"), Real(*y, name="y")],
        [partial(on_points, check) for check in checks],
        vectorized=True,
        name="formula",
        title=objective if len(objective) <= 60 else objective[:59] + "…",
    )
