"""Scenarios as evidence, and each way in which a Gherkin runner would pass what it should not."""

import subprocess
import sys
import textwrap

import pytest
from small_projects import (
    BY_ANALYSIS,
    FEATURE,
    PARAMETERS,
    PLAIN,
    POWER,
    entry,
    evaluate,
    findings,
    put,
    row,
)

FILE = "features/demo/power.feature"
STATEMENT = PLAIN | {"verification": ["analysis"]}


@pytest.fixture
def scenario(write):
    """Write one scenario of R-1, and any steps of the team's own."""
    put(write, requirements=[BY_ANALYSIS], parameters=PARAMETERS)

    def write_scenario(*steps, tags="@R-1", python=None):
        write(FILE, "\n".join(["Feature: Power", tags, "Scenario: One", *steps]))
        if python:
            head = "from closeout.steps import given, then, when\n"
            write("features/demo/own.py", head + textwrap.dedent(python))

    return write_scenario


def calculating(expression):
    return f'When "power" is calculated as "{expression}"', 'Then "power" meets its limit'


def test_a_calculation_gives_value_margin_uncertainty_and_basis(write, scenario):
    write(FILE, FEATURE)
    (check,) = row().checks
    assert (check.value, check.unit, check.margin, check.uncertainty) == (0.36, "W", 0.14, 0.012)
    assert (check.basis, check.evidence, check.method) == ("design", f"{FILE}:4", "analysis")
    assert [reading.name for reading in evaluate()[0].scenarios[0].inputs] == ["count", "each"]


@pytest.mark.parametrize(
    ("expression", "verdict", "basis"),
    [
        ("10 * each", "compliant", "measured"),
        ("count * each + 1 mW", "expected", "assumed"),
        ("0.1 W", "expected", "assumed"),
        ("20 * each", "non-compliant", "measured"),
        ("count * 50 mW", "at-risk", "assumed"),
        ("16 * each", "expected", "measured"),
        ("17 * each - each - each", "compliant", "measured"),
    ],
)
def test_a_result_takes_the_weakest_basis_of_its_inputs(scenario, expression, verdict, basis):
    scenario(*calculating(expression))
    assert (row().compliance, row().checks[0].basis) == (verdict, basis)


def test_rounding_noise_never_decides(write, scenario):
    tenth = {"each": {"value": "0.1 W", "basis": "design"}}
    scenario(*calculating("3 * each"))
    for kind, verdict in {"max": "compliant", "below": "non-compliant"}.items():
        limits = {"limits": {"power": {kind: "0.3 W"}}}
        put(write, requirements=[BY_ANALYSIS | limits], parameters=tenth)
        assert (row().compliance, row().checks[0].margin) == (verdict, 0)


def test_a_weak_input_stays_with_its_result_through_later_steps(scenario):
    scenario('When "guess" is calculated as "1 mW"', *calculating("guess + each"))
    assert row().checks[0].basis == "assumed"
    scenario('When "guess" is calculated as "1 mW"', *calculating("each"))
    assert row().checks[0].basis == "measured"


def test_a_miss_does_not_stop_the_checks_after_it(write, scenario):
    limits = {"limits": {"power": {"max": "0.5 W"}, "count": {"min": "3"}}}
    put(write, requirements=[BY_ANALYSIS | limits])
    scenario(*calculating("20 * each"), 'And "count" meets its limit')
    assert [check.outcome for check in row().checks] == ["missed", "met"]


def test_each_row_of_an_outline_is_evidence(write, scenario):
    outline = FEATURE.replace("Scenario:", "Scenario Outline:").replace("count *", "<n> *")
    write(
        FILE,
        outline
        + "      Examples:\n      | n |\n      | 2 |\n      @slow\n      Examples:\n| n |\n| 20 |",
    )
    assert [(check.value, check.evidence[-2:]) for check in row().checks] == [
        (0.06, ":9"),
        (0.6, "13"),
    ]
    assert row().compliance == "non-compliant"


@pytest.mark.parametrize("keyword", ["Wehn ", "Quand ", "- ", ""])
def test_a_first_step_with_a_misspelt_keyword_is_not_dropped(scenario, keyword):
    scenario(f'{keyword}"each" is calculated as "100 * each"', *calculating("each"))
    ((code, line),) = [(finding.code, finding.place.line) for finding in findings()]
    assert (code, line) == ("invalid", 4)
    report, errors = evaluate()
    assert (report.by_id["R-1"].compliance, errors[0].place.line) == ("not-assessed", 4)


def test_a_first_scenario_with_a_misspelt_heading_is_not_dropped(write, scenario):
    lost, kept = ("Scenaro: A", *calculating("20 * each")), ("Scenario: B", *calculating("each"))
    write(FILE, "\n".join(["@R-1", "Feature: Power", "When all are on.", *lost, *kept]))
    assert [finding.place.line for finding in findings()] == [5]


def test_a_file_with_an_error_gives_no_findings_in_the_scenarios_that_rest_on_it(write, scenario):
    put(write, tests=[entry()])
    scenario(*calculating("each"), tags="@T-1")
    write("verification/demo/requirements.yaml", "requirements:\n- id: R-1\n\ttext: It shall.")
    assert [finding.place.file for finding in findings()] == ["verification/demo/requirements.yaml"]


def test_a_skipped_scenario_gives_no_pass(scenario):
    scenario(*calculating("each"), tags="@R-1 @skip")
    assert (row().compliance, row().reasons) == (
        "not-assessed",
        ('the scenario "One" is skipped: run it',),
    )
    skipping = "import pytest\n@then('it is skipped')\ndef _(): pytest.skip()"
    scenario(*calculating("each"), "And it is skipped", python=skipping)
    assert row().compliance == "not-assessed"


def test_a_scenario_is_no_test_and_needs_the_level_asked_for(write, scenario):
    scenario(*calculating("each"))
    put(write, requirements=[POWER])
    assert row().compliance == "expected"
    put(write, requirements=[POWER | {"verification": [{"method": "analysis", "level": "system"}]}])
    assert row().compliance == "expected"
    scenario(*calculating("each"), tags="@R-1 @level:system")
    assert row().compliance == "compliant"


def test_the_users_pytest_settings_cannot_leave_a_scenario_out(write, scenario, monkeypatch):
    scenario(*calculating("20 * each"))
    write("pytest.ini", "[pytest]\naddopts = -k nothing")
    write("conftest.py", "collect_ignore_glob = ['*']")
    monkeypatch.setenv("PYTEST_ADDOPTS", "--deselect features")
    assert row().compliance == "non-compliant"


OUTLINE = FEATURE.replace("Scenario:", "Scenario Outline:").replace("count *", "<n> *")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (FEATURE.replace("Then", "And"), 4, "has no Then"),
        (FEATURE.replace("When", "when").replace("Then", "then"), 5, "read as a description"),
        (FEATURE.replace("Then", "then"), 6, "not valid Gherkin"),
        (FEATURE.replace("@R-1\n      Scenario:", "\n      scenario:"), 4, "read as a description"),
        (OUTLINE, 4, "has no Examples"),
        (OUTLINE + "    Examples:\n    | n |", 7, "has no rows"),
        (OUTLINE + "    Examples:\n    | m |\n    | 1 |", 5, "placeholder <n> has no column"),
        (FEATURE + FEATURE.partition("Power")[2], 10, "is also at"),
        (FEATURE.replace("@R-1", "@R-11"), 3, "no requirement"),
        (FEATURE.replace("@R-1", "@R-1 @level:top"), 3, "is not a level"),
        (FEATURE.replace("count *", "cont *"), 5, "no parameter"),
        (FEATURE.replace("count * each", "9**9**9"), 5, "has no value"),
        (FEATURE.replace('Then "power"', 'Then "powr"'), 6, "not a limit of R-1"),
        (FEATURE.replace("is calculated", "is computed"), 5, "is not defined"),
    ],
    ids=range(14),
)
def test_check_catches_what_a_gherkin_runner_would_pass(write, scenario, text, line, cause):
    write(FILE, text)
    errors = [(f.place.line, f.message) for f in findings() if f.severity == "error"]
    assert any(at == line and cause in message for at, message in errors), errors


@pytest.mark.parametrize(
    ("python", "cause"),
    [
        ("@then('it is fine')\ndef _(): return False", "returned False"),
        ("import numpy\n@then('it is fine')\ndef _(): return numpy.False_", "returned False"),
        ("@then('it is fine')\ndef _(): assert 1 > 2", "AssertionError"),
        ("@then('it is fine')\ndef _(): raise SystemExit(0)", "SystemExit"),
        ("import pytest\n@then('it is fine')\ndef _(): pytest.xfail()", "XFailed"),
        ("import pytest\n@then('it is fine')\ndef _(): pytest.exit('', 0)", "did not run"),
        ("@then('it is fine')\nasync def _(): pass", "did not run"),
        ("@then('it is fine')\ndef _(shet): pass", "shet"),
        ("@then('it is fine')\ndef a(): pass\n@then('it is {x}')\ndef b(x): pass", "at both"),
        ("@when('it is fine')\ndef _(): pass", "not defined"),
        ("@then('it is fine')\ndef _(sheet): sheet.record('x', float('nan'))", "not a finite"),
        ("@then('it is fine')\ndef _(sheet): sheet.confirm('no', 'it is')", "True or False"),
        ("@then('it is fine')\ndef _(sheet): sheet.check('count', 'power')", "does not convert"),
        (
            "from pytest_bdd import then\n@then('it is fine')\ndef _(): return False",
            "returned False",
        ),
    ],
    ids=range(14),
)
def test_a_step_that_goes_wrong_is_an_error_and_voids_the_scenario(scenario, python, cause):
    scenario(*calculating("each"), "And it is fine", python=python)
    report, (error,) = evaluate()
    assert (error.code, error.place.file) == ("scenario-error", FILE)
    assert cause in error.message
    assert report.by_id["R-1"].compliance == "not-assessed"


def test_a_scenario_that_checks_nothing_is_an_error(write, scenario):
    put(write, requirements=[STATEMENT])
    scenario("Then it is fine", python="@then('it is fine')\ndef _(): return True")
    assert "checks nothing" in evaluate()[1][0].message


def test_an_error_in_one_scenario_keeps_another_from_giving_compliance(write, scenario):
    scenario(*calculating("count"))
    write("features/demo/other.feature", FEATURE)
    assert evaluate()[0].by_id["R-1"].compliance == "expected"


@pytest.mark.parametrize(
    ("condition", "verdict"),
    [
        ("sheet.parameter('count').si > 3", "compliant"),
        ("sheet.parameter('count').si < 3", "non-compliant"),
        ("True", "expected"),
        ("False", "at-risk"),
    ],
)
def test_a_statement_verifies_a_requirement_without_limits(write, scenario, condition, verdict):
    put(write, requirements=[STATEMENT])
    python = f"@then('there are spares')\ndef _(sheet): sheet.confirm({condition}, 'spares')"
    scenario("Then there are spares", python=python)
    assert row().compliance == verdict


def test_a_tag_alone_gives_no_pass(write, scenario):
    put(write, requirements=[BY_ANALYSIS, STATEMENT | {"id": "R-2"}])
    scenario(*calculating("each"), tags="@R-1 @R-2")
    assert (row("R-1").compliance, row("R-2").compliance) == ("compliant", "not-assessed")


SCALED = """
    @when("it is scaled by {factor}")
    def _(sheet, factor):
        sheet.record("power", sheet.parameter("each") * float(factor.split()[0]))
"""


@pytest.mark.parametrize(("factor", "basis"), [("2", "measured"), ("2 dB", "assumed")])
def test_a_figure_with_a_unit_is_assumed_in_a_teams_step_too(scenario, factor, basis):
    scenario(f"When it is scaled by {factor}", 'Then "power" meets its limit', python=SCALED)
    assert (row().checks[0].value, row().checks[0].basis) == (0.06, basis)


READING = """
    from pathlib import Path

    @when("the log is read")
    def _(sheet):
        sheet.parameter("each")
        sheet.record("power", float({path}.read_text()), "W")
"""
READ = ("When the log is read", 'Then "power" meets its limit')


@pytest.mark.parametrize(
    "path", ["sheet.data_file('log.txt')", "Path('verification/demo/log.txt')"]
)
def test_a_data_file_is_assumed_until_declared_however_it_is_opened(write, scenario, path):
    write("verification/demo/log.txt", "0.4")
    scenario(*READ, python=READING.format(path=path))
    assert (row().compliance, row().checks[0].basis) == ("expected", "assumed")
    put(write, data={"log": {"path": "log.txt", "basis": "measured"}})
    assert (row().compliance, row().checks[0].basis) == ("compliant", "measured")


@pytest.mark.parametrize(
    ("helper", "arguments", "use"),
    [
        ("LOGGED = read()", "", "LOGGED"),
        ("once = functools.cache(read)", "", "once()"),
        ("import helper", "", "helper.once()"),
        ("@pytest.fixture\ndef logged(): return read()", "logged", "logged"),
        ("@pytest.fixture(scope='session')\ndef logged(): return read()", "logged", "logged"),
        (
            "@pytest.fixture(scope='module')\ndef raw(): return read()\n"
            "@pytest.fixture(scope='module')\ndef logged(raw): return raw",
            "logged",
            "logged",
        ),
    ],
)
def test_a_file_that_is_read_once_counts_in_every_scenario(write, helper, arguments, use):
    write("verification/demo/log.txt", "0.4")
    put(write, requirements=[BY_ANALYSIS], parameters=PARAMETERS)
    reading = "def read(): return float(open('verification/demo/log.txt').read())"
    head = f"import functools, pytest\n{reading}"
    step = f"def _(sheet, {arguments}): sheet.parameter('each'); sheet.record('power', {use}, 'W')"
    write("features/demo/helper.py", f"{head}\nonce = functools.cache(read)")
    defining = "from closeout.steps import when\n@when('the log is read')"
    write("features/demo/own.py", "\n".join([head, helper, defining, step]))
    write(FILE, "\n".join(["@R-1", "Feature: Power", "Scenario: A", *READ, "Scenario: B", *READ]))
    assert [check.basis for check in row().checks] == ["assumed", "assumed"]


@pytest.mark.parametrize(
    ("value", "fields", "verdict"),
    [
        ("0.4", {}, "compliant"),
        ("0.4", {"result": None}, "not-assessed"),
        ("0.4", {"status": "planned"}, "not-assessed"),
        ("0.4", {"basis": "synthetic"}, "expected"),
        ("0.4", {"files": None}, "expected"),
        ("0.6", {"result": None}, "non-compliant"),
    ],
)
def test_a_scenario_is_its_entrys_only_by_reading_its_data(write, scenario, value, fields, verdict):
    write("verification/demo/log.txt", value)
    put(write, requirements=[POWER], tests=[entry(**{"files": ["log.txt"]} | fields)])
    scenario(*READ, tags="@T-1", python=READING.format(path="sheet.data_file('log.txt')"))
    assert row().compliance == verdict


@pytest.mark.parametrize(("expression", "verdict"), [("power", "compliant"), ("each", "expected")])
def test_only_what_comes_from_an_entrys_data_is_that_entrys(write, scenario, expression, verdict):
    write("verification/demo/log.txt", "0.4")
    put(write, requirements=[POWER], tests=[entry(files=["log.txt"])])
    python = READING.format(path="sheet.data_file('log.txt')")
    scenario(READ[0], *calculating(expression), tags="@T-1", python=python)
    assert row().compliance == verdict


def test_pytest_bdds_own_decorators_fixtures_and_tables_work(write, scenario):
    write("features/demo/arithmetic.py", "def total(rows): return sum(float(r[0]) for r in rows)")
    python = """
        import pytest
        from arithmetic import total
        from pytest_bdd import given, parsers

        @pytest.fixture
        def spare():
            return 1

        @given(parsers.re(r"(?P<n>\\d+) trays of"), converters={"n": int}, target_fixture="units")
        def _(n, datatable, spare):
            yield n * total(datatable) + spare

        @when("they are on")
        def _(sheet, units):
            print("on")
            sheet.record("power", sheet.parameter("each") * units)
    """
    steps = (
        "Given 2 trays of",
        "| 1 |",
        "| 3 |",
        "When they are on",
        'Then "power" meets its limit',
    )
    scenario(*steps, python=python)
    assert row().checks[0].value == 0.27


def test_steps_that_cannot_be_loaded_name_their_line(scenario, cli):
    scenario(*calculating("each"), python="\nx = (")
    result = cli("verify")
    assert result.code == 1
    assert "features/demo/own.py:3: error: the steps cannot be loaded: SyntaxError" in result.err


def test_plain_pytest_runs_features_with_no_test_file(write, scenario):
    write(FILE, FEATURE)
    for name, count in {"over": 18, "far-over": 30}.items():
        write(f"features/demo/{name}.feature", FEATURE.replace("count *", f"{count} *"))
    put(
        write,
        nonconformances=[{"id": "N", "requirement": "R-1", "limit": "power", "up_to": "0.6 W"}],
    )
    command = [sys.executable, "-m", "pytest", "-q", "-W", "error", "--strict-markers"]
    output = subprocess.run(command, capture_output=True, errors="replace", check=False).stdout
    assert "R-1: power is 0.9 W" in output
    assert "1 failed, 1 passed, 1 xfailed" in output


def test_a_step_can_read_the_runs_and_ranges_of_an_earlier_one(scenario):
    python = """
        @then("they are read")
        def _(sheet):
            sheet.record_runs("heat", [20, float("nan")], "degC")
            sheet.record_range("power", 0.1, 0.2, "W")
            sheet.confirm(str(sheet.values("heat", "K")) == "[293.15, nan]", "runs")
            sheet.confirm(sheet.values("power", "mW") == [100, 200], "range")
    """
    scenario("Then they are read", python=python)
    assert [statement.holds for statement in evaluate()[0].scenarios[0].confirmations] == [True] * 2
