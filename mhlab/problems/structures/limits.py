"""The limits. Each turns a population's response into ratios of demand to limit: 1 is the edge.

A static limit gives (designs, load cases, items), and `items` says in words what each one is.
"""

import numpy as np

from ...mechanics import aisc
from ...mechanics.elements import is_column
from . import schema
from .model import Model
from .response import Response
from .schema import entry


class Limit:
    """`key` is the limit's entry in a file, and its key in an analysis's `ratios`."""

    key: str
    items: list[str]
    kinds: tuple[str, ...] = ("truss", "frame")
    static = True

    def ratios(self, found: Response) -> np.ndarray:
        raise NotImplementedError


class MemberLimit(Limit):
    kinds: tuple[str, ...] = ("truss",)

    def __init__(self, model: Model, what: str) -> None:
        self.model = model
        groups = [model.group_roll.names[group] for group in model.groups]
        pairs = zip(model.member_roll.names, groups, strict=True)
        self.items = [f"{what} of member {member} (group {group})" for member, group in pairs]


class StressLimit(MemberLimit):
    key = "stress"

    def __init__(self, given: schema.Stress, model: Model) -> None:
        super().__init__(model, "stress")
        self.tension = given.tension * model.units.stress_scale
        self.compression = given.compression * model.units.stress_scale

    def ratios(self, found: Response) -> np.ndarray:
        return np.maximum(found.stresses / self.tension, found.stresses / -self.compression)


class AsdLimit(MemberLimit):
    key = "asd"

    def __init__(self, given: schema.Asd, model: Model) -> None:
        super().__init__(model, "allowable stress")
        _needs_yield_stress(model)
        self.length_factor = given.length_factor

    def ratios(self, found: Response) -> np.ndarray:
        E, Fy = self.model.modulus, self.model.yield_stress
        slenderness = self.length_factor * found.lengths / found.sections["r"]
        compression = aisc.allowable_compression(slenderness, E, Fy)[:, None]
        stresses = found.stresses
        return np.maximum(stresses / aisc.allowable_tension(Fy), stresses / -compression)


class SlendernessLimit(MemberLimit):
    key = "slenderness"

    def __init__(self, given: schema.Slenderness, model: Model) -> None:
        super().__init__(model, "slenderness")
        self.given = given
        self.checked = ~np.isin(model.groups, model.group_roll.indices(given.exempt_groups))

    def ratios(self, found: Response) -> np.ndarray:
        # A bar with no force counts as a tie, whichever sign rounding gives it.
        noise = 1e-9 * np.abs(found.stresses).max(axis=-1, keepdims=True)
        limit = np.where(found.stresses < -noise, self.given.compression, self.given.tension)
        return (self.checked * found.lengths / found.sections["r"])[:, None] / limit


class LrfdLimit(MemberLimit):
    key = "lrfd"
    kinds = ("frame",)

    def __init__(self, given: schema.Lrfd, model: Model) -> None:
        super().__init__(model, "strength")
        _needs_yield_stress(model)
        self.unbraced = np.where(is_column(*model.nodes[model.members.T]), 1, given.beam_unbraced)

    def ratios(self, found: Response) -> np.ndarray:
        E, Fy, sections = self.model.modulus, self.model.yield_stress, found.sections
        in_plane, out_of_plane = (
            found.length_factors / sections["rx"],
            self.unbraced / sections["ry"],
        )
        critical = aisc.critical_stress(found.lengths * np.maximum(in_plane, out_of_plane), E, Fy)
        bending = found.moments / sections["zx"][:, None]
        return aisc.strength_ratio(found.stresses, bending, critical[:, None], Fy)


class DisplacementLimit(Limit):
    key = "displacement"

    def __init__(self, given: schema.Displacement, model: Model) -> None:
        self.limit = given.limit
        nodes = model.node_roll.indices(given.nodes or model.node_roll.names)
        axes = model.directions(given.directions or model.axes, model.axes)
        places = [(node, axis) for node in nodes for axis in axes if not model.fixed[node, axis]]
        if not places:
            raise ValueError("Supports already hold all that it limits.")
        self.nodes, self.axes = np.array(places).T
        names = model.node_roll.names
        self.items = [f"{model.axes[axis]} displacement of node {names[i]}" for i, axis in places]

    def ratios(self, found: Response) -> np.ndarray:
        return np.abs(found.displacements[:, :, self.nodes, self.axes]) / self.limit


class DriftLimit(Limit):
    """Sway in x between each node of one column line and the next. The last axis points up."""

    key = "drift"

    def __init__(self, given: schema.Drift, model: Model) -> None:
        self.nodes = model.node_roll.indices(given.nodes)
        self.allowed = np.diff(model.nodes[self.nodes, -1]) / given.height_over
        if (self.allowed <= 0).any():
            raise ValueError("List the nodes of one column line from the ground up.")
        self.items = [f"drift of storey {storey}" for storey in range(1, len(self.nodes))]

    def drifts(self, found: Response) -> np.ndarray:
        sway = found.displacements[:, :, self.nodes, 0]
        return sway[..., 1:] - sway[..., :-1]

    def ratios(self, found: Response) -> np.ndarray:
        return np.abs(self.drifts(found)) / self.allowed


class FrequencyLimits(Limit):
    """Gives (designs, items): limit / f for a lower limit, and f / limit for an upper one."""

    key = "frequencies"
    kinds = ("truss",)
    static = False

    def __init__(self, given: tuple[schema.FrequencyLimit, ...], model: Model) -> None:
        for limit in given:
            if not (limit.min or limit.max) or (limit.min or 0) > (limit.max or np.inf):
                raise ValueError(f"Mode {limit.mode} needs a min, a max, or a min below a max.")
            if limit.mode > (count := np.count_nonzero(~model.fixed)):
                raise ValueError(f"There is no mode {limit.mode}: the structure has {count}.")
        sides = [
            (limit.mode, hertz, side)
            for limit in given
            for hertz, side in ((limit.min, "least"), (limit.max, "most"))
            if hertz
        ]
        self.items = [f"frequency {mode} (at {side} {hertz:g} Hz)" for mode, hertz, side in sides]
        self.modes, self.hertz, side = map(np.array, zip(*sides, strict=True))
        self.is_upper = side == "most"

    def ratios(self, found: Response) -> np.ndarray:
        frequencies = found.frequencies[:, self.modes - 1]
        return np.where(self.is_upper, frequencies / self.hertz, self.hertz / frequencies)


LIMITS = (
    StressLimit,
    AsdLimit,
    SlendernessLimit,
    LrfdLimit,
    DisplacementLimit,
    DriftLimit,
    FrequencyLimits,
)


def read_limits(description: schema.Description, model: Model) -> list[Limit]:
    limits: list[Limit] = []
    for kind in LIMITS:
        if given := getattr(description.limits, kind.key):
            with entry(f"limits, {kind.key}"):
                if description.kind not in kind.kinds:
                    raise ValueError(f"It does not apply to a {description.kind}.")
                if kind.static and not model.case_names:
                    raise ValueError("It needs a load case.")
                limits.append(kind(given, model))
    return limits


def constraint_names(limits: list[Limit], model: Model) -> list[str]:
    """In the order of the ratios: by limit, then by load case, then by item."""
    cases = [f" under {name}" for name in model.case_names] if len(model.case_names) > 1 else [""]
    return [
        item + case
        for limit in limits
        for case in (cases if limit.static else [""])
        for item in limit.items
    ]


def _needs_yield_stress(model: Model) -> None:
    if not model.yield_stress:
        raise ValueError("It needs the material's yield_stress.")
