"""The studio's own controls: which structure, one's own file, and which view."""

import warnings
from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from ..core.problem import Problem
from ..plots.structures.tables import listed_designs
from ..problems import ProblemLike
from ..problems.structures import (
    STRUCTURES,
    TEMPLATE,
    Analysis,
    MechanismError,
    Structure,
    StructureWarning,
    parse_structure,
)
from ..problems.structures.text import MAX_BYTES
from .controls import Control, Form, choice
from .forms import ProblemForm
from .jobs import Notice
from .menus import LONGEST_NAME, OWN
from .player import read_asset
from .sharing import Download

MOST_BYTES = 8_000_000  # in one upload: Jupyter drops messages of over 10 MiB


class Upload(anywidget.AnyWidget):
    """A button that gives `receive` the chosen files' contents by name."""

    _esm = read_asset("upload.js")
    most = traitlets.Int(MOST_BYTES).tag(sync=True)

    def __init__(self, receive: Callable[[dict[str, bytes]], Any], notice: Notice) -> None:
        super().__init__()
        self.on_msg(notice.guard(lambda _, sent, buffers: receive(unpack(sent["files"], buffers))))


def unpack(files: list[dict[str, Any]], buffers: list[Any]) -> dict[str, bytes]:
    for file in files:
        if file["size"] > MAX_BYTES:
            raise ValueError(
                f"{file['name']} has {file['size']:,} bytes. "
                f"The limit is {MAX_BYTES // 10**6} MB for a file."
            )
    if sum(file["size"] for file in files) > MOST_BYTES:
        raise ValueError(
            f"Together the files exceed {MOST_BYTES // 10**6} MB. Upload them in turn."
        )
    if len(buffers) != len(files):
        raise ValueError("The browser could not read the files. Choose them again.")
    return {file["name"]: bytes(data) for file, data in zip(files, buffers, strict=True)}


def own_file(receive: Callable[[dict[str, bytes]], Any], notice: Notice) -> Control:
    """The buttons "Upload" and "Template"."""
    template = Download("Template", lambda: ("my-truss.toml", TEMPLATE.read_bytes()), notice)
    buttons = widgets.HBox([Upload(receive, notice), template], layout={"grid_gap": "6px"})
    return Control("Your own structure", buttons, "A .toml and its .csv files", 170)


class UploadForm(ProblemForm):
    """The bundled problems, and a structure from the user's files."""

    _file: tuple[str, bytes] | None = None
    _tables: Mapping[str, bytes] = MappingProxyType({})
    _mechanism: MechanismError | None = None  # why the uploaded structure cannot be used

    def problem(self) -> Problem:
        """An uploaded mechanism has its place in the menu, and raises its error when chosen."""
        if self._mechanism and self["problem"] == OWN:
            raise self._mechanism
        return super().problem()

    def use(self, problem: Problem, uploaded: str = "") -> None:
        self._mechanism = None
        super().use(problem, uploaded)

    def take(self, files: Mapping[str, bytes]) -> None:
        """Choose an uploaded structure. Its section tables may come with it, before or after."""
        tables = {name: data for name, data in files.items() if name.lower().endswith(".csv")}
        others = [(name, data) for name, data in files.items() if name not in tables]
        if len(others) > 1:
            raise ValueError("Upload one structure file at a time, with its tables as .csv files.")
        self._tables = {**self._tables, **tables}
        self._file = others[0] if others else self._file
        if self._file is None:
            raise ValueError("That is a section table. Now upload the structure file that uses it.")
        name, data = self._file
        try:
            with warnings.catch_warnings(action="ignore", category=StructureWarning):  # shown later
                self.use(parse_structure(data, self._tables, name), name)
        except MechanismError as error:
            self._mechanism, self.uploaded = error, name
            self.set_controls({"problem": self._menu(OWN, name)})


class StructureForm(UploadForm):
    """The bundled structures and one's own."""

    wording = "Structure", "What to design"

    def __init__(self, structure: ProblemLike) -> None:
        super().__init__(structure, names=STRUCTURES)
        if not isinstance(self._own, Structure):
            raise TypeError(
                f"The studio shows trusses and frames, and {self._own.name} is neither. "
                "Use mhlab.explore for it."
            )

    def structure(self) -> Structure:
        problem = self.problem()
        assert isinstance(problem, Structure)
        return problem


class StudioView(Form):
    """Which view to show. It offers only what the structure has."""

    def __init__(self) -> None:
        super().__init__()
        self._structure: Structure | None = None

    def clear(self) -> None:
        self._structure = None
        self.set_controls({})

    def fit(self, structure: Structure, analysis: Analysis) -> None:
        if structure is self._structure:
            return
        self._structure = structure
        views = {
            "design evolving": ("progress", True),
            "member utilisation": ("utilisation", analysis.member_utilisation is not None),
            "storey drift": ("drift", analysis.drifts is not None),
            "deformed shape": ("deformed", bool(analysis.case_names)),
            "bending moments": ("moments", analysis.kind == "frame" and bool(analysis.case_names)),
            "mode shapes": ("modes", bool(analysis.frequencies.size)),
            "published designs": ("published", bool(structure.published or structure.best_known)),
        }
        offered = {title: view for title, (view, present) in views.items() if present}
        before = self["view"] if self.controls else None
        cases = [f"{k}. {name[:LONGEST_NAME]}" for k, name in enumerate(analysis.case_names, 1)]
        if len(set(analysis.case_names)) == len(cases):  # they need no numbers to tell them apart
            cases = list(analysis.case_names)
        modes = range(1, len(analysis.frequencies) + 1)
        load_case = "Load case", {name: k for k, name in enumerate(cases)}, "Applied alone"
        self._details: dict[str, tuple[str, Any, str]] = {
            "deformed": load_case,
            "moments": load_case,
            "modes": ("Mode", modes, "Then press Play"),
            "published": ("Beside", list(listed_designs(structure)), "Drawn second"),
        }
        kept = before if before in offered.values() else None
        self.set_controls({"view": choice("Show", offered, kept, "The view")})
        self.adapt("view")

    def adapt(self, key: str) -> None:
        if key == "view":
            controls = {"view": self.controls["view"]}
            label, options, help = self._details.get(self["view"], ("", (), ""))
            if options:
                controls["detail"] = choice(label, options, help=help)
            self.set_controls(controls)
