import numpy as np
import pytest

from closeout.analysis.errors import AnalysisError
from closeout.analysis.tether import Payout

FIELDS = {
    "inertia_kg_m2": 0.045,
    "spin_rad_s": 6.0,
    "end_mass_kg": 2e-3,
    "density_kg_m": 3e-5,
    "root_m": 0.17,
}


def test_spin_and_tension_agree_with_a_chain_of_beads():
    radii = np.append(0.17 + 11 * (np.arange(10_000) + 0.5) / 10_000, 11.17)
    masses = np.append(np.full(10_000, 11 * 3e-5 / 10_000), 2e-3)
    rate = 6.0 * (0.045 + 2e-3 * 0.17**2) / (0.045 + masses @ radii**2)
    payout = Payout(**FIELDS)
    assert payout.rate_rad_s(11) == pytest.approx(rate)
    assert payout.tension_n(11) == pytest.approx(masses @ radii * rate**2)


def test_a_long_weightless_tether_reaches_as_far_as_the_closed_form_says():
    # Once the end mass holds nearly all the momentum H, the tension is H² / (m r³).
    payout = Payout(**FIELDS | {"density_kg_m": 0.0})
    expected_m = (payout.momentum_nms**2 / (2e-3 * 1e-7)) ** (1 / 3)
    assert payout.reach_m(1e-7) == pytest.approx(expected_m - 0.17, rel=1e-4)


def test_a_spin_too_slow_to_start_the_tether_pays_out_nothing():
    # Further out the tension would be enough, but the end mass never gets there.
    payout = Payout(**FIELDS | {"spin_rad_s": 2.0})
    assert payout.tension_n(2.0) > 3e-3
    assert payout.reach_m(3e-3) == 0


@pytest.mark.parametrize("key", ["inertia_kg_m2", "end_mass_kg", "density_kg_m", "root_m"])
def test_a_negative_figure_is_refused(key):
    with pytest.raises(AnalysisError):
        Payout(**FIELDS | {key: -1.0})
