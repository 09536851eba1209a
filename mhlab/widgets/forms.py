"""The forms that choose an algorithm, a problem and a budget."""

import inspect
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import ipywidgets as widgets
import numpy as np

from ..algorithms import ALGORITHMS, AlgorithmLike, find_algorithm
from ..core.definition import Algorithm, Parameter
from ..core.penalty import PENALTIES, PenaltyLike, find_penalty
from ..core.problem import Problem
from ..problems import PROBLEMS, ProblemLike, load
from ..problems.colours import PICTURES
from .controls import Control, Form, choice, colour_box, number_box, row, switch, text_box
from .menus import OWN as OWN
from .menus import algorithm_menu, problem_menu

MOST_AGENTS, MOST_VARIABLES, MOST_EVALUATIONS = 1000, 300, 2_000_000


class AlgorithmForm(Form):
    """An algorithm, its population and its own parameters."""

    _shelf: widgets.HBox | None = None

    def __init__(
        self, algorithm: AlgorithmLike, population: int | None = None, **given: Any
    ) -> None:
        found = find_algorithm(algorithm)
        self._default_size = 0
        self._known = dict(ALGORITHMS)
        key = found.name if ALGORITHMS.get(found.name) is found else OWN
        self._known[key] = found
        chooser = algorithm_menu("Algorithm", self._known, key, "The search method")
        super().__init__(algorithm=chooser)
        self._build(found.settings(given), population)

    @property
    def algorithm(self) -> Algorithm:
        return self._known[self["algorithm"]]

    def arguments(self) -> dict[str, Any]:
        """The keywords for `run` that differ from the algorithm's defaults."""
        return self._differing(self.algorithm.parameters)

    def is_unusual(self) -> bool:
        """Whether the population or a parameter is not at its default."""
        return self.arguments() != {"population": self._default_size}

    def fold(self) -> widgets.HBox:
        """Keep only the menu here. The other controls move to the row that is returned."""
        self._shelf = row()
        self.arrange()
        return self._shelf

    def arrange(self) -> None:
        chooser, *rest = self.controls.values()
        if self._shelf is None:
            self.children = [chooser, *rest]
        else:
            self.children, self._shelf.children = [chooser], rest

    def source(self) -> tuple[str, dict[str, Any]]:
        """The algorithm as source text, and the keywords that it then needs: a partial's too."""
        if self["algorithm"] != OWN:
            return repr(self["algorithm"]), self.arguments()
        generator = self.algorithm.generator
        name = getattr(generator, "__name__", "")
        if not name.isidentifier():
            return "your_algorithm", self.arguments()
        return name, self._differing(inspect.signature(generator).parameters)

    def _differing(self, usual: Mapping[str, Any]) -> dict[str, Any]:
        shown = {name: self[f"p.{name}"] for name in usual if f"p.{name}" in self.controls}
        changed = {
            name: value
            for name, value in (self._settings | shown).items()
            if name not in usual or not same(value, usual[name].default)
        }
        return {"population": self["population"], **changed}

    def adapt(self, key: str) -> None:
        if key == "algorithm":
            self._build(self.algorithm.settings({}), None)
        elif key != "population":  # a parameter may decide how many agents there are by default
            with suppress(ValueError, TypeError):  # a wrong value is reported when the run starts
                _, *changed = self.arguments().items()
                size = self.algorithm.size(None, self.algorithm.settings(dict(changed)))
                if size != self._default_size:
                    self._default_size = self.controls["population"].value = size

    def _build(self, settings: dict[str, Any], population: int | None) -> None:
        algorithm, self._settings = self.algorithm, settings
        self._default_size = algorithm.size(None, settings)
        size = algorithm.size(population, settings)
        least = algorithm.min_population if isinstance(algorithm.min_population, int) else 1
        controls = {
            "algorithm": self.controls["algorithm"],
            "population": number_box("Population", size, least, max(size, MOST_AGENTS), "Agents"),
        }
        for name, parameter in algorithm.parameters.items():
            if control := parameter_control(parameter, settings[name]):
                controls[f"p.{name}"] = control
        self.set_controls(controls)


def same(first: Any, second: Any) -> bool:
    """Like ==, but for arrays too."""
    if isinstance(first, np.ndarray) or isinstance(second, np.ndarray):
        return np.array_equal(first, second)
    return first is second or first == second


def parameter_control(parameter: Parameter, value: Any) -> Control | None:
    """None for a parameter that no control fits; it keeps the value that it was given."""
    label, help = parameter.label, parameter.help
    if parameter.options:
        return choice(label, parameter.options, value, help)
    if parameter.kind is bool:
        return switch(label, value, help)
    if parameter.kind is None:
        return None
    if parameter.default is not None:
        return number_box(label, parameter.kind(value), parameter.low, parameter.high, help)

    def check(text: str) -> Any:
        try:
            value = float(text) if text.strip() else None
        except ValueError:
            raise ValueError(
                f"{label} must be a number or left empty, not {text[:40]!r}."
            ) from None
        return parameter.check(value)

    control = text_box(label, "" if value is None else str(value), help, 76)
    control.check, control.field.placeholder = check, "automatic"
    return control


class ProblemForm(Form):
    """A problem and its options. Functions that come in any dimension start with two variables."""

    wording = "Problem", "What to optimise"
    uploaded = ""  # the file's name, if one's own problem came from an upload

    def __init__(
        self,
        problem: ProblemLike,
        options: Mapping[str, Any] | None = None,
        names: Iterable[str] = PROBLEMS,
    ) -> None:
        options = dict(options or {})
        self._loaded: tuple[Any, Problem] | None = None
        self._own = load(problem, **options)
        self._names, self._shift = list(names), False
        if not (
            isinstance(problem, str) and problem in self._names and self._fits(problem, options)
        ):
            problem, options = OWN, {}
        super().__init__(problem=self._menu(problem))
        self._build(options)

    def use(self, problem: Problem, uploaded: str = "") -> None:
        """Choose a problem of one's own, without telling the listener."""
        self._own, self.uploaded = problem, uploaded
        self.set_controls({"problem": self._menu(OWN)})

    def problem(self) -> Problem:
        """The same object for the same settings, so that its map is drawn once."""
        if self["problem"] == OWN:
            return self._own
        settings = (self["problem"], self.options())
        if self._loaded is None or self._loaded[0] != settings:
            self._loaded = (settings, load(settings[0], **settings[1]))
        return self._loaded[1]

    def options(self) -> dict[str, Any]:
        """The keywords for `load`."""
        values = self.values()
        if values.pop("problem") == "formula":
            for name in "xy":
                values[name] = (values.pop(f"{name}.from"), values.pop(f"{name}.to"))
        return {
            key: value
            for key, value in values.items()
            if value is not False and value != "" or key == "objective"
        }

    def adapt(self, key: str) -> None:
        if key == "problem":  # the next function is shifted if the last one was
            self._shift = self["shift"] if "shift" in self.controls else self._shift
            self._build({"shift": self._shift})

    def _menu(self, chosen: str, title: str = "") -> Control:
        label, help = self.wording
        own = title or self._own.title or self._own.name if chosen == OWN else ""
        return problem_menu(label, self._names, chosen, own, help)

    @staticmethod
    def _fits(name: str, options: Mapping[str, Any]) -> bool:
        """Whether the controls can express these options."""
        simple = {"dimension": int, "shift": bool, "target": str}
        return name == "formula" or all(type(v) is simple.get(k) for k, v in options.items())

    def _build(self, given: Mapping[str, Any]) -> None:
        name = self["problem"]
        controls = {} if name == OWN else option_controls(name, given)
        self.set_controls({"problem": self.controls["problem"], **controls})


def option_controls(name: str, given: Mapping[str, Any]) -> dict[str, Control]:
    keywords = inspect.signature(PROBLEMS[name]).parameters
    value = {key: keyword.default for key, keyword in keywords.items()} | dict(given)
    if name == "formula":
        return {
            "objective": text_box(
                "Formula to minimise", value["objective"], "In x and y; press Enter", 255
            ),
            **{
                f"{axis}.{end}": number_box(f"{axis} {end}", float(bound), help=help)
                for axis in "xy"
                for end, bound, help in zip(
                    ("from", "to"), value[axis], ("Lower bound", "Upper bound"), strict=True
                )
            },
            "constraints": text_box(
                "Constraints", value["constraints"], "Such as x + y >= 1; x^2 <= 4", 175
            ),
        }
    if name == "colour-match":
        return {"target": colour_box("Target", value["target"], "The colour to mix")}
    if name == "picture":
        return {
            "target": choice("Target", PICTURES.keys(), value["target"], "The picture to paint")
        }
    controls = {}
    if "dimension" in keywords:
        dimension = given.get("dimension") or first_dimension(name)
        most = max(dimension, MOST_VARIABLES)
        controls["dimension"] = number_box("Dimension", dimension, 1, most, "Variables")
    if "shift" in keywords:
        controls["shift"] = switch("Shift", given.get("shift", False), "Move the optimum")
    return controls


def first_dimension(name: str) -> int:
    """Two variables if the function allows it, and otherwise its own number."""
    for options in ({"dimension": 2}, {}):
        with suppress(ValueError, ImportError):  # a problem that cannot load says so when it runs
            return load(name, **options).dimension
    return 2


class BudgetForm(Form):
    """The budget, the seed and the penalty."""

    def __init__(self, evaluations: int, seed: int, penalty: PenaltyLike = None) -> None:
        self._own = find_penalty(penalty)
        key = next((name for name, known in PENALTIES.items() if known == self._own), OWN)
        super().__init__(
            evaluations=number_box(
                "Budget", evaluations, 1, max(evaluations, MOST_EVALUATIONS), "Evaluations"
            ),
            seed=number_box("Seed", seed, 0, max(seed, 2**32), "Fixes the luck"),
            penalty=choice(
                "Penalty", dict.fromkeys([*PENALTIES, key]).keys(), key, "Cost of infeasibility"
            ),
        )

    def fit(self, problem: Problem) -> None:
        """Offer the penalty only where there are constraints."""
        self.controls["penalty"].layout.display = None if problem.constraints else "none"

    def arguments(self) -> dict[str, Any]:
        values = self.values()
        if values["penalty"] == "constant":
            del values["penalty"]
        elif values["penalty"] == OWN:
            values["penalty"] = self._own
        return values


def run_code(problem: ProblemForm, algorithm: AlgorithmForm, budget: BudgetForm) -> str:
    """The Python lines that repeat the run which these forms describe."""
    method, own = algorithm.source()
    settings = keywords(budget.arguments() | own)
    return (
        f"import mhlab\n\n{load_code(problem)}\n"
        f"result = mhlab.run({method}, problem{settings})\n"
        "print(result.objective, result.design)\n"
    )


def load_code(problem: ProblemForm) -> str:
    if problem["problem"] == OWN and problem.uploaded:
        return f"problem = mhlab.load({problem.uploaded!r})"
    if problem["problem"] == OWN:
        return "# `problem` is the one that you passed in."
    return f"problem = mhlab.load({problem['problem']!r}{keywords(problem.options())})"


def keywords(arguments: Mapping[str, Any]) -> str:
    """Keyword arguments as source text, each after a comma."""
    return "".join(f", {key}={literal(value)}" for key, value in arguments.items())


def literal(value: Any) -> str:
    """A value as source text. A function is given by its name, and an array as a list."""
    if isinstance(value, np.ndarray | np.generic):
        return repr(value.tolist())
    if inspect.isroutine(value):
        return value.__name__
    return f"mhlab.{value!r}" if type(value).__module__.startswith("mhlab") else repr(value)
