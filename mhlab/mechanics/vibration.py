"""Natural frequencies and mode shapes: K phi = omega^2 M phi.

We solve M phi = (1 / omega^2) K phi instead. The lowest modes then have the largest eigenvalues,
which come out most accurately, and only those are computed.
"""

import numpy as np
from scipy.linalg import lapack
from scipy.sparse.linalg import LinearOperator, eigsh

from .equations import Equations

DENSE_UP_TO = 500  # equations; beyond this, Lanczos iteration on the sparse matrices is quicker
SPARE_MODES = 4  # Lanczos looks a little further, so as not to miss one of several equal modes


def natural_modes(
    equations: Equations, stiffness: np.ndarray, mass: np.ndarray, count: int, shapes: bool = False
) -> tuple[np.ndarray, np.ndarray | None]:
    """The lowest `count` frequencies in hertz, (designs, count), from the entries of K and M.

    With `shapes`, also the mode shapes (designs, count, nodes, axes), each with a largest
    component of +1. A design whose K is singular gets NaN.
    """
    small = equations.size <= max(DENSE_UP_TO, 2 * (count + SPARE_MODES))
    solve = _dense_modes if small else _sparse_modes
    values = np.full((len(stiffness), count), np.nan)
    vectors = np.full((len(stiffness), count, equations.size), np.nan) if shapes else None
    for i in np.flatnonzero(np.isfinite(stiffness).all(axis=1)):
        found = solve(equations, stiffness[i], mass[i], count, shapes)
        if found is not None:
            values[i] = found[0][::-1]
            if vectors is not None:
                vectors[i] = found[1].T[::-1]
    frequencies = 1 / (2 * np.pi * np.sqrt(values))
    if vectors is None:
        return frequencies, None
    largest = np.take_along_axis(vectors, np.abs(vectors).argmax(axis=-1, keepdims=True), axis=-1)
    return frequencies, equations.at_nodes(vectors / largest)


def _dense_modes(
    equations: Equations, stiffness: np.ndarray, mass: np.ndarray, count: int, shapes: bool
) -> tuple[np.ndarray, np.ndarray] | None:
    size = equations.size
    K, M = np.zeros((size, size), order="F"), np.zeros((size, size), order="F")
    K[equations.rows, equations.columns] = stiffness  # LAPACK reads the lower triangle only
    M[equations.rows, equations.columns] = mass
    wanted = {"jobz": "V" if shapes else "N", "range": "I", "il": size - count + 1, "iu": size}
    values, vectors, _, _, failed = lapack.dsygvx(M, K, overwrite_a=1, overwrite_b=1, **wanted)
    return None if failed else (values[:count], vectors)


def _sparse_modes(
    equations: Equations, stiffness: np.ndarray, mass: np.ndarray, count: int, shapes: bool
) -> tuple[np.ndarray, np.ndarray] | None:
    factor, failed = lapack.dpbtrf(equations.band(stiffness[None]), lower=1)
    if failed:
        return None
    size = equations.size
    flexibility = LinearOperator(
        (size, size), lambda force: lapack.dpbtrs(factor, force, lower=1)[0], dtype=float
    )
    start = np.random.default_rng(0).standard_normal(size)
    K, M = equations.matrix(stiffness), equations.matrix(mass)
    squares, vectors = eigsh(K, count + SPARE_MODES, M, sigma=0, OPinv=flexibility, v0=start)
    lowest = np.argsort(squares)[:count][::-1]
    return 1 / squares[lowest], vectors[:, lowest]
