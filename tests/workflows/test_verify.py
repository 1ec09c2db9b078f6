"""A project's life through the commands, and the ways in which an old matrix could look current."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from small_projects import BY_ANALYSIS, FEATURE, PARAMETERS, put

from closeout.documents import render
from closeout.scenarios import runner
from closeout.scenarios.catalogue import library_steps, topics
from closeout.workflows.init import examples

OUTPUT = Path("generated/demo")
MODEL = Path("models/demo/sensors.yaml")


@pytest.fixture
def started(tmp_path, monkeypatch, cli):
    folder = tmp_path / "my [satellite] ü"
    assert cli("init", folder).code == 0
    monkeypatch.chdir(folder)


def edit(path, old, new):
    text = Path(path).read_text(encoding="utf-8")
    assert old in text
    Path(path).write_text(text.replace(old, new), encoding="utf-8")


def written(key="R-104"):
    rows = json.loads((OUTPUT / "compliance.json").read_text(encoding="utf-8"))["requirements"]
    return next(row for row in rows if row["id"] == key)


def test_approve_change_exceed_and_record(started, cli):
    assert cli("check", "--json").json == {"findings": []}
    assert cli("verify").code == 0
    assert written()["reasons"] == ["awaiting approval"]

    assert cli("approve", "R-104", "--by", "A. Reviewer").code == 0
    assert cli("verify").code == 0
    assert (written()["status"], written()["approval"]["by"]) == ("closed", "A. Reviewer")

    edit(MODEL, "30 mW", "31 mW")
    assert "R-104  the parameter sensor_power changed" in cli("verify").out
    assert (written()["compliance"], written()["status"]) == ("compliant", "open")

    edit(MODEL, "31 mW", "50 mW")
    result = cli("verify")
    assert (result.code, written()["compliance"]) == (1, "non-compliant")
    assert "demo fails on R-104" in result.err

    edit("verification/demo/plan.yaml", "# nonconformances:\n#", "nonconformances:\n")
    assert (cli("verify").code, written()["compliance"]) == (0, "non-compliant")
    assert cli("verify", "--strict").code == 1


@pytest.mark.parametrize(
    ("key", "code", "cause"),
    [
        ("R-105", 1, "on assumed inputs (sensor_mass)"),
        ("R-106", 1, "T-001 is planned"),
        ("R-SYS-010", 1, "external"),
        ("T-001", 2, "that it verifies: R-106"),
        ("R-1044", 2, "Did you mean R-104?"),
    ],
)
def test_approve_refuses_all_if_one_cannot_close(started, cli, key, code, cause):
    result = cli("approve", "R-104", key, "--by", "A")
    assert (result.code, cause in result.err) == (code, True)
    assert not Path("verification/demo/approvals").exists()


@pytest.mark.parametrize("name", ["null", "O'Neil: #1", "Jüri Õun", "007", "two\nlines"])
def test_an_approvers_name_stays_text(started, cli, name):
    cli("approve", "R-104", "--by", name)
    assert cli("show", "R-104", "--json").json["approval"]["by"] == name


def test_a_cached_run_writes_what_a_fresh_one_does(started, cli, monkeypatch):
    cli("verify")
    edit(MODEL, "30 mW", "31 mW")
    cli("verify")
    cached = (OUTPUT / "compliance.json").read_bytes()
    cli("verify", "--fresh")
    assert (OUTPUT / "compliance.json").read_bytes() == cached
    monkeypatch.setattr(runner, "run_scenarios", None)
    assert cli("approve", "R-104", "--by", "A").code == cli("verify").code == 0


def test_a_damaged_cache_is_ignored(started, cli):
    cli("verify")
    Path("generated/.cache/demo/scenarios.json").write_text('{"inputs": ', encoding="utf-8")
    assert (cli("verify").code, written()["checks"][0]["value"]) == (0, 0.36)


@pytest.mark.parametrize(
    ("path", "old", "new"),
    [
        (MODEL, "parameters:", "parameters: ["),
        ("closeout.yaml", "format: 1", "format: 2"),
        ("features/demo/budgets.feature", "@R-104", "@R-999"),
    ],
)
def test_a_run_that_cannot_finish_leaves_no_older_document(started, cli, path, old, new):
    cli("verify")
    (OUTPUT / "vcd.pdf").write_bytes(b"old")
    edit(path, old, new)
    result = cli("verify", "--json")
    assert (result.code, result.json["findings"][0]["severity"]) == (1, "error")
    assert list(OUTPUT.iterdir()) == []


def test_other_documents_stay_only_while_they_are_current(started, cli):
    cli("verify")
    (OUTPUT / "vcd.pdf").write_bytes(b"current")
    cli("verify")
    assert (OUTPUT / "vcd.pdf").exists()
    edit("verification/demo/plan.yaml", "wait an hour", "wait two hours")
    cli("verify")
    assert not (OUTPUT / "vcd.pdf").exists()


def with_step(write, body):
    put(write, requirements=[BY_ANALYSIS], parameters=PARAMETERS)
    write("features/demo/a.feature", FEATURE + "    And more happens")
    head = "import os, pathlib\nfrom closeout.steps import then\n@then('more happens')\n"
    write("features/demo/own.py", f"{head}def _():\n    {body}")


@pytest.mark.parametrize("body", ["os._exit(9)", "raise KeyboardInterrupt"])
def test_a_run_that_is_stopped_leaves_no_older_matrix(write, cli, body):
    with_step(write, "pass")
    assert cli("verify").code == 0
    with_step(write, body)
    stopped = subprocess.run([sys.executable, "-m", "closeout", "verify"], capture_output=True)
    assert stopped.returncode in (9, 130)
    assert list(OUTPUT.iterdir()) == []


def test_records_edited_during_the_run_give_no_matrix(write, cli):
    with_step(write, "pathlib.Path('verification/demo/late.yaml').write_text('tests: []')")
    result = cli("verify")
    assert "late.yaml: error: the file changed during the run" in result.err
    assert not (OUTPUT / "compliance.json").exists()


def test_a_scenario_error_fails_the_run_and_the_matrix_says_so(write, cli):
    with_step(write, "print('noise'); 1 / 0")
    result = cli("verify", "--json")
    assert (result.code, result.json["passed"]) == (1, False)
    assert "It was raised at features/demo/own.py:5" in result.err
    assert "did not finish" in written("R-1")["reasons"][-1]
    assert cli("approve", "R-1", "--by", "A").code == 1


def test_runs_at_the_same_time_take_turns(started):
    command = [sys.executable, "-m", "closeout", "verify", "--fresh"]
    runs = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(2)]
    assert [run.wait() for run in runs] == [0, 0]
    assert written()["compliance"] == "compliant"


def test_errors_in_one_mission_do_not_stop_another(started, cli):
    edit("closeout.yaml", "missions:", "missions:\n  broken:")
    Path("models/broken").mkdir()
    Path("models/broken/a.yaml").write_text("[", encoding="utf-8")
    assert (cli("verify").code, written()["compliance"]) == (1, "compliant")
    assert cli("verify", "-m", "demo").code == 0
    assert cli("verify", "-m", "dem").code == 2


def test_list_gives_the_records_and_only_verdicts_that_are_current(started, cli, monkeypatch):
    def verdicts():
        return [record["compliance"] for record in cli("list", "--json").json["requirements"]]

    assert verdicts() == [None, None, None, "not-assessed"]
    cli("verify")
    assert verdicts() == [None, "compliant", "expected", "not-assessed"]
    edit(MODEL, "30 mW", "50 mW")
    monkeypatch.chdir(MODEL.parent)
    assert verdicts()[1] is None
    listed = cli("list", "--json").json
    assert listed["requirements"][1]["limits"]["power"]["max"] == "0.5 W"
    assert listed["tests"][0]["verifies"] == ["R-106"]


def test_list_forgets_a_teams_step_when_code_elsewhere_in_the_project_changes(started, cli):
    def verdict():
        return cli("list", "--json").json["requirements"][1]["compliance"]

    own = "from closeout.steps import then\n@then('all is well')\ndef _(): pass"
    Path("features/demo/own.py").write_text(own, encoding="utf-8")
    edit(
        Path("features/demo/budgets.feature"),
        '"power" meets its limit',
        '"power" meets its limit\nAnd all is well',
    )
    cli("verify")
    assert verdict() == "compliant"
    Path("helper.py").write_text("FACTOR = 2", encoding="utf-8")
    assert verdict() is None


def test_documents_are_not_kept_if_a_record_changes_as_they_are_written(started, cli, monkeypatch):
    def editing_meanwhile(document, path, files=render.files):
        if path.stem == "vcd":
            edit(MODEL, "30 mW", "50 mW")
        return files(document, path)

    monkeypatch.setattr(render, "files", editing_meanwhile)
    outcome = cli("report", "--doc", "vcd", "--format", "md")
    assert (outcome.code, "changed while" in outcome.err) == (1, True)
    assert not list(Path("generated/demo").iterdir())


def test_show_gives_links_evidence_margin_and_reasons(started, cli):
    text = cli("show", "R-104").out
    assert all(part in text for part in ("R-SYS-010", "margin 0.14 W", "awaiting approval"))
    assert cli("show", "R-SYS-010", "--json").json["children"] == ["R-104", "R-105", "R-106"]
    assert "Thermal cycling" in cli("show", "T-001").out
    assert "30 mW" in cli("show", "sensor_power").out


def test_terminal_output_keeps_markup_and_drops_control_codes(write, cli):
    put(write, requirements=[BY_ANALYSIS | {"title": "[bold]x[/] \x1b[2J"}])
    assert "[bold]x[/] \ufffd[2J" in cli("list").out


def test_init_overwrites_nothing(tmp_path, cli):
    (tmp_path / "README.md").write_text("Ours", encoding="utf-8")
    assert "README.md was there already" in cli("init", tmp_path).err
    assert (tmp_path / "README.md").read_text(encoding="utf-8") == "Ours"
    assert cli("init", tmp_path).code == 2
    assert cli("init", tmp_path, "--launch-set").code == 0
    assert cli("init", tmp_path, "--launch-set").code == 2


@pytest.mark.parametrize(
    "options",
    [
        ["--empty", "-m", "cube"],
        ["--launch-set"],
        *(["--example", n] for n in examples().mission_names()),
    ],
)
def test_each_way_to_start_passes_check_without_heavy_imports(tmp_path, cli, options):
    assert cli("init", tmp_path, *options).code == 0
    program = (
        "import sys; from closeout.cli.app import run; code = run(['check']);"
        "sys.exit(code or sorted({'numba', 'matplotlib', 'pytest'} & set(sys.modules)) or 0)"
    )
    result = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True)
    assert result.returncode == 0, result.stderr


def test_each_library_step_has_help_and_an_example_that_only_it_matches(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    steps = [step for topic in topics() for step in library_steps(topic)]
    listing = cli("steps").out
    for step in steps:
        keyword, _, text = step.example.splitlines()[0].partition(" ")
        matching = [s for s in steps if s.kind == keyword.lower() and s.pattern.is_matching(text)]
        assert (matching, bool(step.help), text in listing) == ([step], True, True)
