"""How values and margins are put to people. Expected figures are worked out by hand."""

import pytest
from small_projects import POWER, entry, evaluate, put, row

from closeout.verdicts.report import Check


@pytest.mark.parametrize(
    ("limit", "measured", "value", "margin"),
    [
        ({"max": "0.7 W"}, "0.123456 W", "0.1235 W", "0.577 W (82 %)"),
        ({"max": "1 W"}, "0.006 W", "0.006 W", "0.994 W (99 %)"),
        ({"max": "1 W"}, "0 W", "0 W", "1 W (100 %)"),
        ({"max": "1 W"}, "0.99987 W", "0.9999 W", "0.00013 W (0.013 %)"),
        ({"max": "1 W"}, "0.999855 W", "0.99986 W", "0.000145 W (0.015 %)"),
        ({"max": "0.123456 W"}, "0.123456 W", "0.1235 W", "0 W (0 %)"),
        ({"max": "1 W"}, {"min": "0.1 W", "max": "0.4 W"}, "0.1 to 0.4 W", "0.6 W (60 %)"),
        ({"max": "1 W"}, {"value": "1 W", "uncertainty": "5 mW"}, "1 W (u = 0.005 W)", "0 W (0 %)"),
        ({"equals": "3 V", "tolerance": "0.2 V"}, "3.1 V", "3.1 V", "0.1 V (50 %)"),
        ({"max": "40 degC"}, "30 degC", "30 degC", "10 degC"),
        ({"min": "0 W"}, "1 W", "1 W", "1 W"),
        ({"min": "0 W"}, "0 W", "0 W", "0 W"),
    ],
)
def test_a_value_and_its_margin_in_words(write, limit, measured, value, margin):
    put(write, requirements=[POWER | {"limits": {"power": limit}}], tests=[entry(power=measured)])
    (check,) = row().checks
    assert (check.value_text, check.margin_text, check.runs) == (value, margin, None)
    assert Check.model_validate_json(check.model_dump_json()) == check


@pytest.mark.parametrize(("measured", "share"), [("-1e20 W", 1e9), ("1e20 W", -1e9)])
def test_a_share_of_the_limit_is_capped(write, measured, share):
    put(write, requirements=[POWER], tests=[entry(power=measured)])
    assert row().checks[0].relative_margin == share


def test_the_thinnest_margins_are_of_values_that_count_and_are_inside(write):
    values = {
        "WIDE": [{"power": "0.1 W"}, {"power": "0.5 W", "result": None}],
        "THIN": [{"power": "0.2 W"}, {"power": "0.4 W"}, {"power": "0.3 W"}],
        "EDGE": [{"power": "0.3 W"}, {"power": "0.5 W"}],
        "OVER": [{"power": "0.6 W"}],
        "WARM": [{"power": "39 degC"}],
    }
    requirements = [POWER | {"id": key} for key in values]
    requirements[-1]["limits"] = {"power": {"max": "40 degC"}}
    tests = [
        entry(f"T-{key}-{n}", verifies=[key], **fields)
        for key, entries in values.items()
        for n, fields in enumerate(entries)
    ]
    put(write, requirements=requirements, tests=tests)
    report, _ = evaluate()
    thinnest = [(row.id, check.relative_margin) for row, check in report.thinnest_margins(9)]
    assert thinnest == [("EDGE", 0), ("THIN", 0.2), ("WIDE", 0.8)]
    assert len(report.thinnest_margins(2)) == 2
    assert report.by_id["OVER"].checks[0].in_force
    assert (report.format, report.closed) == (1, 0)
