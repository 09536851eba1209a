"""Paint problems. A paint is an sRGB colour; its cost is how different it looks from a target."""

import re
from typing import Any

import numpy as np

from ..core.checks import look_up
from ..core.problem import Problem
from ..core.variables import Real

CHANNELS = ("red", "green", "blue")
# Linear sRGB to CIE XYZ (IEC 61966-2-1). Its rows add up to the D65 white.
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])

PAINTS = {"s": "#8ecae6", "y": "#ffb703", "w": "#fdfcf7", "r": "#c1121f", "b": "#1d5c8c",
          "t": "#d8453e", "g": "#4c956c", "k": "#3d2b1f"}  # fmt: skip
PICTURES = {
    "sailing boat": ("ssswsy", "sswwss", "swwwss", "ssskss", "brrrrb", "bbbbbb"),
    "tulip": ("ststs", "sttts", "ssgss", "sgggs", "kkkkk"),
    "sunset": ("tyt", "byb", "bbb"),
}


def read_colour(colour: Any) -> np.ndarray:
    """(red, green, blue) from 0 to 255, from three such numbers or from "#rrggbb"."""
    if isinstance(colour, str):
        digits = colour.strip().removeprefix("#")
        if re.fullmatch("[0-9a-fA-F]{3}", digits):
            digits = "".join(2 * digit for digit in digits)
        if re.fullmatch("[0-9a-fA-F]{6}", digits):
            return np.array(list(bytes.fromhex(digits)), dtype=float)
    elif np.shape(colour) == (3,) and np.asarray(colour).dtype.kind in "fiu":
        rgb = np.array(colour, dtype=float)
        if ((rgb >= 0) & (rgb <= 255)).all():
            return rgb
    raise ValueError(f'A colour is "#rrggbb" or three numbers from 0 to 255, not {colour!r}.')


def to_lab(rgb: np.ndarray) -> np.ndarray:
    """CIELAB coordinates, in which equal distances look about equally different."""
    c = rgb / 255
    linear = np.where(c <= 0.04045, c / 12.92, ((np.abs(c) + 0.055) / 1.055) ** 2.4)
    t = linear @ TO_XYZ.T / TO_XYZ.sum(axis=1)
    f = np.where(t > (6 / 29) ** 3, np.cbrt(t), t / (3 * (6 / 29) ** 2) + 4 / 29)
    fx, fy, fz = np.moveaxis(f, -1, 0)
    return np.stack([116 * fy - 16, 500 * (fx - fy), 200 * (fy - fz)], axis=-1)


class Painting(Problem):
    """Match a (rows, columns, 3) picture. The cost is the tiles' mean distance, CIE76 ΔE."""

    def __init__(self, target: np.ndarray, name: str, title: str) -> None:
        self.target = target
        self._lab = to_lab(target.reshape(-1, 3))
        tiles = [""] if len(self._lab) == 1 else [f" {k + 1}" for k in range(len(self._lab))]
        super().__init__(
            self.distance,
            [Real(0, 255, channel + tile) for tile in tiles for channel in CHANNELS],
            vectorized=True,
            optimum=0.0,
            optimum_designs=[target.ravel()],
            name=name,
            title=title,
            objective_name="Colour distance",
            unit="ΔE",
        )

    def distance(self, designs: np.ndarray) -> np.ndarray:
        lab = to_lab(designs.reshape(len(designs), -1, 3))
        return np.linalg.norm(lab - self._lab, axis=-1).mean(axis=1)


def colour_match(target: Any = "#e07a3f") -> Painting:
    """Mix one paint to match a target colour."""
    return Painting(read_colour(target).reshape(1, 1, 3), "colour-match", "Match a colour")


def picture(target: Any = "sailing boat") -> Painting:
    """Paint a picture: a name in `PICTURES`, or rows of colours. A tile is three variables."""
    if isinstance(target, str):
        target = [[PAINTS[tile] for tile in row] for row in look_up(target, PICTURES, "picture")]
    rows = [[read_colour(tile) for tile in row] for row in target]
    if len({len(row) for row in rows}) != 1 or not rows[0]:
        raise ValueError("A picture needs at least one tile, and rows of equal length.")
    return Painting(np.array(rows), "picture", "Paint a picture")
