"""Published figures beside ours, with the verdicts."""

from collections import Counter
from itertools import groupby
from typing import Any

import numpy as np

from ..sheet import Sheet, rounded, section
from ..table import Table
from .rerun import Rerun
from .verdict import VERDICTS, judge


def record(rerun: Rerun) -> dict[str, Any]:
    """One row in full. Our figures are those of the feasible runs."""
    row, results = rerun.row, [result for _, result in sorted(rerun.results.items())]
    optimum = rerun.problem and rerun.problem.optimum or 0.0
    origin = optimum if row.errors else 0.0
    ours = np.array([result.objective - origin for result in results if result.feasible])
    infeasible = len(results) - len(ours)
    verdict = judge(row, rerun.evaluations, ours, infeasible, optimum - origin)
    return {
        "Table": row.title,
        "Problem": row.label,
        "Algorithm": row.algorithm,
        "Unit": rerun.problem.unit if rerun.problem else "",
        "Paper budget": row.evaluations,
        "Budget": rerun.evaluations,
        "Paper runs": row.runs,
        "Runs": len(results),
        "Infeasible": infeasible if rerun.problem and rerun.problem.constraints else None,
        "Paper best": row.best,
        "Our best": ours.min() if len(ours) else None,
        "Paper mean": row.mean,
        "Our mean": ours.mean() if len(ours) else None,
        "Paper SD": row.sd,
        "Our SD": ours.std(ddof=1) if len(ours) > 1 else None,
        "Margin": verdict.margin,
        "Verdict": verdict.word,
        "Reason": verdict.reason,
        "Note": row.note,
    }


def brief(full: dict[str, Any], several_algorithms: bool) -> dict[str, Any]:
    """The same for reading: "10 of 100" marks what was cut, and a margin speaks for itself."""
    shown = {
        "Problem": full["Problem"],
        "Unit": full["Unit"] or None,
        "Algorithm": full["Algorithm"] if several_algorithms else None,
    }
    for name in ("Budget", "Runs"):
        ours, theirs = full[name], full[f"Paper {name.lower()}"]
        shown[name] = f"{ours:,}" + (f" of {theirs:,}" if ours < theirs else "")
    shown |= {name: full[name] for name in ("Infeasible", "Paper best", "Our best")}
    shown |= {name: full[name] for name in ("Paper mean", "Our mean", "Paper SD")}
    shown |= {name: rounded(full[name]) for name in ("Our SD", "Margin")}
    notes = [full["Reason"] if full["Margin"] is None else "", full["Note"]]
    return shown | {"Verdict": full["Verdict"], "Notes": notes}


def report(reruns: list[Rerun]) -> Sheet:
    records = [record(rerun) for rerun in reruns]
    several = len({rerun.row.algorithm for rerun in reruns}) > 1
    about = {rerun.row.title: rerun.row.about for rerun in reruns}
    sections = [
        section(title, about[title], (brief(full, several) for full in group))
        for title, group in groupby(records, lambda full: full["Table"])
    ]
    counts = Counter(full["Verdict"] for full in records)
    summary = f"{len(records)} rows: {', '.join(f'{counts[word]} {word}' for word in VERDICTS)}."
    if any(full["Infeasible"] for full in records):
        summary += " Where runs were infeasible, our figures are those of the others."
    table = Table(list(records[0]), (list(full.values()) for full in records))
    return Sheet(reruns[0].row.source, summary, sections, table)
