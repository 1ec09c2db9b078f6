"""Values against limits. Expected margins are worked out by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import beta
from small_projects import POWER, entry, put, row

from closeout.records.limits import Limit
from closeout.records.runs import Observation
from closeout.verdicts.binomial import runs_needed, shows_probability
from closeout.verdicts.margins import margin_of, relaxed

RANGE = {"min": "-20 degC", "max": "40 degC"}
COVERS = {"covers": ["-20 degC", "40 degC"]}


@pytest.mark.parametrize(
    ("limit", "measured", "outcome", "value", "margin"),
    [
        ({"max": "0.5 W"}, "500 mW", "met", 0.5, 0),
        ({"below": "0.5 W"}, "500 mW", "missed", 0.5, 0),
        ({"min": "0.5 W"}, "500 mW", "met", 0.5, 0),
        ({"above": "0.5 W"}, "500 mW", "missed", 0.5, 0),
        ({"above": "0.5 W"}, "501 mW", "met", 0.501, 0.001),
        ({"max": "500 mW"}, "0.5000001 W", "missed", 500.0001, -0.0001),
        ({"max": "0.5 W"}, {"value": "0.48 W", "uncertainty": "10 mW"}, "met", 0.48, 0.02),
        ({"max": "0.5 W"}, {"value": "0.48 W", "uncertainty": "10.001 mW"}, "marginal", 0.48, 0.02),
        ({"max": "0.5 W"}, {"value": "0.51 W", "uncertainty": "0.1 W"}, "missed", 0.51, -0.01),
        ({"max": "1 W", "coverage_factor": 0}, {"value": "1 W", "uncertainty": "1 W"}, "met", 1, 0),
        (
            {"max": "1 W", "coverage_factor": 3},
            {"value": "0.75 W", "uncertainty": "0.1 W"},
            "marginal",
            0.75,
            0.25,
        ),
        ({"equals": "3.3 V", "tolerance": "0.1 V"}, "3.25 V", "met", 3.25, 0.05),
        ({"equals": "3.3 V", "tolerance": "1 %"}, "3.35 V", "missed", 3.35, -0.017),
        ({"equals": "4"}, "4", "met", 4, 0),
        ({"equals": "4"}, "3", "missed", 3, -1),
        (RANGE, {"min": "-15 degC", "max": "308.15 K"}, "met", -15, 5),
        (RANGE, {"min": "-10 degC", "max": "45 degC"}, "missed", 45, -5),
        (RANGE, {"min": "-19 degC", "max": "0 degC", "uncertainty": "1 K"}, "marginal", -19, 1),
        (COVERS, {"min": "-30 degC", "max": "45 degC"}, "met", 45, 5),
        (COVERS, {"min": "-10 degC", "max": "45 degC"}, "missed", -10, -10),
        (COVERS, "20 degC", "missed", 20, -40),
    ],
)
def test_a_value_has_its_margin_in_the_limits_unit(write, limit, measured, outcome, value, margin):
    put(write, requirements=[POWER | {"limits": {"power": limit}}], tests=[entry(power=measured)])
    (check,) = row().checks
    assert check.outcome == outcome
    assert (check.value, check.margin) == pytest.approx((value, margin), abs=1e-9)


def test_a_value_just_over_its_limit_never_prints_as_the_limit(write):
    put(write, requirements=[POWER], tests=[entry(power="0.5000004 W")])
    assert row().checks[0].value_text == "0.5000004 W"


@pytest.mark.parametrize(
    ("probability", "confidence", "counts"),
    [(0.95, 0.95, [59, 93, 124]), (0.99, 0.9, [230, 388, 531]), (0.9973, 0.9, [852, 1440, 1970])],
)
def test_run_counts_are_those_of_the_usual_tables(probability, confidence, counts):
    assert [runs_needed(failures, probability, confidence) for failures in range(3)] == counts


@given(st.integers(1, 3000), st.integers(0, 40), st.floats(0.5, 0.999), st.floats(0.5, 0.999))
def test_the_bound_is_scipys_beta_quantile(runs, failures, probability, confidence):
    lower = beta.ppf(1 - confidence, runs - failures, failures + 1) if failures < runs else 0.0
    if abs(lower - probability) > 1e-9:
        assert shows_probability(runs, failures, probability, confidence) == (lower >= probability)


def campaign(*runs):
    return Observation(
        requirement="R", limit="x", low_si=0, high_si=0, basis="design", runs_si=tuple(runs)
    )


@pytest.mark.parametrize(
    ("passing", "failing", "outcome", "needed"),
    [
        (59, [], "met", 59),
        (58, [], "marginal", 59),
        (92, [2.0], "met", 93),
        (91, [2.0], "marginal", 93),
        (91, [None], "marginal", 93),
        (19, [2.0], "marginal", 93),
        (18, [2.0], "missed", 93),
        (18, [None], "missed", 93),
    ],
)
def test_runs_show_a_probability_only_when_there_are_enough(passing, failing, outcome, needed):
    margin = margin_of(campaign(*failing, *[0.5] * passing), Limit(max="1", probability="95 %"))
    assert (margin.outcome, margin.failures, margin.runs_needed) == (outcome, len(failing), needed)


def test_the_value_of_runs_is_the_order_statistic_that_the_limit_asks_for():
    margin = margin_of(campaign(*map(float, range(100, 0, -1))), Limit(max="200", probability=0.9))
    assert (margin.value_si, margin.margin_si) == (90, 110)


def test_without_a_probability_every_run_must_meet_the_limit():
    assert margin_of(campaign(0.5, 0.7), Limit(max="1")).outcome == "met"
    assert margin_of(campaign(*[0.5] * 999, 1.1), Limit(max="1")).outcome == "missed"
    assert margin_of(campaign(*[0.5] * 999, None), Limit(max="1")).outcome == "missed"


def test_one_value_cannot_show_a_probability(write):
    requirement = POWER | {"limits": {"power": {"max": "0.5 W", "probability": "95 %"}}}
    put(write, requirements=[requirement], tests=[entry(power="0.4 W")])
    assert row().compliance == "expected"
    assert "it needs 59 runs" in row().reasons[0]


def test_a_confidence_that_is_just_reached_is_enough():
    assert runs_needed(0, 0.5, 0.5) == 1


def test_diverged_runs_leave_no_value_and_no_margin():
    margin = margin_of(campaign(None, None), Limit(max="1"))
    assert (margin.outcome, margin.value_si, margin.margin_si) == ("missed", None, None)


def test_runs_are_held_to_both_ends_of_a_range():
    limit = Limit(min="0", max="10", probability=0.6)
    margin = margin_of(campaign(-1.0, 1.0, 4.0, 7.0, 8.0), limit)
    assert (margin.failures, margin.low_si, margin.high_si, margin.margin_si) == (1, 4, 8, 2)


def test_a_run_on_an_included_edge_ranks_above_one_on_an_excluded_edge():
    margin = margin_of(campaign(1.0, 0.0), Limit(min="0", below="1", probability=0.5))
    assert (margin.outcome, margin.value_si) == ("marginal", 0)


def test_an_allowance_eases_the_bound_that_it_breaks_though_another_is_as_near():
    assert [bound.si for bound in relaxed(Limit(equals="4"), [5.0])] == [4, 5]


def test_rounding_does_not_eat_a_margin_that_equals_its_guard_band():
    seen = campaign().model_copy(update={"low_si": 0.3, "high_si": 0.3, "uncertainty_si": 0.1})
    assert margin_of(seen, Limit(min="0", coverage_factor=3)).outcome == "met"
