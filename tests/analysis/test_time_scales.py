from datetime import UTC, datetime

import numpy as np
import pytest
from skyfield.api import load

from closeout.analysis.time_scales import to_utc, ut1_minus_utc


@pytest.mark.parametrize(
    ("year", "scale", "ahead_s"),
    [
        (2026, "UTC", 0),
        (2026, "GPS", 18),
        (2016, "GPS", 17),
        (2026, "TAI", 37),
        (2026, "TT", 69.184),
    ],
)
def test_a_scale_leads_utc_by_the_published_leap_seconds(year, scale, ahead_s):
    utc_s = np.array([datetime(year, 6, 1, tzinfo=UTC).timestamp()])
    assert to_utc(utc_s + ahead_s, scale) == pytest.approx(utc_s, abs=1e-6, rel=0)


def test_the_earths_lead_agrees_with_skyfields_iers_table():
    dates = [datetime(y, m, 9, tzinfo=UTC) for y in range(1974, 2026) for m in (2, 5, 8, 11)]
    found = ut1_minus_utc(np.array([each.timestamp() for each in dates]))
    assert found == pytest.approx(load.timescale().from_datetimes(dates).dut1, abs=0.1)
