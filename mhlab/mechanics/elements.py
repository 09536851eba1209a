"""Element matrices, as they stand in a textbook.

Each function takes one member or arrays of members; the matrix is always in the last two axes.

>>> bar_stiffness(modulus=200.0, area=3.0, start=[0, 0], end=[4, 0])[0, 0]  # EA/L
np.float64(150.0)
"""

import numpy as np
from numpy.typing import ArrayLike

COLLAPSED = 1e-9  # a member shorter than this share of the longest has no length


def member_axis(start: ArrayLike, end: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """A member's length, and its direction cosines from `start` to `end`."""
    span = np.subtract(end, start, dtype=float)
    length = np.sqrt(np.einsum("...i,...i", span, span))
    return length, span / length[..., None]


def is_column(start: ArrayLike, end: ArrayLike) -> np.ndarray:
    """Whether a member of a plane frame is steeper than 45 degrees. If not, it is a beam."""
    span = np.abs(np.subtract(end, start))
    return span[..., 1] > span[..., 0]


def bar_stiffness(
    modulus: ArrayLike, area: ArrayLike, start: ArrayLike, end: ArrayLike
) -> np.ndarray:
    """Stiffness of a pin-ended bar in global axes: 4 x 4 in the plane, 6 x 6 in space.

    With direction cosines c, the bar lengthens by b . u, where b = [-c, c]. So k = EA/L b b'.
    """
    length, cosines = member_axis(start, end)
    b = np.concatenate([-cosines, cosines], axis=-1)
    axial = np.multiply(modulus, area) / length
    return axial[..., None, None] * b[..., :, None] * b[..., None, :]


def bar_mass(mass: ArrayLike, dimensions: int, lumped: bool = False) -> np.ndarray:
    """Mass matrix of a bar whose whole mass (density x area x length) is `mass`.

    The consistent matrix follows from the same straight-line shape as the stiffness; the lumped
    one puts half of the mass at each end. Either applies along every axis.
    """
    ends = np.array([[1, 0], [0, 1]]) / 2 if lumped else np.array([[2, 1], [1, 2]]) / 6
    return np.multiply.outer(mass, np.kron(ends, np.eye(dimensions)))


def beam_stiffness(
    modulus: ArrayLike, area: ArrayLike, inertia: ArrayLike, length: ArrayLike
) -> np.ndarray:
    """Stiffness of an Euler-Bernoulli beam in its own axes, for [u1, v1, rz1, u2, v2, rz2]."""
    E, A, Ix, L = np.broadcast_arrays(modulus, area, inertia, length)
    a, b, c, d = E * A / L, 12 * E * Ix / L**3, 6 * E * Ix / L**2, 2 * E * Ix / L
    o = np.zeros_like(a)
    # fmt: off
    k = [[ a,  o,     o, -a,  o,     o],
         [ o,  b,     c,  o, -b,     c],
         [ o,  c, 2 * d,  o, -c,     d],
         [-a,  o,     o,  a,  o,     o],
         [ o, -b,    -c,  o,  b,    -c],
         [ o,  c,     d,  o, -c, 2 * d]]
    # fmt: on
    return np.moveaxis(np.array(k), (0, 1), (-2, -1))


def beam_rotation(start: ArrayLike, end: ArrayLike) -> np.ndarray:
    """The matrix T that turns a beam's end displacements from global axes into its own."""
    _, cosines = member_axis(start, end)
    c, s = cosines[..., 0], cosines[..., 1]
    o, i = np.zeros_like(c), np.ones_like(c)
    # fmt: off
    t = [[ c, s, o,  o, o, o],
         [-s, c, o,  o, o, o],
         [ o, o, i,  o, o, o],
         [ o, o, o,  c, s, o],
         [ o, o, o, -s, c, o],
         [ o, o, o,  o, o, i]]
    # fmt: on
    return np.moveaxis(np.array(t), (0, 1), (-2, -1))


def beam_joint_loads(along: ArrayLike, across: ArrayLike, length: ArrayLike) -> np.ndarray:
    """Joint loads, in the beam's own axes, that stand in for uniform loads along and across it."""
    p, w, L = np.broadcast_arrays(along, across, length)
    force, shear, moment = p * L / 2, w * L / 2, w * L**2 / 12
    return np.stack([force, shear, moment, force, shear, -moment], axis=-1)
