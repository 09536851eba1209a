"""A design, a run's history and the published results as tables, for the page or for CSV."""

from typing import Any

import numpy as np

from ...core.snapshot import Result
from ...problems.structures import Analysis, Published, Structure
from ...studies.table import Table
from .drawing import percent


def _titled(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def _flagged(structure: Structure, columns: list[str], rows: list[list[Any]]) -> Table:
    """A file can be passed on without its page, so a reconstruction says so in a column."""
    flag = ["reconstructed"] * structure.reconstructed
    return Table(columns + ["Geometry"] * len(flag), [row + flag for row in rows])


def design_table(structure: Structure, analysis: Analysis) -> Table:
    """A row for each variable, then the objective and the verdict."""
    variables = zip(structure.variable_names, analysis.design, structure.variables, strict=True)
    rows = [[name, value, variable.unit] for name, value, variable in variables]
    rows += [
        [structure.objective_name, analysis.objective, structure.unit],
        ["Feasible", analysis.feasible, ""],
        ["Governing constraint", analysis.governing, ""],
        ["Utilisation", analysis.utilisation, "demand / limit"],
    ]
    return _flagged(structure, ["Quantity", "Value", "Unit"], rows)


def member_table(structure: Structure, analysis: Analysis) -> Table:
    """A row for each member, with its axial force in each load case."""
    units = analysis.units
    columns: dict[str, Any] = {
        "Member": analysis.member_names,
        "Group": [analysis.group_names[group] for group in analysis.groups],
        "From node": [analysis.node_names[node] for node in analysis.members[:, 0]],
        "To node": [analysis.node_names[node] for node in analysis.members[:, 1]],
        _titled("Length", units.length): analysis.lengths,
        _titled("Area", units.area): analysis.areas,
    }
    if any(analysis.sections):
        columns["Section"] = analysis.sections
    if analysis.member_utilisation is not None:
        columns["Utilisation"] = analysis.member_utilisation
    names = [f"Axial force in {case} ({units.force}; tension +)" for case in analysis.case_names]
    rows = [list(row) for row in zip(*columns.values(), *analysis.forces, strict=True)]
    return _flagged(structure, [*columns, *names], rows)


def history_table(structure: Structure, result: Result) -> Table:
    """The best design's objective after every iteration."""
    steps = zip(result.history_evaluations, result.history, result.history_feasible, strict=True)
    best = _titled(f"Best {structure.objective_name.lower()}", structure.unit)
    rows = [[iteration, *step] for iteration, step in enumerate(steps)]
    return _flagged(structure, ["Iteration", "Evaluations", best, "Feasible"], rows)


def listed_designs(structure: Structure) -> dict[str, Any]:
    """The best known design and the published ones that can be analysed, by a unique label."""
    designs = {"best known": structure.best_known.design} if structure.best_known else {}
    for place, paper in enumerate(structure.published, 1):
        if paper.design is not None and structure.comparable:
            designs[f"{place}. {paper.algorithm}"] = paper.design
    return designs


def published_table(structure: Structure, analysis: Analysis) -> Table:
    """A result among the published ones, each re-analysed here.

    Unless the structure is comparable with theirs, they are neither analysed nor ranked.
    """

    def checked(design: Any) -> list[Any]:
        check = structure.evaluate(design)
        if not np.isfinite(check.objective):
            return [None, "cannot stand"]
        mark = f"{'✓' if check.feasible else '✗'} {percent(check.utilisation)}"
        return [check.objective, mark + ", off the list" * bool(check.off_catalogue)]

    def rechecked(paper: Published) -> list[Any]:
        if not structure.comparable:  # a check on our geometry would say nothing about theirs
            return [None, "another geometry"]
        return [None, "no design listed"] if paper.design is None else checked(paper.design)

    rows: list[list[Any]] = [["▶ This run", None, *checked(analysis.design)]]
    if structure.best_known:
        rows.append(["Best known", None, *checked(structure.best_known.design)])
    papers = [
        [f"{place}. {paper.algorithm}", paper.weight, *rechecked(paper)]
        for place, paper in enumerate(structure.published, 1)
    ]
    columns = ["Design", _titled("Printed", structure.unit), _titled("Here", structure.unit)]
    if structure.comparable:
        rows = sorted(rows + papers, key=lambda row: row[1] or row[2])
        title = "Published designs, lightest first" if papers else "No published designs"
        note = "Check is the largest demand over its limit, under this model. "
        note += "Rounding in print can cause a small miss."
    else:
        rows += papers
        title, note = "Published designs, not ranked", ""
    return Table([*columns, "Check"], rows, title, f"{structure.caveat} {note}".strip())


def provenance(structure: Structure, label: str) -> str:
    """Where one of `listed_designs` comes from, and what is known to be wrong with it."""
    if structure.best_known and label == "best known":
        return structure.best_known.source
    paper = structure.published[int(label.partition(".")[0]) - 1]
    quoted = f", quoting {paper.origin}" if paper.origin else ""
    return f"{paper.source}{quoted}. {paper.remark}".strip()
