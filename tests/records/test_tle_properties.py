"""Any element set is read as the sgp4 package reads it, or refused with its place."""

import contextlib
import json
import math

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from sgp4 import omm
from sgp4.api import Satrec
from sgp4.io import fix_checksum

from closeout.records.errors import InputError
from closeout.records.tle import parse_element_sets

# A test case of Vallado et al., "Revisiting Spacetrack Report #3" (2006).
LINES = (
    "1 06251U 62025E   06176.82412014  .00008885  00000-0  12808-3 0  3985",
    "2 06251  58.0579  54.0425 0030035 139.1568 221.1854 15.56387291  6774",
)
OMM = {
    "OBJECT_ID": "1962-025E",
    "NORAD_CAT_ID": "6251",
    "EPOCH": "2006-06-25T19:46:43.980096",
    "MEAN_MOTION": "15.56387291",
    "ECCENTRICITY": "0.0030035",
    "INCLINATION": "58.0579",
    "RA_OF_ASC_NODE": "54.0425",
    "ARG_OF_PERICENTER": "139.1568",
    "MEAN_ANOMALY": "221.1854",
    "BSTAR": "0.00012808",
    "MEAN_MOTION_DOT": "0.00008885",
    "MEAN_MOTION_DDOT": "0",
    "CLASSIFICATION_TYPE": "U",
    "EPHEMERIS_TYPE": "0",
    "ELEMENT_SET_NO": "398",
    "REV_AT_EPOCH": "677",
}
FORMS = (
    "\n".join(["DELTA", *LINES]),
    json.dumps([OMM]),
    "".join(f"{key} = {value}\n" for key, value in OMM.items()),
    "<segment>" + "".join(f"<{key}>{value}</{key}>" for key, value in OMM.items()) + "</segment>",
    ",".join(OMM) + "\n" + ",".join(OMM.values()),
)

angles = st.integers(0, 3_599_999).map(lambda n: f"{n / 1e4:8.4f}")
packed = st.builds("{}{:05}-{}".format, *map(st.sampled_from, (" -", range(100_000), "23456789")))


@st.composite
def tles(draw):
    number = draw(st.sampled_from("0123456789ABHJNPZ")) + f"{draw(st.integers(0, 9999)):04}"
    designator = draw(st.sampled_from(["", "98067A", "24001ABC"]))
    epoch = f"{draw(st.integers(0, 99)):02}{draw(st.floats(1, 365.9)):012.8f}"
    ndot = f"{draw(st.sampled_from(' -'))}.{draw(st.integers(0, 99_999_999)):08}"
    first = f"1 {number}U {designator:8} {epoch} {ndot} {draw(packed)} {draw(packed)} 0 "
    second = (
        f"2 {number} {draw(st.floats(0, 179)):8.4f} {draw(angles)} "
        f"{draw(st.integers(0, 200_000)):07} {draw(angles)} {draw(angles)} "
        f"{draw(st.floats(0.9, 15.3)):11.8f}"
    )
    counts = f"{draw(st.integers(0, 9999)):4}", f"{draw(st.integers(0, 99_999)):5}"
    return fix_checksum(first + counts[0]), fix_checksum(second + counts[1])


def read(text):
    """Return the propagators that a command would use."""
    return [Satrec.twoline2rv(*each.lines()) for each in parse_element_sets(text, "a")]


def assert_same_orbit(found, expected, tolerance_km):
    when = expected.jdsatepoch, expected.jdsatepochF + 0.1
    (error, position, _), (expected_error, expected_position, _) = (
        each.sgp4(*when) for each in (found, expected)
    )
    assert error == expected_error
    assert error or math.dist(position, expected_position) < tolerance_km


@given(tles(), st.booleans())
def test_any_tle_is_read_as_sgp4_reads_it_even_with_its_spaces_squeezed(lines, squeezed):
    text = "\n".join(" ".join(line.split()) if squeezed else line for line in lines)
    (found,), expected = read(text), Satrec.twoline2rv(*lines)
    assert found.satnum == expected.satnum
    assert_same_orbit(found, expected, 1e-3)


def test_every_change_of_one_digit_is_refused():
    text = "\n".join(LINES)
    for at in (at for at, character in enumerate(text) if character.isdigit()):
        for digit in set("0123456789") - {text[at]}:
            with pytest.raises(InputError):
                read(text[:at] + digit + text[at + 1 :])


@settings(max_examples=300)
@given(st.integers(0, 1), st.integers(0, 67), st.text("0123456789 .+-AI", min_size=1, max_size=3))
@example(1, 17, "9")
@example(0, 54, "00001-9")
def test_a_slip_with_a_mended_checksum_is_refused_or_read_as_sgp4_reads_it(row, at, typed):
    lines = list(LINES)
    lines[row] = fix_checksum(lines[row][:at] + typed + lines[row][at + len(typed) :])
    with contextlib.suppress(InputError):
        (found,) = read("\n".join(lines))
        if typed.replace("-", "").isdigit():
            assert_same_orbit(found, Satrec.twoline2rv(*lines), 1e-3)


@settings(max_examples=300)
@given(st.sampled_from(FORMS), st.floats(0, 1), st.integers(0, 30), st.text(max_size=8))
def test_a_damaged_file_gives_usable_elements_or_an_error_with_its_place(form, share, cut, typed):
    at = int(share * len(form))
    try:
        usable = all(each.no_kozai > 0 for each in read(form[:at] + typed + form[at + cut :]))
    except InputError as error:
        usable = error.place.file == "a" and bool(error.remedy)
    assert usable


@settings(max_examples=300)
@given(st.sampled_from(list(OMM)[3:12]), st.floats(-400, 400) | st.floats(allow_nan=False))
@example("BSTAR", 1e-12)
@example("MEAN_MOTION_DDOT", 1e-13)
@example("MEAN_MOTION_DOT", 1.5)
def test_any_number_in_an_omm_is_refused_or_survives_as_a_tle(key, value):
    fields = OMM | {key: repr(value)}
    with contextlib.suppress(InputError):
        (elements,) = parse_element_sets(json.dumps(fields), "a")
        lines = elements.lines()
        assert list(map(len, lines)) == [69, 69]
        if abs(value) <= 400 and (key != "BSTAR" or abs(value) < 0.01):
            omm.initialize(expected := Satrec(), fields)
            assert_same_orbit(Satrec.twoline2rv(*lines), expected, 0.05)


def test_an_epoch_that_two_digits_would_move_by_a_century_is_refused():
    with pytest.raises(InputError, match="1957 to 2056"):
        read(json.dumps(OMM | {"EPOCH": "2060-01-01T00:00:00"}))
