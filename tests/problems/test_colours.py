import numpy as np
import pytest

import mhlab
from mhlab.problems.colours import to_lab


def test_the_primaries_have_their_published_cielab_coordinates():
    published = [(53.24, 80.09, 67.20), (87.73, -86.18, 83.18), (32.30, 79.19, -107.86)]
    assert to_lab(255 * np.eye(3)) == pytest.approx(np.array(published), abs=0.03)


def test_black_is_a_hundred_from_white():
    problem = mhlab.load("colour-match", target="#fff")
    assert problem.evaluate([0, 0, 0]).objective == pytest.approx(100)
    assert problem.evaluate([255, 255, 255]).objective == 0


def test_a_picture_costs_the_mean_of_its_tiles():
    problem = mhlab.load("picture", target=[["#ffffff", (0, 0, 0)]])
    assert problem.evaluate(6 * [0]).objective == pytest.approx(50)


@pytest.mark.parametrize("target", ["mauve", "#12345", (1, 2), (0, 0, 256), None])
def test_a_bad_colour_is_refused(target):
    with pytest.raises(ValueError, match="#rrggbb"):
        mhlab.load("colour-match", target=target)
