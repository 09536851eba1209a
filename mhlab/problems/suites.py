"""Each paper's test problems as a named list, with the paper's dimensions and bounds."""

from collections.abc import Mapping
from typing import Any

from ..core.checks import ReadOnly
from .functions.catalogue import CLASSIC

Entry = str | tuple[str, dict[str, Any]]  # a problem's name, with any options for `load`

_CLASSIC = tuple(benchmark.name for benchmark in CLASSIC)
_FRAMES = ("frame-15-story", "frame-24-story")

SUITES: Mapping[str, tuple[Entry, ...]] = ReadOnly(
    {
        # Yao, Liu and Lin (1999), F1 to F23, and their three groups.
        "classic": _CLASSIC,
        "classic-unimodal": _CLASSIC[:7],
        "classic-multimodal": _CLASSIC[7:13],
        "classic-fixed": _CLASSIC[13:],
        # Kaveh, Talatahari and Khodadadi (2020) use these, with F6 unrounded, and CEC 2019.
        "spo-functions": tuple("smooth-step" if name == "step" else name for name in _CLASSIC),
        "cec2019": tuple(f"cec2019-f{number}" for number in range(1, 11)),
        # Kaveh and Mahjoubi (2018).
        "cec2015": tuple(f"cec2015-f{number}" for number in range(1, 16)),
        # Shahrouzi and Salehi (2021), f1 to f15, and their three design problems.
        "eica-functions": (
            "dixon-price",
            ("rosenbrock", {"dimension": 5, "bounds": (-5, 10)}),
            *("chung-reynolds", "quintic", "schumer-steiglitz"),
            ("ackley", {"bounds": (-32.7, 32.7)}),
            *("griewank", "michalewicz", "csendes", "salomon"),
            *("easom", "shubert", "bird", "mccormick", "miele-cantrell"),
        ),
        "engineering": ("spring", "pressure-vessel", "i-beam"),
        # The structures on which each paper tests its algorithm.
        "spo-structures": ("truss-52-planar", "dome-120-stress", *_FRAMES),
        "vps-structures": ("dome-120-stress", "truss-200-frequency", *_FRAMES),
        "lpoa-structures": (
            "truss-52-planar",
            "truss-72-discrete-case1",
            "truss-72-discrete-case2",
        ),
        "eica-structures": (
            *("truss-10-discrete", "truss-15-discrete"),
            *("tower-582", "vault-384", "helipad-1104"),
        ),
        "sos-abf-structures": (
            *("truss-10-frequency", "bridge-37-frequency", "truss-72-frequency"),
            *("dome-52-frequency", "dome-120-frequency", "truss-200-frequency"),
        ),
    }
)
