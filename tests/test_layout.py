"""Imports run one way."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import mhlab

PACKAGE = Path(mhlab.__file__).parent
# A part may import itself and the parts on earlier lines.
LAYERS = [
    {"core", "mechanics", "binder"},
    {"problems", "algorithms"},
    {"running"},
    {"studies", "scipy_style", "contract"},
    {"plots"},
    {"widgets"},
    {"course", "serving"},
    {"site"},
    {"commands"},
    {"cli"},
    {"__init__", "__main__"},
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts}


def imports_of(path):
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("part", sorted(LEVEL))
def test_a_part_imports_only_from_lower_layers(part):
    for path in [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]:
        for name in imports_of(path):
            package, other, *_ = *name.split("."), ""
            if package == "mhlab" and other in LEVEL and other != part:
                assert LEVEL[other] < LEVEL[part], f"{path.name} imports {name}"


def test_every_part_has_a_layer():
    assert {
        path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in PACKAGE.rglob("*.py")
    } == set(LEVEL)


def test_built_in_algorithms_use_only_the_public_interface():
    for path in PACKAGE.glob("algorithms/**/[!_]*.py"):
        for name in imports_of(path):
            if name.startswith("mhlab.") and not name.startswith("mhlab.algorithms."):
                assert name.removeprefix("mhlab.core.") in mhlab.__all__, f"{path.name}: {name}"


def test_importing_and_running_load_no_plotting_or_widget_library():
    code = "import sys, mhlab; mhlab.run('spo', 'truss-10-discrete', 100); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"plotly", "ipywidgets", "anywidget", "IPython", "matplotlib"} & set(loaded)


def test_the_structures_wait_for_their_first_use():
    code = (
        "import sys, mhlab; print(*sys.modules); mhlab.mechanics.aisc, mhlab.mechanics.elements;"
        "assert mhlab.problems.structures.files.read_structure is mhlab.problems.read_structure;"
        "assert isinstance(mhlab.load('truss-25'), mhlab.Structure)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"mhlab.problems.structures.structure", "msgspec", "scipy"} & set(loaded)


@pytest.mark.parametrize("package", [mhlab, mhlab.problems, mhlab.problems.structures])
def test_a_package_has_its_public_names_and_no_others(package):
    assert all(hasattr(package, name) for name in getattr(package, "__all__", ["load"]))
    assert not any(hasattr(package, name) for name in ("nothing", "no.thing", "__main__"))
