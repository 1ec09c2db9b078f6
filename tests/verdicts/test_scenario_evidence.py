"""What a scenario's run is evidence of. The runs are written out, so that no step need run."""

import pytest
from small_projects import BY_ANALYSIS, PLAIN, POWER, entry, put

from closeout.records.project import Project
from closeout.records.runs import ScenarioRun
from closeout.verdicts.assessment import assess
from closeout.workflows.checking import sound_graph

STATEMENT = PLAIN | {"verification": ["analysis"]}
LOG = "verification/demo/log.txt"
TIED = {"entry": "T-1", "processes_entry": True}
NAME = 'the scenario "S"'
UP_TO = {"id": "D-1", "requirement": "R-1", "limit": "power", "up_to": "0.55 W"}
THE_TEST = {"id": "D-1", "requirement": "R-1", "test": "T-1"}


def watts(value, basis="measured", requirement="R-1"):
    seen = {"requirement": requirement, "limit": "power", "low_si": value, "high_si": value}
    return {"observations": [seen | {"basis": basis}]}


def stating(*statements):
    pairs = ({"statement": "It is so", "holds": holds, "basis": b} for holds, b in statements)
    return {"confirmations": list(pairs)}


def reading(kind="parameter", **bases):
    return {
        "inputs": [{"kind": kind, "name": n, "basis": b, "digest": ""} for n, b in bases.items()]
    }


@pytest.fixture
def judge(write):
    def report_on(requirement, run, **sections):
        put(write, requirements=[requirement], **sections)
        write(LOG, "0.4")
        write("features/demo/a.feature", "Feature: F\n@R-1\nScenario: S\nThen it is so")
        graph, _ = sound_graph(Project.find().mission())
        (key,) = graph.scenarios
        usual = {"id": key, "file": "", "feature": "F", "name": "S", "steps": [], "status": "ran"}
        runs = {key: ScenarioRun.model_validate(usual | {"verifies": ["R-1"]} | run)}
        return assess(graph, runs).by_id["R-1"]

    return report_on


@pytest.mark.parametrize(
    ("run", "verdict", "basis", "reason"),
    [
        (stating((True, "design")), "compliant", "design", "awaiting approval"),
        (
            stating((True, "design"), (True, "assumed")),
            "expected",
            "assumed",
            f"{NAME} passes on assumed inputs: make them firm",
        ),
        (
            stating((False, "design"), (True, "assumed")),
            "non-compliant",
            "design",
            f"{NAME} failed",
        ),
        (
            stating((False, "design"), (False, "assumed")),
            "non-compliant",
            "design",
            f"{NAME} failed",
        ),
        (
            stating((True, "design"), (False, "synthetic")),
            "at-risk",
            "synthetic",
            f"{NAME} fails on synthetic inputs: make them firm, or redesign",
        ),
        ({}, "not-assessed", "assumed", f"{NAME} confirms no statement: add one"),
        (
            stating((False, "design")) | {"status": "skipped"},
            "not-assessed",
            "assumed",
            f"{NAME} is skipped: run it",
        ),
        (
            stating((True, "design")) | {"status": "error"},
            "not-assessed",
            "assumed",
            "needs an analysis",
        ),
    ],
)
def test_statements_decide_a_requirement_with_no_limits(judge, run, verdict, basis, reason):
    row = judge(STATEMENT, run)
    assert (row.compliance, row.evidence[0].basis, row.reasons[0]) == (verdict, basis, reason)
    assert sum(NAME in why and "fail" in why for why in row.reasons) <= 1


@pytest.mark.parametrize(
    ("run", "verdict", "in_force"),
    [
        (watts(0.4), "compliant", [True]),
        (
            watts(0.4) | {"level": "system", "stage": "acceptance", "model": "EM"},
            "compliant",
            [True],
        ),
        (watts(0.4) | stating((False, "assumed")), "at-risk", [False]),
        (watts(0.6) | {"status": "error"}, "not-assessed", []),
        (watts(0.6, requirement="R-2"), "not-assessed", []),
    ],
)
def test_values_count_only_from_a_sound_run_and_for_their_own_requirement(
    judge, run, verdict, in_force
):
    row = judge(BY_ANALYSIS, run)
    assert (row.compliance, [check.in_force for check in row.checks]) == (verdict, in_force)


def test_a_broken_scenario_holds_back_what_other_evidence_shows(judge):
    row = judge(POWER, {"status": "error"}, tests=[entry(power="0.4 W")])
    assert (row.compliance, row.reasons) == ("expected", (f"{NAME} did not finish: mend it",))


@pytest.mark.parametrize(
    ("bases", "named"),
    [
        ({}, ""),
        ({"a": "assumed", "b": "design", "c": "synthetic", "d": "assumed"}, " (c, a, d)"),
        (dict.fromkeys("abcd", "assumed"), " (a, b, c, ...)"),
    ],
)
def test_three_weak_inputs_are_named_the_weakest_first(judge, bases, named):
    (reason,) = judge(BY_ANALYSIS, watts(0.4, "assumed") | reading(**bases)).reasons
    assert reason == f"power is met in {NAME}, but on assumed inputs{named}: make them firm"


@pytest.mark.parametrize(
    ("run", "fields", "verdict", "basis"),
    [
        (watts(0.4) | TIED, {}, "compliant", "measured"),
        (watts(0.4) | TIED | {"processes_entry": False}, {}, "expected", "measured"),
        (watts(0.4, "assumed") | TIED, {}, "expected", "assumed"),
        (watts(0.4) | TIED, {"basis": "synthetic"}, "expected", "synthetic"),
        (watts(0.4) | TIED, {"result": None}, "not-assessed", "measured"),
        (watts(0.4) | TIED | stating((False, "assumed")), {}, "at-risk", "assumed"),
    ],
)
def test_a_tied_scenario_is_no_better_than_it_or_its_entry(judge, run, fields, verdict, basis):
    row = judge(POWER, run, tests=[entry(**fields)])
    assert (row.compliance, row.evidence[1].basis) == (verdict, basis)
    assert row.checks[0].in_force == (verdict in ("compliant", "expected"))


@pytest.mark.parametrize(
    ("files", "kind", "verdict"),
    [(None, "file", "not-assessed"), ([LOG], "file", "compliant"), (None, "model", "compliant")],
)
def test_the_data_of_a_superseded_entry_gives_no_pass(judge, files, kind, verdict):
    old = entry(files=[LOG], status="superseded", superseded_by="T-2")
    run = watts(0.4) | reading(kind, **{LOG: "measured"})
    row = judge(BY_ANALYSIS, run, tests=[old, entry("T-2", files=files)])
    assert row.compliance == verdict
    assert any("reads data of T-1" in why for why in row.reasons) == (verdict != "compliant")


@pytest.mark.parametrize(
    ("run", "record", "closable"),
    [
        (watts(0.52), UP_TO, True),
        (watts(0.52) | TIED, UP_TO, True),
        (watts(0.52), THE_TEST, False),
        (watts(0.52) | TIED | stating((False, "measured")), UP_TO, False),
        (watts(0.52) | TIED | stating((False, "measured")), UP_TO | THE_TEST, False),
        (watts(0.52) | TIED | stating((False, "measured")), THE_TEST, True),
    ],
)
def test_a_waiver_of_a_limit_pardons_no_false_statement(judge, run, record, closable):
    row = judge(BY_ANALYSIS, run, tests=[entry()], waivers=[record | {"status": "accepted"}])
    assert (row.compliance, row.covered, row.closable) == ("non-compliant", closable, closable)


def test_a_limit_with_no_method_still_says_what_its_evidence_lacks(judge):
    assert judge(POWER | {"verification": []}, watts(0.4, "assumed")).reasons == (
        "no verification is planned: choose a method",
        f"power is met in {NAME}, but on assumed inputs: make them firm",
    )


@pytest.mark.parametrize("waivers", [[], [THE_TEST | {"status": "accepted"}]])
def test_a_tied_scenario_gives_no_pass_on_superseded_data_either(judge, waivers):
    old = entry("T-0", files=[LOG], status="superseded", superseded_by="T-1")
    run = watts(0.4) | TIED | reading("file", **{LOG: "measured"})
    row = judge(POWER, run, tests=[old, entry()], waivers=waivers)
    assert (row.compliance, row.closable) == ("not-assessed", False)


def test_a_waiver_of_a_limit_pardons_the_test_whose_log_shows_the_miss(judge):
    waivers = [UP_TO | {"status": "accepted"}]
    row = judge(POWER, watts(0.52) | TIED, tests=[entry(result="failed")], waivers=waivers)
    assert (row.compliance, row.closable) == ("non-compliant", True)


def test_a_limit_met_on_assumed_inputs_alone_is_expected(judge):
    assert judge(BY_ANALYSIS, watts(0.4, "assumed")).compliance == "expected"


@pytest.mark.parametrize(
    ("runs", "value", "margin", "reason"),
    [
        ([], "0.4 W", "0.1 W (20 %)", "has no Monte Carlo runs"),
        ([0.1, 0.2], "0.1 W (2 of 2 runs pass)", "0.4 W (80 %)", "has 2 runs, 0 failing"),
        ([0.1, 0.2, 0.6], "0.2 W (2 of 3 runs pass)", "0.3 W (60 %)", "has 3 runs, 1 failing"),
        ([0.1, None, None], "diverged (2 of 3 runs fail)", "none", "is diverged"),
        ([0.1] * 5, "0.1 W (5 of 5 runs pass)", "0.4 W (80 %)", "awaiting approval"),
    ],
)
def test_runs_are_counted_in_words(judge, runs, value, margin, reason):
    limits = {"limits": {"power": {"max": "0.5 W", "probability": 0.5}}}
    run = {"observations": [watts(0.4)["observations"][0] | {"runs_si": runs}]}
    row = judge(BY_ANALYSIS | limits, run)
    assert (row.checks[0].value_text, row.checks[0].margin_text) == (value, margin)
    assert reason in row.reasons[0]


@pytest.mark.parametrize(
    ("requirement", "run", "reason"),
    [
        (BY_ANALYSIS, {}, "needs an analysis of power"),
        (PLAIN, TIED, "test T-1 passes on assumed inputs: make them firm"),
    ],
)
def test_a_scenario_is_not_asked_for_what_is_not_its_job(judge, requirement, run, reason):
    tests = [entry(basis="assumed")] if run else []
    assert judge(requirement, run, tests=tests).reasons == (reason,)


@pytest.mark.parametrize(("runs", "asked"), [([], True), ([0.4], False)])
def test_more_runs_are_asked_for_only_where_there_are_too_few(judge, runs, asked):
    limits = {"limits": {"power": {"max": "0.5 W", "probability": 0.5, "confidence": 0.5}}}
    run = {"observations": [watts(0.4, "assumed")["observations"][0] | {"runs_si": runs}]}
    assert ("it needs 1 run" in judge(BY_ANALYSIS | limits, run).reasons[-1]) == asked
