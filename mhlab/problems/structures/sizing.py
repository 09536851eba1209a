"""The design variables: how a design sets the nodes' positions and the members' sections."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ...core.variables import Choice, Real, Variable, holds_names
from .model import Model
from .schema import Description, Shape, Size, entry
from .sections import POWERS, Table, read_table, section_name

FRAME_NEEDS = ("ix", "zx", "rx", "ry")
MAX_SECTIONS = 2_000_000  # summed over the groups

Sections = dict[str, np.ndarray]  # a property's values (designs, members), in consistent units


class Sizing:
    """A design is the shape variables, then a size for each group that is not fixed.

    The rows of all the groups' tables are joined into one, so that a population's sections are
    one look-up. A continuous group has one row, whose area the design then overwrites.
    """

    def __init__(
        self, description: Description, model: Model, find_table: Callable[[str], bytes]
    ) -> None:
        self.model, self._rule = model, description.radius_of_gyration
        self._area_scale = model.units.section_scale**2
        self.variables: list[Variable] = []
        self._moves: dict[tuple[int, int], tuple[int, float]] = {}
        for i, shape in enumerate(description.shape, 1):
            with entry(f"shape {i}"):
                self._add_shape(shape)

        limits = description.limits
        self._needs = ["area"] + ["weight"] * (model.density is None)
        self._needs += FRAME_NEEDS if model.is_frame else []
        self._needs += ["r"] * bool((limits.asd or limits.slenderness) and not model.is_frame)
        read = cache(lambda name: read_table(find_table(name), model.units))
        tables = []
        for i, size in enumerate(description.sizes, 1):
            with entry(f"sizes {i}"):
                tables.append(self._complete(_table(size, read)))
        self._add_sizes(description.sizes, tables)
        if not self.variables:
            raise ValueError("sizes: Every group is fixed, so there is nothing to design.")

    def nodes(self, values: np.ndarray) -> np.ndarray | None:
        """(designs, nodes, axes), or None where there are no shape variables."""
        if not self._moves:
            return None
        node, axis = np.array(list(self._moves)).T
        column, factor = zip(*self._moves.values(), strict=True)
        moved = np.repeat(self.model.nodes[None], len(values), axis=0)
        moved[:, node, axis] = values[:, column] * factor
        return moved

    def sections(self, positions: np.ndarray, designs: np.ndarray | None = None) -> Sections:
        """The members' properties. With `designs`, areas off the catalogue are used as given."""
        rows = self._rows(positions)
        found = {key: values[rows] for key, values in self._columns.items()}
        given, source = (self._real, positions) if designs is None else (self._numeric, designs)
        if given.size:
            found["area"][:, given] = source[:, self._variable[given]] * self._area_scale
        if "r" in found and self._rule:
            scale = self.model.units.section_scale
            radius = self._rule.factor * (found["area"] / scale**2) ** self._rule.exponent * scale
            found["r"] = np.where(np.isnan(found["r"]), radius, found["r"])
        if self.model.density is not None:
            found["weight"] = self.model.density * found["area"]
        return found

    def section_names(self, position: np.ndarray) -> tuple[str, ...]:
        """Each member's section in one design; "" where it has only an area."""
        return tuple(self._names[row] for row in self._rows(position[None])[0])

    def _rows(self, positions: np.ndarray) -> np.ndarray:
        index = np.rint(positions).astype(int).take(self._variable, axis=1)
        return index * self._listed + self._first_row

    def _add_shape(self, shape: Shape) -> None:
        if self.model.is_frame:
            raise ValueError("Only a truss takes shape variables.")
        if any(variable.name == shape.name for variable in self.variables):
            raise ValueError(f"The name {shape.name!r} is repeated.")
        for node, letter, factor in shape.sets:
            for axis in self.model.directions(letter, self.model.axes):
                place = self.model.node_roll.index(node), axis
                if place in self._moves:
                    raise ValueError(f"Coordinate {letter} of node {node} is set twice.")
                self._moves[place] = len(self.variables), factor
        self.variables.append(Real(*_rising(shape.bounds), shape.name, self.model.units.length))

    def _complete(self, table: Table) -> Table:
        """Fill in the columns that follow from others, and check that none is lacking."""
        columns = dict(table.columns)
        if "ix" in columns:
            columns.setdefault("rx", np.sqrt(columns["ix"] / columns["area"]))
        if "ry" in columns:
            columns["r"] = np.minimum(columns["ry"], columns.get("rx", np.inf))
        if self._rule:
            columns.setdefault("r", np.full_like(columns["area"], np.nan))
        if self.model.is_frame and not (table.names and set(FRAME_NEEDS) <= set(columns)):
            raise ValueError("A frame needs a table with the columns name, area, Ix, Zx and ry.")
        if "r" in self._needs and "r" not in columns:
            raise ValueError("Buckling needs a table with a column r, or [radius_of_gyration].")
        if "weight" in self._needs and not (table.names and "weight" in columns):
            raise ValueError("Give the material's density, or a table with names and weights.")
        return Table(table.names, columns)

    def _add_sizes(self, sizes: tuple[Size, ...], tables: list[Table]) -> None:
        model = self.model
        size_of = _size_of_each_group(sizes, model)
        counts = np.array([len(table.columns["area"]) for table in tables])
        if counts[size_of].sum() > MAX_SECTIONS:
            raise ValueError(f"sizes: The groups list over {MAX_SECTIONS:,} sections in all.")
        variable_of = np.full(len(size_of), -1)
        for group, i in enumerate(size_of):
            if sizes[i].fixed is None:
                variable_of[group] = len(self.variables)
                name = model.group_roll.names[group]
                self.variables.append(_variable(sizes[i], tables[i], name, model.units.area))

        self._columns = {
            key: np.concatenate([table.columns[key] for table in tables])
            * model.units.section_scale ** POWERS.get(key, 0)
            for key in self._needs
        }
        self._names = [n for t, c in zip(tables, counts, strict=True) for n in t.names or [""] * c]
        # The rest is per member: its variable, its table's first row, and its kind of variable.
        self._variable = variable_of[model.groups]
        self._first_row = (np.cumsum(counts) - counts)[size_of][model.groups]
        chosen = [self.variables[j] if j >= 0 else None for j in self._variable]
        self._listed = np.array([isinstance(v, Choice) for v in chosen], dtype=int)
        self._real = np.flatnonzero([isinstance(v, Real) for v in chosen])
        self._numeric = np.flatnonzero([v is not None and not holds_names(v) for v in chosen])


def _rising(bounds: tuple[float, float]) -> tuple[float, float]:
    if bounds[0] > bounds[1]:
        raise ValueError(f"The bounds {list(bounds)} should run from the lower to the upper.")
    return bounds


def _table(size: Size, read: Callable[[str], Table]) -> Table:
    """The sections that one entry of `sizes` allows."""
    kinds = [size.bounds, size.areas, size.table, size.fixed if size.table is None else None]
    if sum(kind is not None for kind in kinds) != 1:
        raise ValueError("Give exactly one of bounds, areas, table and fixed.")
    if size.table is not None:
        with entry(repr(size.table)):
            return _select(read(size.table), size)
    if size.starts_with or isinstance(size.fixed, str):
        raise ValueError("A section's name needs a table.")
    if size.bounds:
        return Table((), {"area": np.array(_rising(size.bounds)[:1])})
    areas = np.array(size.areas or [size.fixed])
    if (falls := np.flatnonzero(np.diff(areas) <= 0)).size:
        before, after = areas[falls[0] :][:2]
        raise ValueError(
            f"The areas must rise, but {after:g} follows {before:g}. Write decimals with a point."
        )
    return Table((), {"area": areas})


def _select(table: Table, size: Size) -> Table:
    """The rows that `starts_with` or `fixed` picks."""
    if size.fixed is None and not size.starts_with:
        return table
    if size.fixed is None:
        start = section_name(size.starts_with)
        rows = [i for i, name in enumerate(table.names) if name.startswith(start)]
    else:
        rows = [i for i, name in enumerate(table.names) if name == section_name(str(size.fixed))]
    if not rows:
        raise ValueError(f"No section's name matches {size.fixed or size.starts_with!r}.")
    columns = {key: values[rows] for key, values in table.columns.items()}
    return Table(tuple(table.names[i] for i in rows), columns)


def _size_of_each_group(sizes: tuple[Size, ...], model: Model) -> np.ndarray:
    """Which entry of `sizes` covers each group. An entry without `groups` covers the rest."""
    size_of = np.full(len(model.group_roll), -1)
    for i, size in sorted(enumerate(sizes), key=lambda pair: pair[1].groups is None):
        with entry(f"sizes {i + 1}"):
            rest = np.flatnonzero(size_of < 0)
            groups = rest if size.groups is None else model.group_roll.indices(size.groups)
            if not groups.size:
                raise ValueError("No group is left for it. Say which with: groups = [...]")
            if (twice := groups[size_of[groups] >= 0]).size:
                raise ValueError(f"An earlier entry covers {model.group_roll.listed(twice)}.")
            size_of[groups] = i
    if (left := np.flatnonzero(size_of < 0)).size:
        raise ValueError(f"sizes: No entry covers {model.group_roll.listed(left)}.")
    return size_of


def _variable(size: Size, table: Table, group: str, unit: str) -> Variable:
    if table.names:
        return Choice(table.names, f"Group {group}" if group.isdecimal() else group)
    name = f"A{group}" if group.isdecimal() else group
    if size.bounds:
        return Real(*size.bounds, name, unit)
    return Choice(table.columns["area"].tolist(), name, unit)
