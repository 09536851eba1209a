"""Structural analysis beside OpenSeesPy and plain dense solves, per design in a population of 30.

Our side always includes every check.
A peer's side only analyses, and raises an error if its answer is not ours.

OpenSeesPy is not a dependency. Install it into an environment of its own and set OPENSEES_PYTHON
to that environment's interpreter.
"""

import json
import os
import subprocess
import time
from collections.abc import Callable
from functools import cache, partial
from itertools import product
from pathlib import Path

import numpy as np
from scipy.linalg import eigh
from timing import Case

from mhlab.mechanics import elements
from mhlab.problems.structures import STRUCTURES, Analysis, Structure, build_structure

POPULATION = 30
SOLVERS = ["BandSPD", "ProfileSPD", "SparseSYM"]  # OpenSees is timed with the quickest of these
STEEL = {"modulus": 210e9, "density": 7850, "yield_stress": 250e6}
SI = {"length": "m", "force": "N", "mass": "kg"}


def grid(cells: int) -> Structure:
    """A square double-layer grid like the helipad's, with 8 x cells² bars, held at its rim."""
    top = list(product(range(0, 2 * cells + 1, 2), repeat=2))
    bottom = list(product(range(1, 2 * cells, 2), repeat=2))
    number = {point: i for i, point in enumerate(top + bottom, 1)}
    members = [
        (number[x, y], number[x + dx, y + dy], group + 3 * (x % 2))
        for x, y in number
        for dx, dy, group in [(2, 0, 1), (0, 2, 2), (1, 1, 3), (1, -1, 3)]
        if (x + dx, y + dy) in number
    ]
    return build_structure(
        units=SI,
        material=STEEL,
        nodes=[(0.75 * x, 0.75 * y, -(x % 2)) for x, y in number],
        members=members,
        supports={number[point]: "xyz" for point in top if {0, 2 * cells} & set(point)},
        load_cases=[
            {"nodal": [{"nodes": [number[point] for point in top], "force": (0, 0, -5e3)}]}
        ],
        sizes=[{"table": "pipes.csv"}],
        limits={"asd": {}, "displacement": {"limit": 0.05}},
    )


@cache
def population(name: str) -> tuple[Structure, np.ndarray]:
    problem = grid(38) if name == "grid-11552" else STRUCTURES[name]()
    shape = (POPULATION, problem.dimension)
    return problem, np.random.default_rng(1).uniform(problem.lower, problem.upper, shape)


@cache
def answers(name: str) -> list[Analysis]:
    problem, positions = population(name)
    return [problem.analyse(design, modes=0) for design in problem.decode(positions)]


def per_design(work: Callable[[], object]) -> float:
    """Repeat a population's analysis for a fifth of a second."""
    start, repeats = time.process_time(), 0
    while (spent := time.process_time() - start) < 0.2:
        work()
        repeats += 1
    return spent / repeats / POPULATION


def ours(name: str) -> float:
    problem, positions = population(name)
    return per_design(lambda: problem.measure_positions(positions))


def agree(theirs: object, mine: np.ndarray) -> None:
    np.testing.assert_allclose(theirs, mine, rtol=0, atol=1e-7 * np.abs(mine).max())


def modulus(name: str) -> float:
    problem, _ = population(name)
    return problem.description.material.modulus * problem.units.stress_scale


def areas(found: Analysis) -> np.ndarray:
    return found.areas * found.units.section_scale**2


def opensees(name: str, repeats: int = 1, designs: int = POPULATION) -> float:
    found = answers(name)[:designs]
    last = found[-1]
    a_member_of_each_group = np.unique(last.groups, return_index=True)[1]
    job = {key: getattr(last, key).tolist() for key in ("nodes", "supports", "members", "groups")}
    job |= {"loads": last.loads.tolist(), "modulus": modulus(name), "systems": SOLVERS}
    job["designs"] = repeats * [areas(one)[a_member_of_each_group].tolist() for one in found]
    python = Path(os.environ["OPENSEES_PYTHON"])
    libraries = python.parent.parent.glob("lib/*/site-packages/openseespylinux/lib")
    output = subprocess.run(
        [python, Path(__file__).with_name("opensees_truss.py")],
        input=json.dumps(job),
        env=os.environ | {"LD_LIBRARY_PATH": os.pathsep.join(map(str, libraries))},
        capture_output=True,
        text=True,
        check=True,
    )
    result = json.loads(output.stdout)
    agree(result["forces"], last.forces)
    agree(result["displacements"], last.displacements)
    return result["seconds"]


def no_opensees() -> str | None:
    return None if os.environ.get("OPENSEES_PYTHON") else "OPENSEES_PYTHON is not set"


def dense_assembler(found: Analysis) -> Callable[[np.ndarray], np.ndarray]:
    """A function that adds member matrices into a dense matrix over the free freedoms."""
    free = ~found.supports.ravel()
    size = free.sum()
    equation = np.where(free, np.cumsum(free) - 1, size).reshape(found.supports.shape)
    ends = equation[found.members].reshape(len(found.members), -1)
    places = (ends[:, :, None] * (size + 1) + ends[:, None, :]).ravel()
    return lambda k: np.bincount(places, k.ravel()).reshape(size + 1, -1)[:size, :size]


def dense_frame(name: str) -> float:
    """Dense assembly from prepared member matrices, then `numpy.linalg.solve`."""
    found, E = answers(name), modulus(name)
    first, assemble = found[0], dense_assembler(found[0])
    T = elements.beam_rotation(*first.nodes[first.members.T])
    by_area = T.mT @ elements.beam_stiffness(E, 1, 0, first.lengths) @ T
    by_inertia = T.mT @ elements.beam_stiffness(E, 0, 1, first.lengths) @ T
    loads = first.loads[0].copy()  # the distributed loads are on level beams
    joint_loads = elements.beam_joint_loads(0, first.distributed[0], first.lengths)
    np.add.at(loads, first.members, joint_loads.reshape(-1, 2, 3))

    def solve(one: Analysis) -> np.ndarray:
        k = one.areas[:, None, None] * by_area + one.inertias[:, None, None] * by_inertia
        return np.linalg.solve(assemble(k), loads[~first.supports])

    agree(solve(first), first.displacements[0][~first.supports])
    return per_design(lambda: [solve(one) for one in found])


def dense_frequencies(name: str) -> float:
    """Dense assembly from prepared member matrices, then `scipy.linalg.eigh` without vectors."""
    found, density = answers(name), population(name)[0].description.material.density
    first, assemble = found[0], dense_assembler(found[0])
    stiffness = elements.bar_stiffness(modulus(name), 1.0, *first.nodes[first.members.T])
    mass = elements.bar_mass(density * first.lengths, 2)
    added = np.diag(np.repeat(first.masses, 2)[~first.supports.ravel()])

    def solve(one: Analysis) -> np.ndarray:
        a = areas(one)[:, None, None]
        squares = eigh(assemble(a * stiffness), assemble(a * mass) + added, eigvals_only=True)
        return np.sqrt(squares[:3]) / (2 * np.pi)

    agree(solve(first), first.frequencies)
    return per_design(lambda: [solve(one) for one in found])


def beside_opensees(work: str, name: str, target: float, **effort: int) -> Case:
    theirs = partial(opensees, name, **effort)
    return Case(work, "OpenSeesPy, in place", target, partial(ours, name), theirs, no_opensees)


def beside_dense(work: str, peer: str, name: str, target: float, theirs: Callable) -> Case:
    return Case(work, peer, target, partial(ours, name), partial(theirs, name))


CASES = [
    beside_opensees("72-bar truss", "truss-72-discrete-case1", 3.0, repeats=20),
    beside_opensees("1104-bar truss", "helipad-1104", 7.0),
    beside_dense("24-storey frame", "dense solve", "frame-24-story", 8.0, dense_frame),
    beside_dense(
        "200-bar frequencies", "dense eigh", "truss-200-frequency", 2.0, dense_frequencies
    ),
    beside_opensees("11,552-bar grid", "grid-11552", 1.0, designs=2),
]
