"""A model handed to the mechanics. This is the only module here that loads SciPy."""

import numpy as np

from ...mechanics.aisc import sway_length_factor
from ...mechanics.equations import Equations
from ...mechanics.frame import Frame
from ...mechanics.stability import loose_nodes
from ...mechanics.truss import Truss
from ...mechanics.vibration import natural_modes
from .model import Model
from .response import Response
from .sizing import Sections

MAX_BAND = 20_000_000  # numbers in the band of one stiffness matrix


class TrussSolver:
    def __init__(self, model: Model, lumped: bool) -> None:
        self.model = model
        self.truss = Truss(model.nodes, model.members, model.fixed, model.modulus, lumped)
        self.equations = check_stable(self.truss.equations, model)

    def respond(
        self, sections: Sections, moved: np.ndarray | None, modes: int, full: bool = False
    ) -> Response:
        """Analyse a population. `full` adds the reactions and mode shapes, which no limit needs."""
        model, truss, areas = self.model, self.truss, sections["area"]
        found = Response(sections, truss.lengths(moved))
        if len(model.loads):
            found.displacements = truss.displacements(areas, model.loads, moved)
            found.stresses = truss.stresses(found.displacements, moved)
            if full:
                forces = found.stresses * areas[:, None]
                found.reactions = truss.reactions(forces, model.loads, moved)
        if modes:
            scale = model.units.mass_scale
            mass = truss.mass(sections["weight"] * found.lengths * scale, model.masses * scale)
            found.frequencies, found.mode_shapes = natural_modes(
                self.equations, truss.stiffness(areas, moved), mass, modes, shapes=full
            )
        return found


class FrameSolver:
    def __init__(self, model: Model) -> None:
        if not len(model.loads):
            raise ValueError("load_cases: A frame needs at least one.")
        self.frame = Frame(
            model.nodes, model.members, model.fixed, model.modulus, model.loads, model.distributed
        )
        self.equations = check_stable(self.frame.equations, model)

    def respond(
        self, sections: Sections, moved: np.ndarray | None, modes: int, full: bool = False
    ) -> Response:
        """The same for a frame, whose nodes stay put and whose vibration is not modelled."""
        frame, areas, inertias = self.frame, sections["area"], sections["ix"]
        found = Response(sections, frame.lengths, frame.displacements(areas, inertias))
        found.end_forces = frame.end_forces(areas, inertias, found.displacements)
        found.stresses = frame.axial_forces(found.end_forces) / areas[:, None]
        found.moments = frame.largest_moments(found.end_forces)
        ratios = frame.stiffness_ratios(inertias)
        ga, gb = (ratios.take(end, axis=1) for end in frame.members.T)
        found.length_factors = np.where(frame.is_column, sway_length_factor(ga, gb), 1.0)
        if full:
            found.reactions = frame.reactions(found.end_forces)
        return found


def check_stable(equations: Equations, model: Model) -> Equations:
    if equations.size * equations.width > MAX_BAND:
        raise ValueError(
            f"The stiffness matrix has {equations.size:,} equations in a band {equations.width:,} "
            f"wide. The limit on their product is {MAX_BAND:,}."
        )
    loose = loose_nodes(equations, model.nodes, model.members, rigid_joints=model.is_frame)
    if loose.size:
        raise ValueError(
            f"This is a mechanism: {model.node_roll.listed(loose)} can move without straining "
            "any member. Add members or supports."
        )
    return equations
