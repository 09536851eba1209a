"""A study's report, in a notebook or in a file."""

import os
from collections.abc import Mapping
from typing import Any

import ipywidgets as widgets

from ..core.paths import destination
from ..plots.report import TITLE, report_parts
from ..plots.scene import page
from ..plots.theme import plain
from ..studies import Study
from .player import Player


def report(
    study: Study,
    file: str | os.PathLike[str] | None = None,
    *,
    title: str = TITLE,
    control: Any = None,
    tolerance: float = 0.01,
    targets: Mapping[Any, float] | None = None,
) -> widgets.VBox | None:
    """A study's plots and tables: as a widget, or, with `file`, as one offline HTML page.

    control:             the algorithm that is tested against the others. Default: the first.
    tolerance, targets:  what a run has to reach, as in `Study.success`.
    """
    parts = report_parts(study, control, tolerance, targets)
    if file is None:
        views = [Player(part) for part in (f"<h2>{plain(title)}</h2>", *parts)]
        return widgets.VBox(views).add_class("mh-app")
    destination(file).write_text(page(str(title), parts), encoding="utf-8")
    return None
