import math
import re
from contextlib import nullcontext
from itertools import permutations

import GTC
import numpy as np
import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from closeout.records.errors import InputError
from closeout.records.expressions import parse_expression
from closeout.records.limits import spread_si
from closeout.records.units import Quantity, parse_unit
from closeout.records.units.names import everyday_units

REGISTRY = pint.UnitRegistry()
# Names that engineers mean otherwise than pint does: to it, "amps" are attometres a second.
OTHERWISE = re.compile(r"[pnumckMG]?G|.*gauss.*|U|dB.*|decibels?|px|pixels?|amps|dps")


def test_the_table_of_everyday_units_agrees_with_pint():
    ours = {
        name: unit.scale
        for name, unit in everyday_units().items()
        if not unit.offset and not OTHERWISE.fullmatch(name) and name.isalpha() and name in REGISTRY
    }
    theirs = {name: REGISTRY.Quantity(1.0, name).to_base_units().magnitude for name in ours}
    assert len(ours) > 400
    assert ours == pytest.approx(theirs, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("20 °C", "K", 293.15),
        ("−20 ℃", "degF", -4),
        ("0.5 gauss", "µT", 50),
        ("741 mG", "nT", 74100),
        ("2 mNm", "N*m", 0.002),
        ("0.5 Am2", "A·m²", 0.5),
        ("1 g0", "m/s^2", 9.80665),
        ("60 rpm", "deg/s", 360),
        ("1 °/s/√Hz", "deg/s**0.5", 1),
        ("5″", "deg", 5 / 3600),
        ("10 degrees per second", "deg/s", 10),
        ("95 %", "", 0.95),
        ("30 dBm", "dBW", 0),
        ("1 MBps", "Kbps", 8000),
        ("2 Megabits", "kbit", 2000),
        ("1 inch", "mm", 25.4),
        ("1 torr", "Pa", 101325 / 760),
    ],
)
def test_units_read_as_engineers_mean_them(text, unit, expected):
    assert Quantity.parse(text).to(unit) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(
    ("text", "unit", "hint"),
    [
        ("1 Hz", "rad/s", "Hz is not rad/s"),
        ("2 g", "m/s^2", "g0"),
        ("20 C", "K", "coulomb"),
        ("1 deg", "", "angle"),
        ("5 delta_degC", "degC", "difference"),
        ("3 U", "L", "Check the units"),
        ("1,5 W", "W", "decimal point"),
        ("1 000 km", "km", "thousands"),
        ("2 mbps", "kbps", "Mbps"),
        ("2 MOHM", "ohm", "Units are written"),
        ("4.6 kg +- 0.1 kg", "kg", "uncertainty:"),
        ("1 Wats", "W", "Did you mean"),
        ("1 W/m K", "W", "brackets"),
        ("nan W", "W", "like"),
        ("1e999 W", "W", "exponent"),
    ],
)
def test_what_would_convert_wrongly_is_refused(text, unit, hint):
    with pytest.raises(InputError) as refusal:
        Quantity.parse(text).to(unit)
    assert hint in refusal.value.remedy


def value_of(text, **names):
    return parse_expression(text).evaluate(names.__getitem__)


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("2 + 3 * 4", "", 14),
        ("-2 ** 2", "", -4),
        ("2 ^ 3 ^ 2", "", 512),
        ("8 / 4 / 2", "", 1),
        ("3 * 100 mW + 0.2 W", "W", 0.5),
        ("40 degC - -20 degC", "K", 60),
        ("20 degC + 5 K", "degC", 25),
        ("sqrt(9 m^2)", "m", 3),
        ("2 * atan(1)", "deg", 90),
        ("max(1 m, 50 cm) * sin(30 deg)", "m", 0.5),
        ("hypot(3 deg, 4 deg)", "deg", 5),
    ],
)
def test_expressions_follow_arithmetic(text, unit, expected):
    assert value_of(text).to(unit) == pytest.approx(expected)


@given(st.floats(0.5, 5), st.floats(0.5, 5), st.floats(0.001, 0.1))
def test_uncertainty_is_what_gtc_propagates(x, y, u):
    ours = value_of(
        "x * y / (x + y) + sin(x) * sqrt(y) - exp(-x) * log(y) + x ** y + atan2(y, x) / radians(1)",
        x=Quantity.of(x, "", u),
        y=Quantity.of(y, "", 2 * u),
    )
    a, b = GTC.ureal(x, u), GTC.ureal(y, 2 * u)
    theirs = a * b / (a + b) + GTC.sin(a) * GTC.sqrt(b) - GTC.exp(-a) * GTC.log(b) + a**b
    theirs += GTC.atan2(b, a)
    assert (ours.si, ours.uncertainty("")) == pytest.approx((theirs.x, theirs.u))


@pytest.mark.parametrize(
    "text",
    [
        "9**9**9",
        "1/0",
        "sqrt(-1)",
        "1 W + 1 kg",
        "2 * 20 degC",
        "__import__('os').getcwd()",
        "(" * 500 + "1" + ")" * 500,
        "1+" * 5000 + "1",
        "1 +",
        "",
    ],
)
def test_an_expression_without_a_value_is_refused(text):
    with pytest.raises(InputError):
        value_of(text)


PIECES = [*"0123456789.e+-*/^(), '%°", "**", "W", "m", "degC", "x", "sqrt", "max", "hypot", "1e308"]


@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text(max_size=30))
def test_any_text_gives_a_finite_value_or_a_message(text):
    for read in (
        lambda: parse_expression(text).evaluate(lambda name: Quantity.of(2, "m", 0.1)).si,
        lambda: Quantity.parse(text).si,
        lambda: parse_unit(text).scale,
    ):
        try:
            assert math.isfinite(read())
        except InputError as error:
            assert error.message


@pytest.mark.parametrize(
    ("value", "spread", "expected"),
    [
        ("1010", "5 %", 50.5),
        ("0.4 px", "10 %", 0.04),
        ("80 %", "2 %", 0.02),
        ("0", "1 %", 0.01),
        ("0 W", "1 %", 0),
        ("2 W", "500 ppm", 0.001),
    ],
)
def test_a_percentage_is_of_the_value_unless_that_is_a_share_too(value, spread, expected):
    assert spread_si(Quantity.parse(spread), Quantity.parse(value)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("one", "other", "hint"),
    [
        ("8 K", "5 degC", "both differences"),
        ("75", "80 %", "same unit"),
        ("290 K", "40 degC", None),
        ("8 K", "5 delta_degC", None),
        ("0.75", "80 %", None),
    ],
)
def test_a_pair_that_converts_but_is_hardly_meant_is_refused(one, other, hint):
    for a, b in permutations(map(Quantity.parse, (one, other))):
        with pytest.raises(InputError, match=hint) if hint else nullcontext():
            a.require_comparable(b)


def test_arithmetic_that_reads_two_ways_is_refused():
    hot = Quantity.parse("90 degC")
    assert (hot - Quantity.parse("10 K")).to("degC") == pytest.approx(80)
    with pytest.raises(InputError, match="a temperature or a difference"):
        hot - Quantity.parse("293 K")
    inertia = Quantity.parse("1e-5 kg m^2")
    assert (Quantity.parse("100 rev/s") * inertia).to("mNms") == pytest.approx(math.tau)
    with pytest.raises(InputError, match="rev/s"):
        Quantity.parse("100 Hz") * inertia


def test_numpys_numbers_multiply_a_quantity_and_its_functions_ask_for_a_unit():
    angle = Quantity.parse("30 deg")
    assert (np.float64(2) * angle).to("deg") == pytest.approx(60)
    with pytest.raises(InputError, match=r"\.to\("):
        np.cos(angle)
