"""A structure as an optimisation problem."""

from collections.abc import Callable, Mapping
from typing import Any

import msgspec
import numpy as np

from ...core.checks import whole_number
from ...core.problem import Measures, Problem
from ...core.variables import Choice, holds_names
from .analysis import Analysis, report
from .limits import constraint_names, read_limits
from .model import Model
from .response import Response
from .schema import MAX_MODE, describe, entry
from .sections import section_name
from .sizing import Sizing

MODES_SHOWN = 6
BATCH = 2**14  # members x designs analysed at once, which bounds the memory of any population


class Structure(Problem):
    """The lightest truss or frame that meets its limits. Each constraint is demand / limit - 1.

    Make one with `mhlab.load`, `read_structure`, `parse_structure` or `build_structure`.

    description:    the checked entries of its file.
    published:      results as papers print them.
    best_known:     the lightest feasible design known, with `.design` and `.source`, or None.
                    Its weight is `optimum`.
    reconstructed:  the geometry is not known to be the published one; `caveat` says how.
    comparable:     results may be ranked against the published ones.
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
            self._sizing.variables,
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
        self._check_listed_designs()

    def __repr__(self) -> str:
        return f"<Structure {self.name!r} with {self.dimension} variables>"

    def analyse(self, design: Any, modes: int | None = None) -> Analysis:
        """Displacements, forces, reactions, frequencies and every utilisation of one design.

        `modes` is how many natural modes of a truss to find. It defaults to six where there are
        frequency limits, and to none otherwise.
        """
        values = self.read_design(design)
        if modes is None:
            modes = MODES_SHOWN if self._modes else 0
        elif whole_number(modes, "modes") not in range(MAX_MODE + 1):
            raise ValueError(f"modes must be from 0 to {MAX_MODE}, not {modes}.")
        elif modes and self._model.is_frame:
            raise ValueError("Natural modes are computed for trusses only.")
        modes = min(max(modes, self._modes), self._solver.equations.size)
        positions = self._positions(values[None])
        found = self._respond(positions, values[None], modes, full=True)
        objectives, constraints = self._judge(found)
        if np.isnan(objectives[0]):
            raise ValueError("This design cannot stand: a bar has no length, or it is a mechanism.")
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
            f"Variables: {self.dimension} ({', '.join(self.variable_names[:40])}"
            f"{', ...' * (self.dimension > 40)}).",
            f"Constraints: {len(self.constraint_names)} "
            f"({', '.join(limit.key for limit in self._limits) or 'no limits'}).",
        ]
        return "\n".join(lines + [self.caveat] * self.reconstructed)

    def measure(self, designs: np.ndarray, rng: np.random.Generator | None = None) -> Measures:
        return self._measure(self._positions(designs), designs)

    def measure_positions(
        self, positions: np.ndarray, rng: np.random.Generator | None = None
    ) -> Measures:
        return self._measure(positions, None)

    def read_design(self, design: Any) -> np.ndarray:
        """Also takes `w14×90` for `W14X90`, and refuses an area that is not positive."""
        if isinstance(design, list | tuple | np.ndarray):
            design = [section_name(value) if isinstance(value, str) else value for value in design]
        values = super().read_design(design)
        for j in range(len(self.description.shape), self.dimension):
            if not holds_names(self.variables[j]) and values[j] <= 0:
                raise ValueError(f"The area {self.variable_names[j]} is {values[j]}, not positive.")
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

    def _check_listed_designs(self) -> None:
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
