"""A structure as an optimisation problem."""

import warnings
from collections.abc import Callable, Mapping
from typing import Any

import msgspec
import numpy as np

from ...core.checks import is_number, whole_number
from ...core.problem import Measures, Problem
from ...core.variables import Choice, Real, holds_names
from .analysis import Analysis, report
from .catalogue import section_name
from .limits import MemberLimit, constraint_names, read_limits
from .model import Model
from .reach import Shortfall, shortfalls
from .response import Response
from .schema import MAX_MODE, Design, Name, describe, entry
from .sizing import Sizing
from .working import Check, work_out

MODES_SHOWN = 6
NOTHING_TO_DESIGN = (
    "Every group is fixed, so there is nothing to design. To analyse the structure, "
    "use mhlab check or its analyse()."
)
BATCH = 2**14  # members x designs analysed at once, which bounds the memory of any population


class StructureWarning(UserWarning):
    """Something in a structure or its section tables is in doubt, and a meaning was assumed."""


class Structure(Problem):
    """The lightest truss or frame that meets its limits. Each constraint is demand / limit - 1.

    Make one with `mhlab.load`, `read_structure`, `parse_structure` or `build_structure`.

    description:    the checked entries of its file.
    published:      results as papers print them.
    best_known:     the lightest feasible design known, with `.design` and `.source`, or None.
                    Its weight is `optimum`.
    reconstructed:  the geometry is not known to be the published one; `caveat` says how.
    comparable:     results may be ranked against the published ones.
    doubts:         what was assumed in reading it, in sentences. Each is also a warning.
    """

    def __init__(
        self, entries: Mapping[str, Any], name: str, find_table: Callable[[str], bytes]
    ) -> None:
        from .solvers import FrameSolver, TrussSolver  # SciPy is slow to import

        self.description = given = describe(entries)
        self._find_table = find_table
        self._model = model = Model(given)
        self._sizing = Sizing(given, model, find_table)
        self._limits = read_limits(given, model)
        lumped = given.mass_matrix == "lumped"
        self._solver = FrameSolver(model) if model.is_frame else TrussSolver(model, lumped)
        self._modes = max((limit.mode for limit in given.limits.frequencies), default=0)
        self._summed = "weight" if given.objective == "weight" else "area"

        self.kind, self.units, self.source = given.kind, model.units, given.source
        self.caveat, self.reconstructed = given.reconstructed, bool(given.reconstructed)
        self.comparable = given.comparable
        self.published, self.best_known = given.published, given.best_known
        super().__init__(
            self._objectives,
            self._sizing.variables or [Real(0, 1)],
            self._constraints if self._limits else None,
            vectorized=True,
            positive=True,
            name=name,
            title=given.title,
            objective_name=given.objective.capitalize(),
            unit=model.units.mass if given.objective == "weight" else model.units.volume,
            constraint_names=constraint_names(self._limits, model),
            notes=[self.caveat] * self.reconstructed + list(given.notes),
        )
        if not self._sizing.variables:  # it can be analysed, though not searched
            self.variables, self.variable_names, self.dimension = (), (), 0
            self.lower = self.upper = np.empty(0)
        if not (model.is_frame or given.shape):
            self._doubt_kinked_bars()
        self._check_listed_designs()
        self.doubts = (*self._sizing.doubts, *model.doubts)
        self.notes += self.doubts
        for doubt in self.doubts:
            warnings.warn(f"{name}: {doubt}", StructureWarning, stacklevel=3)

    def __repr__(self) -> str:
        return f"<Structure {self.name!r} with {self.dimension} variables>"

    def analyse(self, design: Any = (), modes: int | None = None) -> Analysis:
        """Displacements, forces, reactions, frequencies and every utilisation of one design.

        `modes` is how many natural modes of a truss to find. It defaults to six where there are
        frequency limits, and to none otherwise. If every group is fixed, give no design.
        """
        values = self.read_design(design)
        if modes is None:
            modes = MODES_SHOWN if self._modes else 0
        elif (modes := whole_number(modes, "modes")) not in range(MAX_MODE + 1):
            raise ValueError(f"modes must be from 0 to {MAX_MODE}, not {modes}.")
        elif modes and self._model.is_frame:
            raise ValueError("Natural modes are computed for trusses only.")
        modes = min(max(modes, self._modes), self._solver.equations.size)
        positions, found = self._respond_to_one(values, modes)
        objectives, constraints = self._judge(found)
        moved = self._sizing.nodes(positions)
        return report(
            self.describe(values, objectives[0], constraints[0]),
            self.title,
            self.description,
            self._model,
            self._limits,
            found,
            nodes=self._model.nodes if moved is None else moved[0],
            sections=self._sizing.section_names(positions[0]),
        )

    def member_checks(self, design: Any, member: Name) -> list[Check]:
        """Every check of the member with this name, worked in its worst load case. Worst first."""
        index = self._model.member_roll.index(member)
        _, found = self._respond_to_one(self.read_design(design), modes=0)
        return self._checks(found, index)

    def all_member_checks(self, design: Any = ()) -> list[list[Check]]:
        """`member_checks` for each member in turn, from one analysis."""
        _, found = self._respond_to_one(self.read_design(design), modes=0)
        return [self._checks(found, index) for index in range(len(self._model.members))]

    def governing_check(self, design: Any, member: Name) -> Check | None:
        """The worst of `member_checks`, or None if no limit applies to the member."""
        return next(iter(self.member_checks(design, member)), None)

    def out_of_reach(self) -> list[Shortfall]:
        """The limits that no allowed sizes were found to meet, each with what would help."""
        return shortfalls(self, self._limits, self._model, self._sizing.tables)

    def replace(self, **entries: Any) -> "Structure":
        """A variant with some top-level entries replaced, such as `mass_matrix="lumped"`.

        It is another problem, so it drops the published and best known designs.
        """
        kept = msgspec.to_builtins(self.description) | {"published": [], "best_known": None}
        return Structure(kept | entries, f"{self.name}-variant", self._find_table)

    def summary(self) -> str:
        """The structure's size, variables and limits, in a few lines."""
        model, equations = self._model, self._solver.equations
        space = "plane" if len(model.axes) == 2 else "space"
        lines = [
            self.title,
            f"A stable {space} {self.kind}.",
            f"Nodes: {len(model.nodes)}. Members: {len(model.members)}. "
            f"Groups: {len(model.group_roll)}. Load cases: {len(model.case_names)}.",
            f"Free degrees of freedom: {equations.size}. Half-bandwidth: {equations.width - 1}.",
            f"Variables: {self.dimension} ({', '.join(self.variable_names[:40]) or 'all is fixed'}"
            f"{', ...' * (self.dimension > 40)}).",
            f"Constraints: {len(self.constraint_names)} "
            f"({', '.join(limit.key for limit in self._limits) or 'no limits'}).",
        ]
        return "\n".join(lines + [self.caveat] * self.reconstructed)

    def table_readings(self) -> str:
        """How each column of each section table was read."""
        return "\n".join(
            "\n  ".join([f"Columns read from {table}:", *lines])
            for table, lines in self._sizing.readings
        )

    def measure(self, designs: np.ndarray, rng: np.random.Generator | None = None) -> Measures:
        return self._measure(self._positions(designs), designs)

    def measure_positions(
        self, positions: np.ndarray, rng: np.random.Generator | None = None
    ) -> Measures:
        if not self.dimension:
            raise ValueError(NOTHING_TO_DESIGN)
        return self._measure(positions, None)

    def read_design(self, design: Any) -> np.ndarray:
        """Also takes `w14×90` or its area for `W14X90`. Refuses an area that is not positive."""
        if isinstance(design, list | tuple | np.ndarray):
            design = [section_name(value) if isinstance(value, str) else value for value in design]
            for j, table in self._sizing.tables.items():
                if table.names and j < len(design) and is_number(design[j]):
                    design[j] = table.name_of(design[j]) or design[j]
        values = super().read_design(design)
        for j in range(len(self.description.shape), self.dimension):
            if not holds_names(self.variables[j]) and values[j] <= 0:
                raise ValueError(f"The area {self.variable_names[j]} is {values[j]}, not positive.")
            if self._model.is_frame and not self.variables[j].allows(values[j]):
                raise ValueError(f"No section has the area {values[j]}, so its Ix is not known.")
        return values

    def _positions(self, designs: np.ndarray) -> np.ndarray:
        """Search coordinates: a number stays as it is, or becomes its nearest catalogue row."""
        positions = np.empty(designs.shape)
        for j, variable in enumerate(self.variables):
            listed = isinstance(variable, Choice)
            positions[:, j] = list(map(variable.encode, designs[:, j])) if listed else designs[:, j]
        return positions

    def _measure(self, positions: np.ndarray, designs: np.ndarray | None) -> Measures:
        step = max(1, BATCH // len(self._model.members))
        if len(positions) <= step:
            return self._judge(self._respond(positions, designs, self._modes))
        batches = [slice(first, first + step) for first in range(0, len(positions), step)]
        parts = [
            self._measure(positions[b], None if designs is None else designs[b]) for b in batches
        ]
        objectives, constraints = zip(*parts, strict=True)
        return np.concatenate(objectives), np.concatenate(constraints)

    def _respond(
        self, positions: np.ndarray, designs: np.ndarray | None, modes: int, full: bool = False
    ) -> Response:
        sections = self._sizing.sections(positions, designs)
        return self._solver.respond(sections, self._sizing.nodes(positions), modes, full)

    def _respond_to_one(self, values: np.ndarray, modes: int) -> tuple[np.ndarray, Response]:
        positions = self._positions(values[None])
        found = self._respond(positions, values[None], modes, full=True)
        if found.failed()[0] or np.isnan(found.lengths).any():
            raise ValueError("This design cannot stand: a bar has no length, or it is a mechanism.")
        return positions, found

    def _checks(self, found: Response, member: int) -> list[Check]:
        limits = [limit for limit in self._limits if isinstance(limit, MemberLimit)]
        checks = [work_out(limit, found, member) for limit in limits]
        return sorted(filter(None, checks), key=lambda check: -check.ratio)

    def _judge(self, found: Response) -> Measures:
        objectives = found.total(self._summed)
        count = len(objectives)
        ratios = [limit.ratios(found).reshape(count, -1) for limit in self._limits]
        constraints = np.concatenate([np.empty((count, 0)), *ratios], axis=1)
        constraints -= 1
        objectives[found.failed()] = np.nan
        return objectives, constraints

    def _objectives(self, designs: np.ndarray) -> np.ndarray:
        return self.measure(designs)[0]

    def _constraints(self, designs: np.ndarray) -> np.ndarray:
        return self.measure(designs)[1]

    def _doubt_kinked_bars(self) -> None:
        model = self._model
        if model.spans.cuts.size:
            model.doubts.append(
                f"Just two bars meet at {model.node_roll.listed(model.spans.cuts)}, almost in "
                "line. They are hinged there. If they are one bar, make them one member."
            )

    def _in_family(self, design: Design, where: str) -> bool:
        """Whether a listed design avoids names that only begin like its family, as W40 and W4."""
        for variable, value in zip(self.variables, design, strict=False):
            name = section_name(str(value))
            if (
                holds_names(variable)
                and name in self._sizing.left_out
                and not variable.allows(name)
            ):
                self._model.doubts.append(
                    f"The design under {where} was left out: {name} is not in the family that "
                    "starts_with names."
                )
                return False
        return True

    def _check_listed_designs(self) -> None:
        if self.best_known and not self._in_family(self.best_known.design, "best_known"):
            self.best_known = None
        self.published = tuple(
            result
            for i, result in enumerate(self.published, 1)
            if self._in_family(result.design or (), f"published {i}")
        )
        for i, result in enumerate(self.published, 1):
            with entry(f"published {i}"):
                for design in (result.design, result.corrected_design):
                    if design is not None:
                        self.read_design(design)
        if self.best_known:
            with entry("best_known"):
                best = self.evaluate(self.best_known.design)
            if best.feasible:
                self.optimum, self.optimum_designs = best.objective, (best.design,)
