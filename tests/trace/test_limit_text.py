import pytest
from hypothesis import given
from hypothesis import strategies as st

from closeout.records.requirements import Requirement
from closeout.trace.limit_text import mismatched_limits
from closeout.trace.text_figures import figures_in

AGREE = [
    ("no more than 0.5 W.", {"max": "500 mW"}),
    ("no more than 500mW in total", {"max": "0.5 W"}),
    ("0,5 W at most", {"max": "0.5 W"}),
    ("below 1,000 km", {"below": "1000 km"}),
    ("below 1 000 km", {"below": "1000 km"}),
    ("from -20 to 40 °C", {"covers": ["-20 degC", "313.15 K"]}),
    ("from −20 °C to +40 °C", {"covers": ["-20 degC", "40 degC"]}),
    ("from minus 20 to 40 degrees Celsius", {"covers": ["-20 degC", "40 degC"]}),
    ("between 3 and 30 mN", {"min": "3 mN", "max": "30 mN"}),
    ("a tension of 3-30 mN", {"min": "3 mN", "max": "30 mN"}),
    ("fit in 25 x 20 x 15 mm", {"max": "2 cm"}),
    ("fit in 25x20x15 mm", {"max": "2 cm"}),
    ("within ±45°", {"covers": ["-45 deg", "45 deg"]}),
    ("within +/- 2 cm", {"equals": "0 cm", "tolerance": "2 cm"}),
    ("within ±5 °C", {"min": "-5 degC", "max": "5 degC"}),
    ("3.3 V ± 0.1 V", {"equals": "3.3 V", "tolerance": "0.1 V"}),
    ("3.3 ± 0.1 V", {"min": "3.2 V", "max": "3.4 V"}),
    ("3.3 V ± 10 %", {"equals": "3.3 V", "tolerance": "0.33 V"}),
    ("a supply of 3.3 V", {"equals": "3.3 V", "tolerance": "0.1 V"}),
    ("0.125 degrees per second", {"max": "0.125 deg/s"}),
    ("0.125 degrees per second", {"max": "1 deg"}),
    ("a dipole of 0.5 A·m²", {"min": "0.5 A m^2"}),
    ("5 arc seconds", {"max": "5 arcsec"}),
    ("at least 2×10^-3 N", {"min": "2 mN"}),
    ("10 torr", {"max": "10 torr"}),
    ("12 sensors, as in R-AOCS-104 and ESTCube-2", {"max": "0.5 W"}),
    ("at most **1×10⁻⁶ W**", {"max": "1 uW"}),
    ("at most 2 kg*m**2", {"max": "2 kg m^2"}),
    ("4 wheels", {"min": "3"}),
    ("at least 3 wheels for 95 % of the time", {"min": "3"}),
    ("for 90 min", {"max": "0.5 W"}),
    ("lose at most 1.0 %", {"max": "0.01"}),
]
DISAGREE = [
    ("at most 4 Kg", {"max": "40 kg"}),
    ("at least 10 KHz", {"min": "1 kHz"}),
    ("at most 5 VDC", {"max": "50 V"}),
    ("ripple under 50 mVpp", {"max": "500 mV"}),
    ("at most 10 psi", {"max": "100 kPa"}),
    ("at most 10 nF", {"max": "100 nF"}),
    ("at most 0.5 [W]", {"max": "5 W"}),
    ("at most **0.5 W**.", {"max": "5 W"}),
    ("at most _0.5 W_", {"max": "5 W"}),
    ("at most 1×10⁻⁶ W", {"max": "10 uW"}),
    ("no more than 0.5 W.", {"max": "5 W"}),
    ("no more than 500 mW", {"max": "500 W"}),
    ("no more than 0.5 watts", {"max": "0.6 W"}),
    ("(at most 0.5 W)", {"max": "0.6 W"}),
    ("0.5 W min", {"min": "0.4 W"}),
    ("a 10-km range", {"min": "1 km"}),
    ("from -20 to 40 °C", {"covers": ["20 degC", "40 degC"]}),
    ("from -20 to 40 °C", {"covers": ["-10 degC", "40 degC"]}),
    ("above 20 °C", {"min": "20 K"}),
    ("between 3 and 30 mN", {"min": "0 mN", "max": "30 mN"}),
    ("within ±45°", {"covers": ["-40 deg", "45 deg"]}),
    ("3.3 V ± 0.1 V", {"equals": "3.3 V", "tolerance": "0.5 V"}),
    ("3.3 V ± 1 %", {"equals": "3.3 V", "tolerance": "10 %"}),
    ("3.3 V, within 0.1 V", {"equals": "3.3 V", "tolerance": "0.5 V"}),
    ("a supply of 3.3 V", {"equals": "5 V"}),
    ("0.125°/s", {"max": "0.125 rad/s"}),
    ("10 torr", {"max": "100 torr"}),
    ("lose at most 1.0 %", {"max": "10 %"}),
    ("5 sensors at 0.5 W", {"max": "5 W"}),
]


@pytest.mark.parametrize(
    ("text", "limit", "capped"), [(*c, False) for c in AGREE] + [(*c, True) for c in DISAGREE]
)
def test_each_bound_must_be_among_the_figures_of_its_dimension(text, limit, capped):
    assert any(mismatched_limits(Requirement(id="R", text=text, limits={"x": limit}))) == capped


@given(st.text("0123456789 ,.-±x×e^/()%°WmC", max_size=40) | st.text(max_size=40))
def test_figures_come_in_the_order_of_the_text(text):
    starts = [figure.start for figure in figures_in(text)]
    assert starts == sorted(starts)
