"""A body that turns steadily away from its target has errors in closed form."""

import math
from typing import get_args

import numpy as np
import pytest

from closeout.analysis import simulation as sim
from closeout.analysis.errors import AnalysisError
from closeout.records.models._results import Signal

RATE = 1e-3


@pytest.fixture
def drifting(shop):
    """Return 100 s of a turn about y, from 0.1 rad short of the target to on it."""
    modes = [shop.pointing(law=sim.Law.IDLE, duration_s=40), shop.pointing(law=sim.Law.IDLE)]
    craft = shop.bare([0.04, 0.03, 0.02])
    return shop.fly(craft, *modes, attitude_offset_rad=(0, -0.1, 0), rate_rad_s=(0, RATE, 0))


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({}, 0.1),
        ({"after_s": 30}, 0.07),
        ({"before_s": 30, "take": "min"}, 0.07),
        ({"mode": 1, "after_s": 10}, 0.05),
        ({"take": "mean"}, 0.05),
        ({"take": "rms"}, 0.1 / math.sqrt(3)),
        ({"take": "final", "before_s": 80}, 0.02),
        ({"take": "settling time", "threshold": 0.02505}, 75),
        ({"take": "settling time", "threshold": 0.02505, "mode": 1}, 35),
        ({"about": "x"}, 0),
        ({"axis": (0, 1, 0)}, math.pi / 2),
        ({"axis": (math.sin(0.03), 0, math.cos(0.03)), "take": "final"}, 0.03),
        ({"index": "MPE", "window_s": 20}, 0.09),
        ({"index": "RPE", "window_s": 20}, 10 * RATE),
        ({"index": "PDE", "window_s": 20, "separation_s": 50}, 50 * RATE),
        ({"interpretation": "temporal", "time_fraction": 0.9}, 0.09),
        ({"signal": "attitude error", "about": np.array([0.0, 1.0, 0.0])}, 0),
        ({"signal": "rate error"}, RATE),
        ({"signal": "spin axis error"}, math.pi / 2),
        ({"signal": "altitude", "take": "min"}, 500e3),
    ],
)
def test_a_metric_has_its_closed_form_value(drifting, fields, expected):
    metric = sim.Metric(**({"signal": "pointing error"} | fields))
    assert metric.measure(drifting, None) == pytest.approx(expected, rel=1e-3, abs=1e-9)


def test_elevation_is_signed_from_the_local_horizon(shop):
    history = shop.fly(
        shop.bare(), shop.pointing(sim.Towards.NADIR, law=sim.Law.IDLE), attitude=None, duration_s=1
    )
    for axis, expected_deg in (((0, 0, 1), -90), ((0, 1, -1), 45)):
        metric = sim.Metric(signal="elevation", axis=axis, before_s=0)
        assert math.degrees(metric.measure(history, None)) == pytest.approx(expected_deg)


def test_an_axis_that_points_exactly_backwards_is_half_a_turn_off(shop):
    history = shop.fly(shop.bare(), shop.pointing(law=sim.Law.IDLE), duration_s=1)
    assert sim.Metric(signal="pointing error", axis=(0, 0, -1)).measure(
        history, None
    ) == pytest.approx(math.pi)


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"during": "eclipse"}, "no moment"),
        ({"mode": 2}, "no moment"),
        ({"below_altitude_m": 400e3}, "no moment"),
        ({"take": "settling time", "threshold": 0.01, "before_s": 50}, "not settled"),
    ],
)
def test_a_run_that_never_meets_the_conditions_gives_no_value(drifting, fields, reason):
    with pytest.raises(AnalysisError, match=reason):
        sim.Metric(signal="pointing error", **fields).measure(drifting, None)


def test_the_records_offer_exactly_the_signals_that_exist():
    assert list(get_args(Signal)) == list(sim.SIGNALS)
