"""Reports in the shapes that pytest, GoogleTest, CTest and Surefire write."""

import subprocess
import sys

import pytest

PASSED = '<testcase classname="ukf" name="converges" time="0.1"/>'


def suite(cases, counts=""):
    return f'<testsuites><testsuite name="fsw" {counts}>{cases}</testsuite></testsuites>'


@pytest.fixture
def verdict(write, cli):
    def verdict_with(report, entry="status: done, junit: out.xml"):
        write(
            "requirements/demo/r.yaml",
            "requirements: [{id: R-1, text: It shall., verification: test}]",
        )
        write("verification/demo/t.yaml", f"tests: [{{id: T-1, verifies: R-1, {entry}}}]")
        if report is not None:
            write("out.xml", report)
        shown = cli("show", "R-1", "--json")
        return shown.json["compliance"] if shown.code == 0 else shown.err

    return verdict_with


@pytest.mark.parametrize("typed", ["", ", result: passed", ", result: {R-1: passed}"])
@pytest.mark.parametrize(
    ("report", "expected"),
    [
        (suite(PASSED), "compliant"),
        (suite(PASSED + '<testcase name="b"><failure/></testcase>'), "non-compliant"),
        (suite(PASSED + '<testcase name="b" status="fail"/>'), "non-compliant"),
        (suite(PASSED + '<testcase name="b"><error/></testcase>'), "at-risk"),
        (suite(PASSED + '<testcase name="b"><flakyFailure/></testcase>'), "at-risk"),
        (suite(PASSED + '<testcase name="b" status="crashed"/>'), "at-risk"),
        (suite(PASSED, 'tests="2" errors="1"'), "at-risk"),
        (suite(PASSED + '<testcase name="b"><skipped/></testcase>'), "not-assessed"),
        (
            suite(PASSED + '<testcase name="b" status="notrun" result="suppressed"/>'),
            "not-assessed",
        ),
    ],
)
def test_only_a_report_of_passes_alone_passes(verdict, report, expected, typed):
    assert verdict(report, f"status: done, junit: out.xml{typed}") == expected


def test_a_passing_report_lifts_no_typed_failure_and_no_planned_entry(verdict):
    assert verdict(suite(PASSED), "status: done, junit: out.xml, result: failed") == "non-compliant"
    assert verdict(suite(PASSED), "junit: out.xml") == "not-assessed"


@pytest.mark.parametrize(
    ("report", "message"),
    [
        (None, "not in the project"),
        (suite(""), "finds no case"),
        (suite(PASSED)[:-5], "not valid XML"),
        ("<html/>", "not a JUnit report"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>' + suite(PASSED), "XML entities"),
    ],
)
def test_a_report_that_shows_nothing_is_an_error(verdict, report, message):
    assert message in verdict(report)


def test_cases_are_picked_from_a_real_pytest_report(verdict, write):
    write("test_fsw.py", "def test_ukf_a(): pass\ndef test_ukf_b(): pass\ndef test_bdot(): 1 / 0\n")
    subprocess.run(
        [sys.executable, "-m", "pytest", "--junitxml=out.xml", "--disable-plugin-autoload"],
        capture_output=True,
    )
    picked = "status: done, junit: {{file: out.xml, cases: [{}]}}".format
    assert verdict(None, picked("test_ukf_*")) == "compliant"
    assert verdict(None, picked("test_fsw")) == "non-compliant"
    assert "finds no case `test_ekf`" in verdict(None, picked("test_ukf_a, test_ekf"))


def test_an_approval_outlasts_new_timings_but_not_a_lost_case(verdict, write, cli):
    other = PASSED.replace("converges", "recovers")
    verdict(suite(PASSED + other))
    cli("approve", "R-1", "--by", "A. Reviewer")
    write("out.xml", suite(other + PASSED.replace("0.1", "0.2")))
    assert cli("show", "R-1", "--json").json["status"] == "closed"
    write("out.xml", suite(PASSED))
    assert cli("show", "R-1", "--json").json["status"] == "open"
