"""The table of verdicts, row by row. Each expected value is read off that table in the manual."""

import pytest
from small_projects import PLAIN, POWER, entry, put, row


def planned(**fields):
    return POWER | {"verification": [fields]}


TWO_LIMITS = POWER | {"limits": {"power": {"max": "0.5 W"}, "mass": {"max": "1 kg"}}}
CLOSED_NCR = {"id": "N-1", "requirement": "R-1", "test": "T-1", "status": "closed"}


@pytest.mark.parametrize(
    ("requirement", "tests", "verdict"),
    [
        (POWER, [], "not-assessed"),
        (POWER, [entry(power="0.4 W")], "compliant"),
        (POWER, [entry(power="0.6 W")], "non-compliant"),
        (POWER, [entry(power="0.6 W", result=None)], "non-compliant"),
        (POWER, [entry(power="0.6 W", result="inconclusive")], "non-compliant"),
        (POWER, [entry(power="0.4 W", result="failed")], "non-compliant"),
        (POWER, [entry(result="failed", basis="synthetic")], "non-compliant"),
        (POWER, [entry(result="failed", status="skipped")], "non-compliant"),
        (POWER, [entry(power="0.4 W"), entry("T-2", "0.6 W", model="prototype")], "non-compliant"),
        (POWER, [entry(power="0.4 W"), entry("T-2", result="inconclusive")], "at-risk"),
        (POWER, [entry(power="0.6 W", basis="assumed")], "at-risk"),
        (POWER, [entry(power="0.6 W", basis="assumed"), entry("T-2", "0.4 W")], "compliant"),
        (
            POWER,
            [entry(power="0.6 W", basis="assumed"), entry("T-2", "0.4 W", basis="synthetic")],
            "at-risk",
        ),
        (
            POWER,
            [entry(power="0.6 W", basis="assumed"), entry("T-2", "0.4 W", result=None)],
            "at-risk",
        ),
        (POWER, [entry(power="0.4 W", basis="synthetic")], "expected"),
        (POWER, [entry(power="0.4 W", basis="design")], "compliant"),
        (POWER | {"verification": []}, [entry(power="0.4 W")], "expected"),
        (POWER | {"not_applicable": "No sensors"}, [entry(power="0.6 W")], "not-applicable"),
        (TWO_LIMITS, [entry(power="0.4 W")], "partial"),
        (TWO_LIMITS, [entry(measured={"power": "0.4 W", "mass": "900 g"})], "compliant"),
        (
            TWO_LIMITS | {"verification": [{"method": "test", "limits": ["power"]}]},
            [entry(measured={"power": "0.4 W", "mass": "900 g"})],
            "expected",
        ),
        (
            POWER | {"verification": ["test", {"method": "inspection", "limits": []}]},
            [entry(power="0.4 W")],
            "compliant",
        ),
        (PLAIN, [entry()], "compliant"),
        (PLAIN, [entry(basis="assumed")], "expected"),
        (PLAIN, [entry(method="review")], "expected"),
        (PLAIN, [entry(result={"R-1": "failed"})], "non-compliant"),
        (PLAIN | {"verification": []}, [], "not-assessed"),
        (PLAIN | {"verification": []}, [entry()], "expected"),
    ],
)
def test_the_first_row_that_fits_gives_the_verdict(write, requirement, tests, verdict):
    put(write, requirements=[requirement], tests=tests)
    assert row().compliance == verdict


@pytest.mark.parametrize(
    "test",
    [
        entry(power="0.4 W", status="planned"),
        entry(power="0.6 W", status="planned"),
        entry(power="0.4 W", status="skipped"),
        entry(power="0.4 W", status="superseded", superseded_by="T-2"),
        entry(power="0.4 W", superseded_by="T-2"),
        entry(power="0.4 W", result=None),
        entry(power="0.4 W", verifies=["R-1", "R-2"], result={"R-2": "passed"}),
        entry(),
    ],
)
def test_these_never_give_a_pass(write, test):
    later = entry("T-2", status="planned", result=None)
    put(write, requirements=[POWER, PLAIN | {"id": "R-2"}], tests=[test, later])
    assert row().compliance == "not-assessed"
    assert not any(check.in_force for check in row().checks)


@pytest.mark.parametrize(
    ("asked", "given", "counts"),
    [
        ({"method": "analysis"}, {"method": "test"}, True),
        ({"method": "inspection"}, {"method": "test"}, True),
        ({"method": "test"}, {"method": "analysis"}, False),
        ({"method": "review"}, {"method": "inspection"}, False),
        ({"method": "review"}, {"method": "review"}, True),
        ({"model": "QM"}, {"model": "PFM"}, True),
        ({"model": "FM"}, {"model": "PFM"}, True),
        ({"model": "EM"}, {"model": "PFM"}, False),
        ({"model": "PFM"}, {"model": "FM"}, False),
        ({"model": "FM"}, {"model": "QM"}, False),
        ({"model": "FM"}, {}, False),
        ({"model": "FM"}, {"model": "FM"}, True),
        ({"level": "system"}, {"level": "equipment"}, False),
        ({"level": "system"}, {"level": "system", "stage": "acceptance"}, True),
        ({"stage": "acceptance"}, {"stage": "qualification"}, False),
        ({"stage": "acceptance"}, {"stage": "acceptance"}, True),
    ],
)
def test_evidence_counts_only_where_it_is_of_the_kind_asked_for(write, asked, given, counts):
    requirement = planned(**{"method": "test"} | asked)
    put(write, requirements=[requirement], tests=[entry(power="0.4 W", **given)])
    assert row().compliance == ("compliant" if counts else "expected")
    assert row().obligations[0].met_by == (("T-1",) if counts else ())


@pytest.mark.parametrize(
    ("later", "verdict"),
    [
        ([entry("T-2", "0.4 W")], "compliant"),
        ([entry("T-2", result=None)], "not-assessed"),
        ([entry("T-2", status="planned", result=None)], "non-compliant"),
        ([entry("T-2", "0.4 W", basis="synthetic")], "non-compliant"),
        ([entry("T-2", verifies=[]), entry("T-3", "0.4 W")], "non-compliant"),
        (
            [entry("T-2", status="superseded", superseded_by="T-3"), entry("T-3", "0.4 W")],
            "compliant",
        ),
    ],
)
def test_a_failure_stays_until_a_done_repeat_supersedes_it(write, later, verdict):
    failed = entry(power="0.6 W", result="failed", status="superseded", superseded_by="T-2")
    put(write, requirements=[POWER], tests=[failed, *later])
    assert row().compliance == verdict
    assert row().evidence[0].result == "failed"


def test_a_repeat_that_does_not_supersede_lifts_nothing(write):
    tests = [entry(result="failed"), entry("T-2", "0.4 W", repeats="T-1")]
    put(write, requirements=[POWER], tests=tests)
    assert row().compliance == "non-compliant"


@pytest.mark.parametrize(
    ("record", "verdict"),
    [
        (CLOSED_NCR, "compliant"),
        (CLOSED_NCR | {"status": "open"}, "non-compliant"),
        (CLOSED_NCR | {"disposition": "use as is"}, "non-compliant"),
        (CLOSED_NCR | {"test": "T-2"}, "non-compliant"),
    ],
)
def test_a_closed_nonconformance_lifts_its_own_failed_test(write, record, verdict):
    tests = [entry(result="failed"), entry("T-2", "0.4 W")]
    put(write, requirements=[POWER], tests=tests, nonconformances=[record])
    assert row().compliance == verdict


def test_a_lifted_entry_gives_no_pass_itself(write):
    put(write, requirements=[POWER], tests=[entry(power="0.4 W")], nonconformances=[CLOSED_NCR])
    assert row().compliance == "not-assessed"
    assert row().evidence[0].lifted_by == "N-1"


def test_a_limit_that_disagrees_with_the_text_is_at_best_expected(write):
    requirement = POWER | {"text": "It shall draw at most 0.3 W."}
    put(write, requirements=[requirement], tests=[entry(power="0.4 W")])
    assert (row().compliance, row().closable) == ("expected", False)
    assert "limit-text-mismatch" in row().reasons[0]

    write("closeout.yaml", "{format: 1, missions: {demo: }, severity: {limit-text-mismatch: off}}")
    assert row().compliance == "expected"

    put(write, requirements=[requirement | {"silence": {"limit-text-mismatch": "At idle"}}])
    assert row().compliance == "compliant"


def family(*children, **parent):
    top = {"id": "P", "text": "It shall work.", "verified_by_children": True} | parent
    return [top, *(PLAIN | {"parents": ["P"]} | child for child in children)]


@pytest.mark.parametrize(
    ("requirements", "tests", "verdict"),
    [
        (family({}), [entry()], "compliant"),
        (family({}, verified_by_children=False), [entry()], "not-assessed"),
        (family({}, {"id": "R-2"}), [entry()], "not-assessed"),
        (family({}, {"id": "R-2", "not_applicable": "None fitted"}), [entry()], "compliant"),
        (family({}, {"id": "R-2", "external": True}), [entry()], "not-assessed"),
        (family({"not_applicable": "None fitted"}), [], "not-assessed"),
        (family(), [], "not-assessed"),
        (family({}), [entry(result="failed")], "non-compliant"),
        (family({}, not_applicable="Descoped"), [entry(result="failed")], "not-applicable"),
        (family({}), [entry(), entry("T-2", verifies=["P"], result="failed")], "non-compliant"),
        (family({}), [entry(), entry("T-2", verifies=["P"], result="inconclusive")], "at-risk"),
        (family({}, limits=POWER["limits"]), [entry()], "not-assessed"),
        (family({}, verification=["test"]), [entry()], "not-assessed"),
        (family({}, verification=["test"]), [entry(verifies=["P", "R-1"])], "compliant"),
    ],
)
def test_a_parent_is_no_better_than_its_worst_child(write, requirements, tests, verdict):
    put(write, requirements=requirements, tests=tests)
    assert row("P").compliance == verdict


def test_a_chain_of_parents_deeper_than_the_stack_is_assessed_and_approved(write, cli):
    links = [
        {"id": f"P{n}", "text": "It shall.", "verified_by_children": True, "parents": [f"P{n + 1}"]}
        for n in range(1500)
    ]
    links[-1]["parents"] = []
    put(write, requirements=[*links, PLAIN | {"parents": ["P0"]}], tests=[entry()])
    assert row("P1499").compliance == "compliant"
    assert "close its children first: P1498" in cli("approve", "P1499", "--by", "A").err
