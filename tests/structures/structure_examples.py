"""Small structures that several test files share."""

import numpy as np

from mhlab.problems.structures import build_structure

SI = {"length": "m", "force": "N", "mass": "kg"}
STEEL = {"modulus": 2e11, "density": 7850, "yield_stress": 2.5e8}


def truss(nodes, pairs, supports, **entries):
    """A steel truss in SI units, with a continuous area for each bar."""
    members = [(first, second, i) for i, (first, second) in enumerate(pairs, 1)]
    usual = {"units": SI, "material": STEEL, "sizes": [{"bounds": (1e-4, 1e-2)}]}
    return build_structure(nodes=nodes, members=members, supports=supports, **usual | entries)


def frame(nodes, pairs, supports, **entries):
    """The same with rigid joints and W shapes."""
    return truss(nodes, pairs, supports, kind="frame", sizes=[{"table": "w-shapes.csv"}], **entries)


def case(forces):
    """A load case from {node: force}."""
    return {"nodal": [{"nodes": [node], "force": force} for node, force in forces.items()]}


def girder(panels):
    """The nodes and bars of a plane lattice girder, one unit deep."""
    nodes = [(x, y) for x in range(panels + 1) for y in (0, 1)]
    steps = [(0, 2), (1, 3), (2, 3), (0, 3)]
    return nodes, [(1, 2)] + [(i + a, i + b) for i in range(1, 2 * panels, 2) for a, b in steps]


def turned(points, degrees):
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.array(points) @ [[c, s], [-s, c]]
