"""The random data of a CEC 2015 function: read from the organisers' files, or generated."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.random import RandomState  # its stream is the same in every version of NumPy

from .cec import read_frames, read_numbers


class Instance(NamedTuple):
    """Per component: its optimum, its matrix, a hybrid's order of coordinates, and its bias."""

    shifts: np.ndarray
    matrices: np.ndarray
    orders: np.ndarray
    biases: np.ndarray


def read(folder: Path, number: int, d: int, count: int, hybrid: bool) -> Instance:
    shifts, matrices = read_frames(folder, number, d, count)
    orders, biases = np.tile(np.arange(d), (count, 1)), np.zeros(1)
    if hybrid:
        path = folder / f"shuffle_data_{number}_D{d}.txt"
        shuffled = read_numbers(path, count, d, width=d) - 1
        if (np.sort(shuffled) != orders).any():
            raise ValueError(f"{path} does not hold permutations of 1 to {d}.")
        orders = shuffled.astype(int)
    if count > 1:
        biases = read_numbers(folder / f"bias_{number}.txt", count, 1, width=1).ravel()
    return Instance(shifts, matrices, orders, biases)


def generate(seed: list[int], blocks: list[tuple[int, int]], biases: list[float]) -> Instance:
    """An instance drawn by the organisers' recipe."""
    rng, count, d = RandomState(seed), len(biases), sum(size for size, _ in blocks)
    # The optima lie within ±80, and in each coordinate no two share a tenth of that range.
    strips = np.transpose([rng.permutation(10)[:count] for _ in range(d)])
    shifts = -80 + 16 * (strips + rng.random_sample((count, d)))
    deals = [rng.permutation(d) for _ in range(count)]
    matrices = [block_diagonal(rng, blocks, d)[np.ix_(deal, deal)] for deal in deals]
    return Instance(shifts, np.array(matrices), np.argsort(deals), np.array(biases, float))


def block_diagonal(rng: RandomState, blocks: list[tuple[int, int]], d: int) -> np.ndarray:
    """Each block turns, stretches by factors from 1 to its condition number, and turns again."""
    matrix, end = np.eye(d), 0
    for size, condition in blocks:
        start, end = end, end + size
        if size > 1:
            t = rng.random_sample(size)
            stretch = np.diag(condition ** ((t - t.min()) / np.ptp(t)))
            matrix[start:end, start:end] = orthogonal(rng, size) @ stretch @ orthogonal(rng, size)
    return matrix


def orthogonal(rng: RandomState, size: int) -> np.ndarray:
    q, r = np.linalg.qr(rng.standard_normal((size, size)))
    return q * np.sign(np.diag(r))
