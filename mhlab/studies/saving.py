"""A study's file: JSON Lines, with the settings first and then a line for each finished run.

A line counts once its newline is written, so a kill can cost only the run being written.
"""

import hashlib
import json
import os
from dataclasses import asdict
from pathlib import Path
from types import CodeType
from typing import Any

import numpy as np

from .. import __version__
from ..algorithms import find_algorithm
from ..core.penalty import find_penalty
from ..core.problem import Problem, frozen, total_violation
from ..core.snapshot import Result
from .plan import Contender, Key, Plan
from .results import Facts
from .study import Study

FORMAT, VERSION = "mhlab study", 1
OPENING = json.dumps({"format": FORMAT})[:-1].encode()
HISTORIES = ("history", "history_evaluations", "history_feasible")


def read_study(file: str | os.PathLike[str]) -> Study:
    """The study that `compare` saved in a file, finished or not. Nothing is run."""
    path = Path(file).expanduser()
    return parse(path, read_bytes(path))[1]


def open_study(path: Path, plan: Plan, study: Study) -> None:
    """Begin the file, or check that it belongs to this plan and put its runs into the study."""
    settings = json.loads(json.dumps(describe(plan), default=jsonable))
    content = read_bytes(path) if path.exists() else b""
    if b"\n" not in content and OPENING.startswith(content[: len(OPENING)]):
        facts = {label: asdict(facts) for label, facts in study.facts.items()}
        header = {"format": FORMAT, "version": VERSION, "settings": settings, "facts": facts}
        append(path, header, keep=0)
        return
    saved_settings, saved = parse(path, content)
    if change := difference(saved_settings, settings):
        raise ValueError(
            f"{path} holds a study with other settings: {change}. "
            "Use the same settings to resume it, or name another file."
        )
    study.finished.update(saved.finished)
    if study.done < study.total:
        append(path, None, keep=content.rfind(b"\n") + 1)


def save_run(path: Path, key: Key, result: Result) -> None:
    append(path, {"key": key, "result": vars(result)})


def append(path: Path, record: dict[str, Any] | None, keep: int | None = None) -> None:
    """Add a line, after cutting the file back to `keep` bytes."""
    try:
        with path.open("ab") as file:
            if keep is not None:
                file.truncate(keep)
            if record is not None:
                file.write(json.dumps(record, default=jsonable).encode() + b"\n")
    except OSError as error:
        raise ValueError(f"Cannot save the study in {path}: {error.strerror}.") from error


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise ValueError(f"Cannot read the study in {path}: {error.strerror}.") from error


def parse(path: Path, content: bytes) -> tuple[dict[str, Any], Study]:
    """The settings and the study in a file's whole lines."""
    if not content.startswith(OPENING):
        raise ValueError(f"{path} is not a study saved by mhlab. It has been left as it is.")
    first, *lines = content.split(b"\n")
    number = 1
    try:
        header = json.loads(first)
        if header["version"] == VERSION:
            settings = header["settings"]
            facts = {label: Facts(**facts) for label, facts in header["facts"].items()}
            shared = [settings[name] for name in ("runs", "seed", "common_start")]
            study = Study(list(settings["algorithms"]), facts, *shared)
            for line in lines[:-1]:
                number += 1
                if line.strip():
                    restore(study, **json.loads(line))
            return settings, study
    except (ValueError, TypeError, LookupError, AttributeError) as error:
        advice = " Delete that line to have its run repeated." if number > 1 else ""
        raise ValueError(f"Line {number} of {path} is damaged.{advice}") from error
    raise ValueError(
        f"{path} is in version {header['version']!r} of the study format, "
        f"but this mhlab reads version {VERSION}."
    )


def restore(study: Study, key: list[Any], result: dict[str, Any]) -> None:
    algorithm, problem, run = key
    planned = algorithm in study.algorithms and problem in study.facts and run in range(study.runs)
    if not planned or len({len(result[name]) for name in HISTORIES}) != 1:
        raise ValueError("not a run of this study")
    named = any(isinstance(value, str) for value in result["design"])
    arrays: dict[str, Any] = {name: frozen(result[name]) for name in HISTORIES}
    arrays["design"] = np.array(result["design"], dtype=object if named else float)
    study.finished[Key(*key)] = Result(**result | arrays)


def describe(plan: Plan) -> dict[str, Any]:
    """Everything that decides the results. The number of workers does not."""
    return {
        "mhlab": __version__,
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
    return {
        "code": contender.algorithm
        if isinstance(contender.algorithm, str)
        else algorithm.generator,
        "population": size,
        "penalty": {type(penalty).__name__: {k: v and float(v) for k, v in vars(penalty).items()}},
        "start": options.get("start"),
        "parameters": algorithm.settings(own),
    }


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
        parts = json.dumps([code.co_code.hex(), code.co_consts, code.co_names], default=jsonable)
        return hashlib.sha256(parts.encode()).hexdigest()[:16]
    return type(value).__name__ if " at 0x" in repr(value) else repr(value)


def difference(saved: Any, now: Any, where: str = "") -> str | None:
    """The first place where two descriptions differ, in words."""
    if isinstance(saved, dict) and isinstance(now, dict):
        if saved.keys() == now.keys():
            changes = (difference(saved[key], now[key], f"{where}/{key}") for key in saved)
            return next(filter(None, changes), None)
        saved, now = list(saved), list(now)
    if saved == now:
        return None
    if len(f"{saved}{now}") > 100 or where.endswith(("/code", "/values")):
        return f"{where[1:]} has changed"
    return f"{where[1:] or 'the list of settings'} was {saved!r} and is now {now!r}"
