"""Natural frequencies and mode shapes: K phi = omega^2 M phi.

We solve M phi = (1 / omega^2) K phi instead. The lowest modes then have the largest eigenvalues,
which come out first and most accurately, and only those are computed.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import lapack

from .equations import Equations

DENSE_UP_TO = 128  # equations; beyond this, Lanczos iteration on the band is quicker
RESIDUAL = 1e-6  # of a converged mode; the error in its frequency is about the square of this
CHECKPOINTS = (8, 10, 13, 17, 22, 30, 45, 70, 100)  # Lanczos steps after which to test for that

Modes = tuple[np.ndarray, np.ndarray]  # eigenvalues (designs, count), vectors (designs, count, n)


def natural_modes(
    equations: Equations, stiffness: np.ndarray, mass: np.ndarray, count: int, shapes: bool = False
) -> tuple[np.ndarray, np.ndarray | None]:
    """The lowest `count` frequencies in hertz, (designs, count), from the entries of K and M.

    With `shapes`, also the mode shapes (designs, count, nodes, axes), each with a largest
    component of +1. A design whose K is singular gets NaN.
    """
    if equations.size <= max(DENSE_UP_TO, 20 * count):
        values, vectors = _dense_modes(equations, stiffness, mass, count, shapes)
    else:
        batches = equations.batches(len(stiffness))
        parts = [_banded_modes(equations, stiffness[b], mass[b], count) for b in batches]
        values, vectors = _joined(parts)
    frequencies = 1 / (2 * np.pi * np.sqrt(np.where(values > 0, values, np.nan)))
    if not shapes:
        return frequencies, None
    largest = np.take_along_axis(vectors, np.abs(vectors).argmax(axis=-1, keepdims=True), axis=-1)
    return frequencies, equations.at_nodes(vectors / largest)


def _unsolved(designs: int, count: int, size: int) -> Modes:
    return np.full((designs, count), np.nan), np.full((designs, count, size), np.nan)


def _joined(parts: list[Modes]) -> Modes:
    return np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])


def _dense_modes(
    equations: Equations, stiffness: np.ndarray, mass: np.ndarray, count: int, shapes: bool
) -> Modes:
    size, lower = equations.size, (equations.rows, equations.columns)
    values, vectors = _unsolved(len(stiffness), count, size)
    wanted = {"jobz": "V" if shapes else "N", "range": "I", "il": size - count + 1, "iu": size}
    K, M = np.zeros((size, size), order="F"), np.zeros((size, size), order="F")
    for i in np.flatnonzero(np.isfinite(stiffness).all(axis=1)):
        K[lower], M[lower] = stiffness[i], mass[i]  # LAPACK reads the lower triangle only
        rising, columns, _, _, failed = lapack.dsygvx(M, K, **wanted)
        if not failed:
            values[i] = rising[:count][::-1]
            if shapes:
                vectors[i] = columns.T[::-1]
    return values, vectors


def _banded_modes(
    equations: Equations, stiffness: np.ndarray, mass: np.ndarray, count: int
) -> Modes:
    """With K = L L', the modes are phi = inv(L') y, for eigenvectors y of inv(L) M inv(L')."""
    designs, size = len(stiffness), equations.size
    factor, failed = lapack.dpbtrf(equations.band(stiffness), lower=1, overwrite_ab=1)
    if failed or not np.isfinite(factor[0]).all():
        if designs == 1:
            return _unsolved(1, count, size)
        pairs = zip(stiffness, mass, strict=True)
        return _joined([_banded_modes(equations, k[None], m[None], count) for k, m in pairs])
    M = equations.matrix(mass)

    def end_to_end(vectors: np.ndarray) -> np.ndarray:
        return vectors.swapaxes(0, 1).reshape(count, -1).T

    def by_design(columns: np.ndarray) -> np.ndarray:
        return columns.T.reshape(count, designs, size).swapaxes(0, 1)

    def divide(columns: np.ndarray, transposed: bool) -> np.ndarray:
        return lapack.dtbtrs(factor, columns, uplo="L", trans="T" if transposed else "N")[0]

    def multiply(y: np.ndarray) -> np.ndarray:
        return by_design(divide(M @ divide(end_to_end(y), True), False))

    values, y = _lanczos(multiply, designs, count, size)
    return values, by_design(divide(end_to_end(y), True))


def _lanczos(
    multiply: Callable[[np.ndarray], np.ndarray], designs: int, count: int, size: int
) -> Modes:
    """The largest eigenvalues of each design's symmetric matrix, by block Lanczos iteration.

    Multiplying a block of vectors again and again builds a small basis that holds the wanted
    eigenvectors. The block has `count` vectors because symmetric structures have equal
    frequencies, of which a single vector would find only one.
    """
    start = np.random.default_rng(0).standard_normal((count, size))
    block = np.broadcast_to(start, (designs, count, size))
    basis = products = np.empty((designs, 0, size))
    for steps in CHECKPOINTS:
        done, wanted = basis.shape[1], min(steps, size // count) * count
        longer = np.empty((2, designs, wanted, size))
        longer[:, :, :done] = basis, products
        basis, products = longer
        for first in range(done, wanted, count):
            for j in range(first, first + count):
                basis[:, j] = _orthonormal(block[:, j - first, None], basis[:, :j])
            block = products[:, first : first + count] = multiply(basis[:, first : first + count])

        # Rayleigh-Ritz: the best eigenvectors that the basis holds, and how far off they are.
        rising, mixes = np.linalg.eigh(basis @ products.mT)
        values, mixes = rising[:, ::-1][:, :count], mixes.mT[:, ::-1][:, :count]
        vectors = mixes @ basis
        if np.linalg.norm(mixes @ products / values[..., None] - vectors, axis=-1).max() < RESIDUAL:
            break
    return values, vectors


def _orthonormal(vector: np.ndarray, basis: np.ndarray) -> np.ndarray:
    """Gram-Schmidt for one row vector per design; twice, since once leaves rounding behind."""
    for _ in range(2):
        vector = vector - (vector @ basis.mT) @ basis
    return (vector / np.sqrt(vector @ vector.mT))[:, 0]
