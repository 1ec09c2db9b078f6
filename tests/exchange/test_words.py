"""Expected values are what an engineer would read in each cell."""

import pytest

from closeout.exchange import words
from closeout.exchange.importing.suggestions import suggested_limits


@pytest.mark.parametrize(
    ("cell", "methods", "unread"),
    [
        ("T/A", "test analysis", False),
        ("TAI", "test analysis inspection", False),
        ("Review of Design + Demonstration", "review test", False),
        ("RoD", "review", False),
        ("T, R.o.D.", "test review", False),
        ("N/A", "", False),
        ("Test on a shaker", "test", True),
        ("No test needed", "", True),
    ],
)
def test_methods_read_as_letters_or_prose(cell, methods, unread):
    assert words.methods_in(cell) == (tuple(methods.split()), unread)


@pytest.mark.parametrize(
    ("cell", "ids", "unread"),
    [
        ("R-1, R-2;R-3\nR-4", ["R-1", "R-2", "R-3", "R-4"], False),
        ("R-1 and R-2 / R-3 R-4/R-5", ["R-1", "R-2", "R-3", "R-4", "R-5"], False),
        ("1.2, 1.10", ["1.2", "1.10"], False),
        ("SYS 12, MIS 3", ["SYS 12", "MIS 3"], False),
        ("n/a", [], False),
        ("R-1 (partly)", ["R-1"], True),
        ("Mission statement", [], True),
        ("see section 4", [], True),
    ],
)
def test_ids_read_however_they_are_listed(cell, ids, unread):
    assert words.ids_in(cell) == (ids, unread)


@pytest.mark.parametrize(
    ("text", "limits"),
    [
        ("It shall draw no more than 0.5 W.", {"power": {"max": "0.5 W"}}),
        ("The mass shall not exceed 4 kg.", {"mass": {"max": "4 kg"}}),
        ("It shall be under 4 mm.", {"length": {"below": "4 mm"}}),
        ("It shall run at 10 Hz or greater.", {"frequency": {"min": "10 Hz"}}),
        ("It shall hold between 3 and 30 mN.", {"force": {"min": "3 mN", "max": "30 mN"}}),
        ("It shall work from -20 to 40 °C.", {"temperature": {"covers": ["-20 °C", "40 °C"]}}),
        ("It shall store at most 100 Wh.", {"energy": {"max": "100 Wh"}}),
        ("It shall give at least 2 mNm.", {"torque": {"min": "2 mNm"}}),
        ("It shall draw up to 2 W.", {"power": {"max": "2 W"}}),
        ("It shall be able to spin up to 360 deg/s.", {"rate": {"min": "360 deg/s"}}),
        ("It shall withstand up to 10 kPa.", {"pressure": {"min": "10 kPa"}}),
        ("It shall operate at a maximum of 40 V.", {}),
        ("It shall use 3.3 V and at least 2 buses.", {}),
        ("It shall draw at most 1,500 W.", {}),
    ],
)
def test_a_limit_is_suggested_only_where_the_text_compares(text, limits):
    assert suggested_limits(text) == limits
