"""Nonconformances and waivers: what they cover, what may close on them, and the gates."""

import pytest
from small_projects import PLAIN, POWER, entry, evaluate, put, row

from closeout.verdicts.gates import failing

UP_TO = {"id": "D-1", "requirement": "R-1", "limit": "power", "up_to": "0.55 W"}
THE_TEST = {"id": "D-1", "requirement": "R-1", "test": "T-1"}
TWO_LIMITS = POWER | {"limits": {"power": {"max": "0.5 W"}, "mass": {"max": "1 kg"}}}


def limited(**limit):
    return POWER | {"limits": {"power": limit}}


@pytest.mark.parametrize(
    ("requirement", "tests", "record", "covered", "closable"),
    [
        (POWER, [entry(power="0.55 W")], UP_TO, True, True),
        (POWER, [entry(power="0.55 W")], UP_TO | {"limit": "R-1.power"}, True, True),
        (POWER, [entry(power="0.551 W")], UP_TO, False, False),
        (POWER, [entry(power={"value": "0.54 W", "uncertainty": "0.1 W"})], UP_TO, True, True),
        (POWER, [entry(power="0.52 W", result="failed")], UP_TO, True, True),
        (POWER, [entry(power="0.56 W", result="failed")], UP_TO, False, False),
        (POWER, [entry(power="0.40 W", result="failed")], UP_TO, False, False),
        (POWER, [entry(power="0.52 W", result=None)], UP_TO, True, False),
        (POWER, [entry(power="0.52 W", result="inconclusive")], UP_TO, True, False),
        (POWER, [entry(power="0.52 W", method="review")], UP_TO, True, False),
        (POWER, [entry(power="0.52 W"), entry("T-2", result="failed")], UP_TO, False, False),
        (POWER, [entry(power="0.52 W"), entry("T-2", "0.6 W")], UP_TO, False, False),
        (POWER, [entry(power="0.9 W", result="failed")], THE_TEST, True, True),
        (POWER, [entry(power="0.9 W", result="failed")], THE_TEST | UP_TO, False, False),
        (POWER, [entry(result="failed")], THE_TEST, True, False),
        (POWER, [entry(result="failed"), entry("T-2", "0.6 W")], THE_TEST, False, False),
        (PLAIN, [entry(result="failed")], THE_TEST, True, True),
        (PLAIN, [entry(result="failed", status="planned")], THE_TEST, True, False),
        (PLAIN, [entry(result="failed"), entry("T-2", result="failed")], THE_TEST, False, False),
        (TWO_LIMITS, [entry(power="0.52 W")], UP_TO, True, False),
        (TWO_LIMITS, [entry(measured={"power": "0.52 W", "mass": "2 kg"})], UP_TO, False, False),
        (limited(below="0.5 W"), [entry(power="0.55 W")], UP_TO, True, True),
        (limited(min="0.6 W"), [entry(power="0.56 W")], UP_TO, True, True),
        (limited(min="0.6 W"), [entry(power="0.54 W")], UP_TO, False, False),
        (limited(min="0.4 W", max="0.5 W"), [entry(power="0.39 W")], UP_TO, False, False),
        (limited(max="0.6 W"), [entry(power="0.61 W")], UP_TO, False, False),
        (
            limited(covers=["0 W", "0.6 W"]),
            [entry(power={"min": "0 W", "max": "0.56 W"})],
            UP_TO,
            True,
            True,
        ),
        (
            limited(covers=["0 W", "0.6 W"]),
            [entry(power={"min": "0.1 W", "max": "0.7 W"})],
            UP_TO,
            False,
            False,
        ),
    ],
)
def test_a_waiver_covers_its_own_limit_or_test_and_no_further(
    write, requirement, tests, record, covered, closable
):
    put(write, requirements=[requirement], tests=tests, waivers=[record | {"status": "accepted"}])
    assert (row().compliance, row().status) == ("non-compliant", "open")
    assert (row().covered, row().closable) == (covered, closable)
    assert (row().waivers, row().nonconformances) == (("D-1",), ())


def test_the_furthest_of_several_allowances_holds(write):
    records = [UP_TO | {"up_to": "0.7 W"}, UP_TO | {"id": "D-2"}]
    put(write, requirements=[POWER], tests=[entry(power="0.6 W")], nonconformances=records)
    assert row().covered


def test_a_waiver_does_not_firm_up_weak_evidence(write):
    tests = [entry(power="0.52 W", basis="assumed")]
    put(write, requirements=[POWER], tests=tests, waivers=[UP_TO | {"status": "accepted"}])
    assert (row().compliance, row().closable) == ("at-risk", False)


@pytest.mark.parametrize(("uncertainty", "closable"), [("20 mW", True), ("40 mW", False)])
def test_a_waiver_eases_a_thin_margin_only_as_far_as_it_goes(write, uncertainty, closable):
    tests = [entry(power={"value": "0.49 W", "uncertainty": uncertainty})]
    put(write, requirements=[POWER], tests=tests, waivers=[UP_TO | {"status": "accepted"}])
    assert (row().compliance, row().closable) == ("expected", closable)


@pytest.mark.parametrize(
    ("section", "status", "covered", "next_step"),
    [
        ("nonconformances", "open", True, "recorded in D-1"),
        ("nonconformances", "closed", True, "recorded in D-1"),
        ("waivers", "requested", True, "awaiting the decision on D-1"),
        ("waivers", "rejected", False, "nothing covers this"),
    ],
)
def test_only_an_accepted_waiver_lets_it_close(write, section, status, covered, next_step):
    records = {section: [UP_TO | {"status": status}]}
    put(write, requirements=[POWER], tests=[entry(power="0.52 W")], **records)
    assert (row().compliance, row().covered, row().closable) == ("non-compliant", covered, False)
    assert row().reasons[0] == "power is 0.52 W in test T-1, against ≤ 0.5 W"
    assert row().reasons[1].startswith(next_step)


def test_a_parent_is_covered_and_closes_as_its_children_do(write, cli):
    parent = {"id": "P", "text": "It shall work.", "verified_by_children": True}
    put(write, requirements=[parent, POWER | {"parents": ["P"]}], tests=[entry(power="0.52 W")])
    assert not row("P").covered
    put(write, waivers=[UP_TO | {"status": "accepted"}])
    assert (row("P").covered, row("P").closable) == (True, False)
    assert cli("approve", "P", "R-1", "--by", "A").code == 0
    assert (row("P").compliance, row("P").status) == ("non-compliant", "closed")


@pytest.mark.parametrize(
    ("verb", "test", "gate", "fails"),
    [
        ("shall", entry(result="failed"), {}, True),
        ("should", entry(result="failed"), {"strict": True}, False),
        ("may", entry(result="failed"), {}, False),
        ("must", entry(result="failed"), {}, True),
        ("shall", entry(result="inconclusive"), {}, False),
        ("shall", entry(result="inconclusive"), {"fail_on": "at-risk"}, True),
        ("shall", entry(result=None), {"fail_on": "at-risk"}, False),
        ("shall", entry(), {}, False),
        ("shall", entry(), {"strict": True}, True),
    ],
)
def test_gates_stop_only_a_shall(write, verb, test, gate, fails):
    put(write, requirements=[PLAIN | {"text": f"It {verb} answer."}], tests=[test])
    assert bool(list(failing(evaluate()[0], **gate))) == fails


def test_a_covered_failure_passes_the_at_risk_gate_but_not_the_strict_one(write):
    put(write, requirements=[PLAIN], tests=[entry(result="failed")], nonconformances=[THE_TEST])
    assert not list(failing(evaluate()[0], fail_on="at-risk"))
    assert list(failing(evaluate()[0], strict=True))


MASS = {"id": "D-2", "requirement": "R-1", "limit": "mass", "up_to": "3 kg"}


def weighed(power, mass, key="T-1", **fields):
    return entry(key, measured={"power": power, "mass": mass}, **fields)


@pytest.mark.parametrize(
    ("failed", "records", "verdict"),
    [
        (weighed("0.52 W", "1 kg"), [UP_TO], "compliant"),
        (weighed("0.56 W", "1 kg"), [UP_TO], "non-compliant"),
        (weighed("0.52 W", "3 kg"), [UP_TO], "non-compliant"),
        (weighed("0.52 W", "3 kg"), [UP_TO, MASS], "compliant"),
        (weighed("0.52 W", "3 kg"), [UP_TO, THE_TEST | {"id": "D-2"}], "compliant"),
        (weighed("0.52 W", "1 kg"), [MASS], "non-compliant"),
    ],
)
def test_a_closed_nonconformance_lifts_no_more_than_it_names(write, failed, records, verdict):
    closed = [record | {"test": "T-1", "status": "closed"} for record in records]
    tests = [failed, weighed("0.4 W", "0.9 kg", "T-2")]
    put(write, requirements=[TWO_LIMITS], tests=tests, nonconformances=closed)
    assert row().compliance == verdict


def test_a_covered_failure_hides_no_doubt_from_the_at_risk_gate(write):
    tests = [entry(power="0.52 W"), entry("T-2", result="inconclusive")]
    put(write, requirements=[POWER], tests=tests, nonconformances=[UP_TO])
    report, _ = evaluate()
    assert (row().compliance, row().if_covered) == ("non-compliant", "at-risk")
    assert not list(failing(report))
    assert list(failing(report, fail_on="at-risk"))


def test_a_record_does_not_take_a_row_out_of_the_at_risk_gate(write):
    tests = [entry(power="0.52 W", basis="assumed")]
    put(write, requirements=[POWER], tests=tests, nonconformances=[UP_TO])
    assert list(failing(evaluate()[0], fail_on="at-risk"))


@pytest.mark.parametrize(
    ("tests", "records", "closable"),
    [
        ([weighed("0.52 W", "1 kg")], [THE_TEST, MASS], True),
        ([weighed("0.52 W", "1 kg")], [MASS], False),
        ([weighed({"value": "0.49 W", "uncertainty": "0.01 W"}, "2 kg")], [THE_TEST], False),
    ],
)
def test_a_waiver_leaves_other_limits_and_thin_margins_alone(write, tests, records, closable):
    waivers = [record | {"status": "accepted"} for record in records]
    put(write, requirements=[TWO_LIMITS], tests=tests, waivers=waivers)
    assert row().closable == closable


@pytest.mark.parametrize(
    ("result", "mended", "verdict"),
    [("inconclusive", [], "at-risk"), ("failed", [1], "not-assessed")],
)
def test_a_waiver_makes_no_pass_of_a_doubt_or_of_what_is_set_aside(write, result, mended, verdict):
    put(write, requirements=[PLAIN], tests=[entry(result=result)])
    put(write, nonconformances=[THE_TEST | {"id": "NCR-1", "status": "closed"} for _ in mended])
    put(write, waivers=[THE_TEST | {"status": "accepted"}])
    assert (row().if_covered, row().closable) == (verdict, False)


def test_a_closed_requirement_passes_the_strict_gate(write, cli):
    put(write, requirements=[PLAIN], tests=[entry()])
    assert cli("approve", "R-1", "--by", "A").code == 0
    assert not list(failing(evaluate()[0], strict=True))
