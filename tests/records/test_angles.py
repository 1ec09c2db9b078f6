import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from closeout.records.angles import parse_angle, parse_coordinate
from closeout.records.errors import InputError


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        *[("90.1325", "deg"), ("90,1325", "deg"), ("90.1325°", "gon"), ("100.14722222", "gon")],
        *[("100.14722222 gon", "deg"), ("100.14722222g", "deg"), ("90.0757", "dms")],
        *[("90°07′57″", "deg"), ("90° 07' 57\"", "gon"), ("90º7’57.0''", "deg")],
        *[("90:07:57", "deg"), ("90 07 57", "deg"), ("90-07-57", "deg"), ("90d07m57s", "deg")],
        ("90°7.95'", "deg"),
    ],
)
def test_every_spelling_of_90_degrees_7_minutes_57_seconds_is_that_angle(text, unit):
    assert math.degrees(parse_angle(text, unit)) == pytest.approx(90 + 7 / 60 + 57 / 3600, abs=1e-8)


def test_a_packed_angle_keeps_the_zeros_that_a_spreadsheet_drops():
    assert math.degrees(parse_angle("90.3", "dms")) == pytest.approx(90.5)


def test_a_sign_or_a_hemisphere_holds_for_the_minutes_too():
    assert math.degrees(parse_angle("-0°30′")) == pytest.approx(-0.5)
    assert math.degrees(parse_coordinate("33°54′S", "NS")) == pytest.approx(-33.9)
    assert math.degrees(parse_coordinate("W 70.5", "EW")) == pytest.approx(-70.5)


@pytest.mark.parametrize("text", ["90°60′", "90:07:61", "90.5°07′", "90:7.5:30", "3 m", "", "nan"])
def test_what_is_no_angle_is_refused(text):
    with pytest.raises(InputError):
        parse_angle(text)


@pytest.mark.parametrize("text", ["23.5E", "-40N", "N40S"])
def test_a_longitude_or_a_double_sign_is_no_latitude(text):
    with pytest.raises(InputError, match="not a latitude"):
        parse_coordinate(text, "NS")


@given(st.text("0123456789.,:°'\" -gedNS", max_size=12), st.sampled_from(["deg", "gon", "dms"]))
def test_any_text_gives_a_finite_angle_or_a_message(text, unit):
    try:
        assert math.isfinite(parse_angle(text, unit))
    except InputError as error:
        assert error.remedy
