"""How a study is recognised: a description of everything that decides its results."""

import dis
import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from ..algorithms import find_algorithm
from ..algorithms.outside import answer
from ..core.definition import Algorithm
from ..core.penalty import find_penalty
from ..core.problem import Problem, total_violation
from .plan import Contender, Plan


def describe(plan: Plan) -> dict[str, Any]:
    """Everything that decides the results. The number of workers does not."""
    return {
        "runs": plan.runs,
        "seed": plan.seed,
        "common_start": plan.common_start,
        "algorithms": {
            label: describe_algorithm(contender, plan.sizes[label])
            for label, contender in plan.contenders.items()
        },
        "problems": {
            label: {"evaluations": plan.budgets[label], **describe_problem(problem)}
            for label, problem in plan.problems.items()
        },
    }


def describe_algorithm(contender: Contender, size: int) -> dict[str, Any]:
    algorithm, options = find_algorithm(contender.algorithm), contender.options
    own = {name: value for name, value in options.items() if name in algorithm.parameters}
    penalty = find_penalty(options.get("penalty"))
    code: dict[str, Any] = {"code": contender.algorithm}
    if not isinstance(contender.algorithm, str):
        code = {"code": algorithm.generator, "uses": used_by(algorithm.generator)}
        if isinstance(algorithm.generator, partial) and algorithm.generator.func is answer:
            code["call"] = used_by_call(*algorithm.generator.args)
    return code | {
        "population": size,
        "penalty": {type(penalty).__name__: {k: v and float(v) for k, v in vars(penalty).items()}},
        "start": options.get("start"),
        "parameters": algorithm.settings(own),
    }


def used_by(generator: Any) -> dict[str, str]:
    """A digest of each constant and function that the code names, through its own file's helpers.

    Lists, other objects and names that the code assigns to are left out: a run may change them.
    """
    if isinstance(generator, partial):
        return used_by(generator.func) | {"partial": digest([generator.func, generator.args])}
    found: dict[str, list[Any]] = {}
    functions, assigned = [generator], set()
    for function in functions:  # it grows as helpers are found
        for name, value, is_assigned in outer_names(function):
            value = value.generator if isinstance(value, Algorithm) else value
            if is_assigned:
                assigned.add(name)
            elif isinstance(value, FunctionType) and value.__globals__ is generator.__globals__:
                found.setdefault(name, []).append([value, *defaults_of(value)])
                functions += [] if value in functions else [value]
            elif callable(value):
                found.setdefault(name, []).append(getattr(value, "__name__", None))
            elif is_constant(value):
                found.setdefault(name, []).append(value)
    return {name: digest(values) for name, values in found.items() if name not in assigned}


def used_by_call(call: Any) -> dict[str, str]:
    """The same for what `wrap` was given, with its own code and the arguments bound to it."""
    if isinstance(call, partial):
        bound = [*enumerate(call.args), *call.keywords.items()]
        known = [(name, value) for name, value in bound if callable(value) or is_constant(value)]
        return used_by_call(call.func) | {"its arguments": digest(known)}
    if isinstance(call, FunctionType):
        return used_by(call) | {"the call": digest([call, *defaults_of(call)])}
    return {"the call": digest(call)}


def outer_names(function: Any) -> Iterator[tuple[str, Any, bool]]:
    """Each use of a global or enclosing name: the name, its value, and whether this assigns it."""
    enclosing = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # it has no value yet
            enclosing[name] = cell.cell_contents
    scopes = {"GLOBAL": function.__globals__, "DEREF": enclosing}
    codes = [function.__code__]
    for code in codes:
        codes += [inner for inner in code.co_consts if isinstance(inner, CodeType)]
        for step in dis.get_instructions(code):
            action, _, scope = step.opname.partition("_")
            if scope in scopes and step.argval in scopes[scope]:
                yield step.argval, scopes[scope][step.argval], action != "LOAD"


def defaults_of(function: FunctionType) -> Iterator[Any]:
    defaults = *(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()
    return filter(is_constant, defaults)


def is_constant(value: Any) -> bool:
    if isinstance(value, tuple):
        return all(map(is_constant, value))
    return value is None or isinstance(value, int | float | str | np.number | np.bool_)


def describe_problem(problem: Problem) -> dict[str, Any]:
    """A problem is recognised by its variables, and by its values at three fixed designs."""
    shares = np.arange(1, 3 * problem.dimension + 1).reshape(3, -1) * 0.6180339887 % 1
    positions = problem.lower + (problem.upper - problem.lower) * shares

    def probe() -> list[str]:
        f, g = problem.measure_positions(positions, np.random.default_rng(0))
        return [f"{value:.9g}" for value in (*f, *total_violation(g), *g.sum(axis=1))]

    values = probe()
    return {
        "variables": [
            getattr(v, "values", (type(v).__name__, v.lower, v.upper)) for v in problem.variables
        ],
        "maximize": problem.maximize,
        "positive": problem.positive,
        "values": values if values == probe() else "noisy",
    }


def jsonable(value: Any) -> Any:
    """What stands in the file for a value that JSON has no form for."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, frozenset | set):
        return sorted(map(repr, value))
    code = getattr(value, "__code__", value)
    if isinstance(code, CodeType):  # a digest that comments and line numbers do not change
        return digest([code.co_code.hex(), code.co_consts, code.co_names])
    return type(value).__name__ if " at 0x" in repr(value) else repr(value)


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, default=jsonable).encode()).hexdigest()[:16]


def difference(saved: Any, now: Any, where: str = "") -> str | None:
    """The first place where two descriptions differ, in words."""
    if isinstance(saved, dict) and isinstance(now, dict):
        if saved.keys() == now.keys():
            changes = (difference(saved[key], now[key], f"{where}/{key}") for key in saved)
            return next(filter(None, changes), None)
        saved, now = list(saved), list(now)
    if saved == now:
        return None
    if len(f"{saved}{now}") > 100 or where.endswith(("/code", "/values")) or "/uses/" in where:
        return f"{where[1:]} has changed"
    return f"{where[1:] or 'the list of settings'} was {saved!r} and is now {now!r}"
