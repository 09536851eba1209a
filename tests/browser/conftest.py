import os

import pytest
from driving import Visitor, chromium, find_chromium, serve


@pytest.fixture(scope="session")
def browser():
    if not find_chromium():
        reason = "Chromium is not on PATH (or set CHROMIUM to a browser's path)."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with chromium() as started:
        yield started


@pytest.fixture(scope="session")
def voila(browser):
    with serve("voila", "--cull-after=20") as server:
        yield server


@pytest.fixture(scope="session")
def binder(browser):
    with serve("binder") as server:
        yield server


@pytest.fixture
def visitor(browser):
    """Every test also fails on a script error or an outside request."""
    student = Visitor(browser)
    yield student
    student.close()
    assert student.faults == []
