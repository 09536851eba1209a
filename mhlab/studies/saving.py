"""A study's file: JSON Lines, with the settings first and then a line for each finished run.

A line counts once its newline is written, so a kill can cost only the run being written.
"""

import codecs
import json
import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from .. import __version__
from ..core.problem import frozen
from ..core.snapshot import Result
from .identity import describe, difference, jsonable
from .plan import Key, Plan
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
    settings = json.loads(json.dumps({"mhlab": __version__} | describe(plan), default=jsonable))
    content = read_bytes(path) if path.exists() else b""
    if b"\n" not in content and OPENING.startswith(content[: len(OPENING)]):
        facts = {label: asdict(facts) for label, facts in study.facts.items()}
        header = {"format": FORMAT, "version": VERSION, "settings": settings, "facts": facts}
        append(path, header, keep=0)
        return
    saved_settings, saved = parse(path, content)
    if saved.done == saved.total:  # no run of this release will be mixed in
        settings["mhlab"] = saved_settings.get("mhlab")
    for label, algorithm in settings["algorithms"].items():
        for key in {"uses", "call"} - set(saved_settings["algorithms"].get(label, {})):
            algorithm.pop(key, None)  # format 1 may lack them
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
    content = content.removeprefix(codecs.BOM_UTF8)  # an editor may have added it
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
