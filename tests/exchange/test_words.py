"""Expected values are what an engineer would read in each cell."""

import pytest

from closeout.exchange import words
from closeout.exchange.importing.suggestions import suggested_limits
from closeout.records.requirements import Requirement
from closeout.trace.limit_text import mismatched_limits

RISE = {"temperature difference": {"max": "5 delta_degC"}}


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
        ("Visual", "inspection", False),
        ("T, visual", "test inspection", False),
        ("Visual test", "test", False),
        ("Verified", "", True),
        ("✗", "", True),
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
        ("It shall draw at most **2 W**.", {"power": {"max": "2 W"}}),
        ("At 1×10⁻⁶ Pa it shall draw at most 2 W.", {"power": {"max": "2 W"}}),
        ("It shall be 5 V +/- 5%.", {"voltage": {"equals": "5 V", "tolerance": "5 %"}}),
        ("It shall be 8.5 ± 0.1 mm wide.", {"length": {"equals": "8.5 mm", "tolerance": "0.1 mm"}}),
        ("It shall be 20 °C ± 2 °C.", {"temperature": {"equals": "20 °C", "tolerance": "2 °C"}}),
        ("It shall operate from 28 V ± 4 V.", {}),
        ("It shall be tested at 25 °C ± 2 °C.", {}),
        ("It shall be 5 V ± 2 mm.", {}),
        ("It shall not exceed 45 °C.", {"temperature": {"max": "45 °C"}}),
        ("It shall stay within 0 to 45 °C.", {"temperature": {"min": "0 °C", "max": "45 °C"}}),
        ("The rise shall not exceed 5 °C.", RISE),
        ("The gradient across it shall be at most 5 °C.", RISE),
        ("The difference shall be at most 9 °F.", RISE),
        ("It shall not warm by more than 5 °C.", RISE),
        ("It shall stay within 5 °C of the panel.", RISE),
        (
            "It shall be stable to within ±2 °C.",
            {"temperature difference": {"min": "-2 delta_degC", "max": "2 delta_degC"}},
        ),
        ("It shall not rise above 60 °C.", {}),
        ("It shall be at most 5 °C above ambient.", {}),
        ("It shall see at most a 5 °C rise.", {}),
        ("It shall show less than 5 °C drift.", {}),
        ("After the rise, it shall be at most 45 °C.", {}),
        ("The gradient shall be between 2 and 5 °C.", {}),
    ],
)
def test_a_limit_is_suggested_only_where_the_text_compares(text, limits):
    assert suggested_limits(text) == limits
    requirement = Requirement.model_validate({"id": "R-1", "text": text, "limits": limits})
    assert list(mismatched_limits(requirement)) == []
