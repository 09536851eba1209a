"""Test functions of a fixed dimension. Each takes an (n, d) array, a point per row.

F14 to F23 are the numbers in Yao, Liu and Lin (1999). The rest follow Jamil and Yang (2013).
"""

import numpy as np
from numpy import cos, exp, pi, sin

FOXHOLES = np.array([(a1, a2) for a2 in range(-32, 33, 16) for a1 in range(-32, 33, 16)], float)

KOWALIK_A = np.array([1957, 1947, 1735, 1600, 844, 627, 456, 342, 323, 235, 246]) / 1e4
KOWALIK_B = 1 / np.array([0.25, 0.5, 1, 2, 4, 6, 8, 10, 12, 14, 16])

HARTMANN_C = np.array([1, 1.2, 3, 3.2])
HARTMANN_3_A = np.array([(3, 10, 30), (0.1, 10, 35), (3, 10, 30), (0.1, 10, 35)])
HARTMANN_3_P = np.array(
    [
        (0.3689, 0.1170, 0.2673),
        (0.4699, 0.4387, 0.7470),
        (0.1091, 0.8732, 0.5547),
        (0.03815, 0.5743, 0.8828),
    ]
)
HARTMANN_6_A = np.array(
    [
        (10, 3, 17, 3.5, 1.7, 8),
        (0.05, 10, 17, 0.1, 8, 14),
        (3, 3.5, 1.7, 10, 17, 8),
        (17, 8, 0.05, 10, 0.1, 14),
    ]
)
HARTMANN_6_P = np.array(
    [
        (0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886),
        (0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991),
        (0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.6650),
        (0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381),
    ]
)

SHEKEL_A = np.array(
    [
        *[(a, a, a, a) for a in (4, 1, 8, 6)],
        *[(3, 7, 3, 7), (2, 9, 2, 9), (5, 5, 3, 3), (8, 1, 8, 1), (6, 2, 6, 2), (7, 3.6, 7, 3.6)],
    ]
)
SHEKEL_C = np.array([0.1, 0.2, 0.2, 0.4, 0.4, 0.6, 0.3, 0.7, 0.5, 0.5])


def foxholes(x: np.ndarray) -> np.ndarray:
    """F14: a plateau with 25 holes of different depths."""
    gap = x[:, None] - FOXHOLES
    cube = gap * gap * gap
    return 1 / (0.002 + (1 / (np.arange(1, 26) + np.vecdot(cube, cube))).sum(axis=1))


def kowalik(x: np.ndarray) -> np.ndarray:
    """F15: fitting four constants to eleven measurements of an enzyme reaction."""
    x1, x2, x3, x4 = x.T[:, :, None]
    b = KOWALIK_B
    with np.errstate(divide="ignore", invalid="ignore"):  # the box holds poles
        misfit = KOWALIK_A - x1 * (b * b + b * x2) / (b * b + b * x3 + x4)
    return (misfit**2).sum(axis=1)


def six_hump_camel(x: np.ndarray) -> np.ndarray:
    """F16: six minima, two of them global."""
    x1, x2 = x.T
    return (4 - 2.1 * x1**2 + (x1**2) ** 2 / 3) * x1**2 + x1 * x2 + 4 * (x2**2 - 1) * x2**2


def branin(x: np.ndarray) -> np.ndarray:
    """F17: three equal minima along one curved valley."""
    x1, x2 = x.T
    valley = x2 - 5.1 * x1**2 / (4 * pi**2) + 5 * x1 / pi - 6
    return valley**2 + 10 * (1 - 1 / (8 * pi)) * cos(x1) + 10


def goldstein_price(x: np.ndarray) -> np.ndarray:
    """F18: four minima, with values that span six orders of magnitude around them."""
    x1, x2 = x.T
    first = 19 - 14 * x1 + 3 * x1**2 - 14 * x2 + 6 * x1 * x2 + 3 * x2**2
    second = 18 - 32 * x1 + 12 * x1**2 + 48 * x2 - 36 * x1 * x2 + 27 * x2**2
    return (1 + (x1 + x2 + 1) ** 2 * first) * (30 + (2 * x1 - 3 * x2) ** 2 * second)


def _hartmann(x: np.ndarray, a: np.ndarray, p: np.ndarray) -> np.ndarray:
    return -np.vecdot(exp(-np.vecdot((x[:, None] - p) ** 2, a)), HARTMANN_C)


def hartmann_3(x: np.ndarray) -> np.ndarray:
    """F19: four overlapping bell-shaped hollows in three dimensions."""
    return _hartmann(x, HARTMANN_3_A, HARTMANN_3_P)


def hartmann_6(x: np.ndarray) -> np.ndarray:
    """F20: four overlapping bell-shaped hollows in six dimensions."""
    return _hartmann(x, HARTMANN_6_A, HARTMANN_6_P)


def _shekel(x: np.ndarray, pits: int) -> np.ndarray:
    gap = x[:, None] - SHEKEL_A[:pits]
    return -(1 / (np.vecdot(gap, gap) + SHEKEL_C[:pits])).sum(axis=1)


def shekel_5(x: np.ndarray) -> np.ndarray:
    """F21: five narrow pits in a plain."""
    return _shekel(x, 5)


def shekel_7(x: np.ndarray) -> np.ndarray:
    """F22: seven narrow pits in a plain."""
    return _shekel(x, 7)


def shekel_10(x: np.ndarray) -> np.ndarray:
    """F23: ten narrow pits in a plain."""
    return _shekel(x, 10)


def easom(x: np.ndarray) -> np.ndarray:
    """One small hole in a wide, flat plain."""
    x1, x2 = x.T
    return -cos(x1) * cos(x2) * exp(-((x1 - pi) ** 2) - (x2 - pi) ** 2)


def shubert(x: np.ndarray) -> np.ndarray:
    """A repeating pattern of peaks and pits, with several global minima."""
    i = np.arange(1.0, 6)
    return np.vecdot(cos((i + 1) * x[:, :, None] + i), i).prod(axis=1)


def bird(x: np.ndarray) -> np.ndarray:
    """Hills and hollows along a diagonal valley, with two global minima."""
    x1, x2 = x.T
    return sin(x1) * exp((1 - cos(x2)) ** 2) + cos(x2) * exp((1 - sin(x1)) ** 2) + (x1 - x2) ** 2


def mccormick(x: np.ndarray) -> np.ndarray:
    """A gently waving, tilted valley."""
    x1, x2 = x.T
    return sin(x1 + x2) + (x1 - x2) ** 2 - 1.5 * x1 + 2.5 * x2 + 1


def miele_cantrell(x: np.ndarray) -> np.ndarray:
    """High powers make it very flat near its minimum, which lies on the bounds."""
    x1, x2, x3, x4 = x.T
    return (exp(-x1) - x2) ** 4 + 100 * (x2 - x3) ** 6 + np.tan(x3 - x4) ** 4 + x1**8
