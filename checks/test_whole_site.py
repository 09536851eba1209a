"""Every page of the static site, with all its figures."""

import pytest
from hosting import PAGES, assert_whole_on_a_phone, quick_site


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    with quick_site(tmp_path_factory.mktemp("quick") / "course") as address:
        yield address


@pytest.mark.parametrize("name", PAGES)
def test_a_page_draws_everything_on_a_phone(browser, course, name):
    assert_whole_on_a_phone(browser, course, name)
