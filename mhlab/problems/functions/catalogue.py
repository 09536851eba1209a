"""The bounds and the known minima of the test functions."""

from math import pi

from . import fixed, scalable
from .benchmark import Benchmark

# F1 to F23 of Yao, Liu and Lin (1999), in that order.
CLASSIC = (
    Benchmark(scalable.sphere, "Sphere", (-100, 100)),
    Benchmark(scalable.schwefel_2_22, "Schwefel 2.22", (-10, 10)),
    Benchmark(scalable.schwefel_1_2, "Schwefel 1.2", (-100, 100)),
    Benchmark(scalable.schwefel_2_21, "Schwefel 2.21", (-100, 100)),
    Benchmark(scalable.rosenbrock, "Rosenbrock", (-30, 30), 1, least_dimension=2),
    Benchmark(scalable.step, "Step", (-100, 100)),
    Benchmark(scalable.quartic, "Noisy quartic", (-1.28, 1.28), noisy=True),
    Benchmark(scalable.schwefel, "Schwefel", (-500, 500), 420.968746359982, None, confined=True),
    Benchmark(scalable.rastrigin, "Rastrigin", (-5.12, 5.12)),
    Benchmark(scalable.ackley, "Ackley", (-32, 32)),
    Benchmark(scalable.griewank, "Griewank", (-600, 600)),
    Benchmark(scalable.penalised_1, "Penalised 1", (-50, 50), -1),
    Benchmark(scalable.penalised_2, "Penalised 2", (-50, 50), 1),
    Benchmark(
        fixed.foxholes, "Shekel's foxholes", (-65.536, 65.536),
        [(-31.978335, -31.978335)], 0.99800383779445,
    ),
    Benchmark(
        fixed.kowalik, "Kowalik", (-5, 5),
        [(0.192833, 0.190836, 0.123117, 0.135766)], 3.07485987806e-4,
    ),
    Benchmark(
        fixed.six_hump_camel, "Six-hump camel", (-5, 5),
        [(0.089842, -0.712656), (-0.089842, 0.712656)], -1.03162845348988,
    ),
    Benchmark(
        fixed.branin, "Branin", [(-5, 10), (0, 15)],
        [(pi, 2.275), (-pi, 12.275), (3 * pi, 2.475)], 0.397887357729738,
    ),
    Benchmark(fixed.goldstein_price, "Goldstein-Price", (-2, 2), [(0, -1)], 3.0),
    Benchmark(
        fixed.hartmann_3, "Hartmann 3", (0, 1),
        [(0.114614, 0.555649, 0.852547)], -3.86278214782076,
    ),
    Benchmark(
        fixed.hartmann_6, "Hartmann 6", (0, 1),
        [(0.201690, 0.150011, 0.476874, 0.275332, 0.311652, 0.657301)], -3.32236801141551,
    ),
    Benchmark(
        fixed.shekel_5, "Shekel 5", (0, 10),
        [(4.000037, 4.000133, 4.000037, 4.000133)], -10.1531996790582,
    ),
    Benchmark(
        fixed.shekel_7, "Shekel 7", (0, 10),
        [(4.000573, 4.000689, 3.999490, 3.999606)], -10.4029405668187,
    ),
    Benchmark(
        fixed.shekel_10, "Shekel 10", (0, 10),
        [(4.000747, 4.000593, 3.999663, 3.999510)], -10.536409816692,
    ),
)  # fmt: skip

# The SPO paper's form of F6, and the functions that Shahrouzi and Salehi (2021) add.
FURTHER = (
    Benchmark(scalable.smooth_step, "Smooth step", (-100, 100), -0.5),
    Benchmark(
        scalable.dixon_price, "Dixon-Price", (-10, 10), scalable.dixon_price_minimiser, dimension=5
    ),
    Benchmark(scalable.chung_reynolds, "Chung-Reynolds", (-100, 100), dimension=5),
    Benchmark(scalable.quintic, "Quintic", (-10, 10), scalable.quintic_minimisers, dimension=5),
    Benchmark(scalable.schumer_steiglitz, "Schumer-Steiglitz", (-10, 10), dimension=5),
    Benchmark(
        scalable.michalewicz, "Michalewicz", (0, pi),
        scalable.michalewicz_minimiser, None, confined=True,
    ),
    Benchmark(scalable.csendes, "Csendes", (-1, 1)),
    Benchmark(scalable.salomon, "Salomon", (-100, 100)),
    Benchmark(fixed.easom, "Easom", (-100, 100), [(pi, pi)], -1.0),
    Benchmark(
        fixed.shubert, "Shubert", (-5.12, 5.12),
        [(-0.800321, -1.425128), (-1.425128, -0.800321),
         (-0.800321, 4.858057), (4.858057, -0.800321)], -186.730908831024,
    ),
    Benchmark(
        fixed.bird, "Bird", (-2 * pi, 2 * pi),
        [(-1.582142, -3.130247), (4.701043, 3.152939)], -106.764536749265,
    ),
    Benchmark(
        fixed.mccormick, "McCormick", [(-1.5, 4), (-3, 3)],
        [(-0.547198, -1.547198)], -1.91322295498104, confined=True,
    ),
    Benchmark(fixed.miele_cantrell, "Miele-Cantrell", (-1, 1), [(0, 1, 1, 1)]),
)  # fmt: skip
