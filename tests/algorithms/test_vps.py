from itertools import pairwise

import numpy as np
import pytest

import mhlab
from mhlab.algorithms import vps

BOWL = mhlab.Problem(lambda x: (x**2).sum(axis=1), 3 * [(-5, 5)], vectorized=True)


def test_damping_by_hand():
    assert vps.damping(1, 16, 0.25) == 2
    assert vps.damping(16, 16, 0.25) == 1


def test_vibration_equals_the_papers_own_form():
    x, hb = np.array([[0.0], [10.0], [-20.0]]), np.array([30.0])
    w, r = np.array([0.3, 0.3, 0.4]), np.array([0.5, 1.0, 0.25])
    move = vps.vibrate(x, hb, np.full(3, 1), np.full(3, 2), w[:, None, None], 2, r[:, None, None])
    assert [term[0, 0] for term in move.terms.values()][:3] == pytest.approx([9, 3, -8])
    # A = 4, and Eq. 10 reads 0.3 (8·0.5 + 30) + 0.3 (8·1 + 10) + 0.4 (8·0.25 - 20).
    assert move.proposed[0] == pytest.approx([8.4])


def test_repair_recalls_nudges_or_redraws_only_what_is_outside():
    search = mhlab.Search(mhlab.Problem(sum, [(0, 100), mhlab.Integer(0, 9), (0, 1)]), 9, 1, 1)
    memory = np.array([[50.0, 4.0, 0.9]])

    def repaired(hmcr, par):
        return vps.harmony_repair(np.tile([-1.0, 12, 0.5], (200, 1)), search, memory, hmcr, par).T

    assert (repaired(1, 0).T == [50, 4, 0.5]).all()
    real, whole, inside = repaired(1, 1)
    assert 49 <= real.min() < 49.1 and 50.9 < real.max() <= 51
    assert (set(whole), set(inside)) == ({3, 5}, {0.5})
    assert np.histogram(repaired(0, 0)[0], 4, (0, 100))[0] == pytest.approx(4 * [50], abs=20)


@pytest.mark.parametrize("chance", [0, 0.3, 0.7])
def test_partners_memory_and_the_share_of_bad_particles(chance):
    pulled = []
    for before, after in pairwise(mhlab.steps("vps", BOWL, 1000, seed=1, bad_probability=chance)):
        (move,) = after.moves
        assert move.accepted.all()
        assert before.costs[before.roles == "good"].max() <= np.median(before.costs)
        assert set(before.roles[move.partner_agents["GP"]]) == {"good"}
        assert set(before.roles[move.partner_agents["BP"]]) == {"bad"}
        assert (move.partners["HB"] == before.best.position).all()
        remembered = np.minimum(BOWL.objective(before.state["memory"]), after.costs)
        assert list(BOWL.objective(after.state["memory"])) == list(remembered)
        pulled += list(move.terms["w₃·(BP − x)"][before.roles == "good"].any(axis=1))
    assert np.mean(pulled) == pytest.approx(chance, abs=0.06)


def test_weights_above_one_in_all_are_refused():
    with pytest.raises(ValueError, match=r"w1 \+ w2 must be at most 1"):
        mhlab.run("vps", BOWL, 100, w1=0.8)
