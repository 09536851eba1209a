"""The engineer's sheet and the drawing of a mechanism, against hand calculations."""

import re

import numpy as np
import pytest
from pytest import approx

import mhlab
from mhlab.plots.structures import collapse, sheet
from mhlab.problems.structures import TEMPLATE, MechanismError, build_structure, parse_structure

UNITS = {"length": "m", "section": "cm", "force": "kN", "stress": "MPa", "mass": "kg"}
SQUARE = {
    "units": UNITS,
    "material": {"modulus": 2e5, "density": 8000},
    "nodes": [(0, 0), (4, 0), (4, 3), (0, 3)],
    "members": [(1, 4, "post"), (2, 3, "post"), (3, 4, "top"), (1, 3, "brace")],
    "supports": {1: "xy", 2: "xy"},
    "load_cases": [{"nodal": [{"nodes": [4], "force": (40, 0)}]}],
    "sizes": [{"bounds": (1, 40)}],
    "limits": {"stress": {"tension": 200, "compression": 100}},
}


def mechanism(**entries):
    with pytest.raises(MechanismError) as caught:
        build_structure(**SQUARE | entries)
    return caught.value.mechanism


def test_the_sheet_of_a_braced_square():
    square = build_structure(**SQUARE)
    design = [{"post": 6, "top": 5, "brace": 2}[name] for name in square.variable_names]
    analysis = square.analyse(design)  # the forces are 0, -30, -40 and 50 kN
    rows = sheet.schedule(analysis, square.all_member_checks(design)).rows
    assert {row[0]: row[1:] for row in rows} == {
        "post": (6, 2, 6, "2", "stress", "50.0%"),
        "top": (5, 1, 4, "3", "stress", "80.0%"),
        "brace": (2, 1, 5, "4", "stress", "125.0% ✗"),
    }
    page = sheet.sheet_page(square, design)
    assert " 1 -40 -30 2 0 30 Sum -40 0 " in re.sub("(<.*?>)+", " ", page)  # the reactions
    assert "= 50 kN / 2 cm²</span> <b>= 250 MPa" in page
    assert "<option selected>4 (125.0% ✗)" in page
    assert page.count("<text") == 4 + 4
    assert len(page) < 100_000  # it needs no plotly


def test_a_users_names_stay_text_on_the_sheet():
    text = TEMPLATE.read_text().replace("\n7 = [2", '\n"<img>" = [2')
    for name in ("web", "snow", "height", "My roof truss"):
        text = text.replace(f'"{name}"', f'"<img {name}>"')
    assert "<img" not in sheet.sheet_page(parse_structure(text), [2, 9, 9, 8])


def test_an_unbraced_square_sways_with_its_load_and_wants_a_diagonal():
    loose = mechanism(members=SQUARE["members"][:3])
    motion, _ = collapse.falling(loose)
    assert motion == approx(np.array([[0, 0], [0, 0], [1, 0], [1, 0]]), abs=1e-6)
    assert collapse.missing_bar(loose, motion) in [(0, 2), (1, 3)]


def test_a_structure_that_slides_as_one_body_wants_a_support():
    loose = mechanism(members=[*SQUARE["members"], (1, 2, "top")], supports={1: "y", 2: "y"})
    assert "needs another support" in collapse.collapse(loose).to_json()


def test_an_uploaded_mechanism_replaces_the_previous_structure_until_it_is_mended():
    studio = mhlab.studio(evaluations=100)
    studio.upload({"a.toml": TEMPLATE.read_bytes().replace(b'7 = [2, 5, "web"]', b"")})
    menu = studio.problem.controls["problem"]
    assert menu.field.label == "a.toml (yours)"
    menu.value = "truss-10-discrete"
    assert studio.sheet.file()[0] == "truss-10-discrete-sheet.html"
    menu.value = "yours"
    studio.budget.controls["seed"].value = 2
    assert "from node 2 to node 5" in studio.player.shown["scene"]
    for stale in (studio.code, studio.sheet.file):
        with pytest.raises(ValueError, match="yet"):
            stale()
    studio.upload({"a.toml": TEMPLATE.read_bytes()})
    assert studio.sheet.file()[0] == "a-sheet.html"
