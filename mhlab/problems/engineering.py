"""Three small design problems, from Shahrouzi and Salehi (2021), with its misprints corrected.

Each function takes an (n, d) array, a design per row. A design is feasible where every g <= 0.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy import pi

from ..core.problem import Problem, frozen
from ..core.variables import Real


def spring_weight(x: np.ndarray) -> np.ndarray:
    """The wire's volume over π²/4, with two inactive coils; the weight is in proportion."""
    wire, coil, turns = x.T
    return (turns + 2) * coil * wire**2


def spring_limits(x: np.ndarray) -> np.ndarray:
    wire, coil, turns = x.T
    bore = np.where(coil == wire, 1e-12, coil - wire)  # never divide by zero
    deflection = 1 - coil**3 * turns / (71785 * wire**4)
    shear = (4 * coil - wire) * coil / (12566 * wire**3 * bore) + 1 / (5108 * wire**2) - 1
    surge = 1 - 140.45 * wire / (coil**2 * turns)
    diameter = (wire + coil) / 1.5 - 1
    return np.column_stack([deflection, shear, surge, diameter])


def spring() -> Problem:
    """The lightest coil spring that deflects enough, and neither yields nor surges."""
    return Problem(
        spring_weight,
        [
            Real(0.05, 2, "wire diameter", "in"),
            Real(0.25, 1.3, "coil diameter", "in"),
            Real(2, 15, "active coils"),
        ],
        spring_limits,
        vectorized=True,
        positive=True,
        optimum=0.01266523279,
        optimum_designs=[frozen([0.051689061084, 0.35671773982, 11.28896575])],
        name="spring",
        title="Coil spring",
        objective_name="Weight index",
        unit="in³",
        constraint_names=["deflection", "shear stress", "surge frequency", "outer diameter"],
    )


def vessel_cost(x: np.ndarray, as_published: bool = False) -> np.ndarray:
    """The material of the shell and of the heads, then the welds along and round the shell."""
    shell, head, radius, length = x.T
    material = 0.6224 * shell * radius * length + 1.7781 * head * radius**2
    return material + shell**2 * (3.1661 * length + 19.84 * (length if as_published else radius))


def vessel_limits(x: np.ndarray) -> np.ndarray:
    shell, head, radius, length = x.T
    volume = pi * radius**2 * (length + 4 * radius / 3)
    demands = [0.0193 * radius / shell, 0.00954 * radius / head, 1_296_000 / volume]
    return np.column_stack(demands) - 1


VESSEL_NOTE = (
    "This is the problem that gives the costs in Table 9 of Shahrouzi and Salehi (2021): the last "
    "term has the length in place of the radius, and heads are at least 0.625 in thick. "
    "Its costs cannot be compared with those of the standard problem."
)


def pressure_vessel(as_published: bool = False) -> Problem:
    """The cheapest cylinder with hemispherical heads that holds 750 ft³ of compressed air."""
    if not isinstance(as_published, bool):
        raise TypeError(f"as_published must be True or False, not {as_published!r}.")
    optimum, design = (
        (5603.511723, [1.2588469894, 0.625, 65.225232614, 10.0])
        if as_published
        else (5885.332774, [0.77816864137, 0.38464916263, 40.319618724, 200.0])
    )
    return Problem(
        partial(vessel_cost, as_published=as_published),
        [
            Real(0.0625, 6.1875, "shell thickness", "in"),
            Real(0.625 if as_published else 0.0625, 6.1875, "head thickness", "in"),
            Real(10, 200, "inner radius", "in"),
            Real(10, 200, "shell length", "in"),
        ],
        vessel_limits,
        vectorized=True,
        positive=True,
        optimum=optimum,
        optimum_designs=[frozen(design)],
        name="pressure-vessel",
        title="Pressure vessel, as published" if as_published else "Pressure vessel",
        objective_name="Cost",
        unit="dollars",
        constraint_names=["shell stress", "head stress", "volume"],
        notes=[VESSEL_NOTE] if as_published else [],
    )


def beam_section(x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The area, and the second moments of area about the strong and the weak axis."""
    height, width, web, flange = x.T
    clear = height - 2 * flange
    strong = (width * height**3 - (width - web) * clear**3) / 12
    weak = (2 * flange * width**3 + clear * web**3) / 12
    return 2 * width * flange + web * clear, strong, weak


def beam_deflection(x: np.ndarray) -> np.ndarray:
    """P L³ / (48 E I), with P = 600 kN, L = 200 cm and E = 20,000 kN/cm²."""
    return 5000 / beam_section(x)[1]


def beam_limits(x: np.ndarray) -> np.ndarray:
    """At most 300 cm² of steel, and 6 kN/cm² under moments of 30,000 and 2,500 kN cm."""
    area, strong, weak = beam_section(x)
    stress = 30_000 * x[:, 0] / (2 * strong) + 2500 * x[:, 1] / (2 * weak)
    return np.column_stack([area / 300, stress / 6]) - 1


def i_beam() -> Problem:
    """The stiffest I-section for a simply supported beam that bends about both axes."""
    return Problem(
        beam_deflection,
        [
            Real(10, 80, "height", "cm"),
            Real(10, 50, "flange width", "cm"),
            Real(0.9, 5, "web thickness", "cm"),
            Real(0.9, 5, "flange thickness", "cm"),
        ],
        beam_limits,
        vectorized=True,
        positive=True,
        optimum=0.01307411891,
        optimum_designs=[frozen([80.0, 50.0, 0.9, 2.3217922607])],
        name="i-beam",
        title="I-beam",
        objective_name="Deflection",
        unit="cm",
        constraint_names=["area", "bending stress"],
    )


DESIGNS: dict[str, Callable[..., Problem]] = {
    "spring": spring,
    "pressure-vessel": pressure_vessel,
    "i-beam": i_beam,
}
