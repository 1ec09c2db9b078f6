"""Follows the manual's walk-throughs as a reader would: each file, edit and command, in order."""

import re
import shlex
import subprocess
from pathlib import Path

import openpyxl
import pytest

from closeout import api

DOCS = Path(__file__).parents[1] / "docs"
GIT = ["git", "-c", "user.name=Reader", "-c", "user.email=reader@example.org"]
BLOCK = re.compile(r"^```(.*)\n((?:(?!```).*\n)*)```$", re.MULTILINE)


def squeezed(text):
    return " ".join(text.replace("\\", "/").split())


def apply_diff(path, diff):
    old, new = (
        "\n".join(x[1:] for x in diff.splitlines() if x[0] in sign) for sign in ("- ", "+ ")
    )
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1, old
    path.write_text(text.replace(old, new), encoding="utf-8")


def run_session(session, cli, monkeypatch):
    for exchange in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
        line, *shown = exchange.replace("\\\n", "").splitlines()
        program, *arguments = shlex.split(line, comments=True)
        if program == "cd":
            monkeypatch.chdir(arguments[0])
            continue
        if program == "git":
            subprocess.run([*GIT, *arguments], check=True, capture_output=True)
            continue
        assert program == "closeout"
        result = cli(*arguments)
        assert result.code == int("# Exits 1" in line), (line, result.err)
        for part in "\n".join(shown).split("..."):
            assert squeezed(part) in squeezed(result.out + result.err), (line, result.out)


def follow(page, cli, monkeypatch):
    """A caption names a file to write. A diff edits the last file that the text named."""
    text, sessions = (DOCS / page).read_text(encoding="utf-8"), 0
    for block in BLOCK.finditer(text):
        kind, body = block.groups()
        if kind == "console":
            run_session(body, cli, monkeypatch)
            sessions += 1
        elif kind == "diff":
            apply_diff(Path(re.findall(r"`(\S+/\S+\.\w+)`", text[: block.start()])[-1]), body)
        elif kind.startswith("{code-block}") and body.startswith(":caption: "):
            caption, _, content = body.partition("\n\n")
            path = Path(caption.removeprefix(":caption: "))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(content, encoding="utf-8")
    return sessions


@pytest.mark.parametrize(
    "page",
    [
        "tutorial.md",
        "guides/acquisition.md",
        "guides/align.md",
        "guides/calibrate.md",
        "guides/new-satellite.md",
        "guides/passes.md",
        "guides/postpass.md",
    ],
)
def test_a_walk_through_does_what_it_says(page, tmp_path, cli, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert follow(page, cli, monkeypatch) > 1


def test_the_guide_to_own_steps_does_what_it_says(tmp_path, cli, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cli("init", ".")
    assert follow("guides/own-steps.md", cli, monkeypatch) == 2


def test_a_spreadsheet_reaches_the_provider_s_workbook(tmp_path, cli, monkeypatch):
    page, workbook = "guides/spreadsheet-to-provider.md", openpyxl.Workbook()
    for row in re.findall(r"^\| (.*)\|$", (DOCS / page).read_text(encoding="utf-8"), re.MULTILINE):
        workbook.active.append([cell.strip() or None for cell in row.split("|")])
    (tmp_path / "mysat").mkdir()
    workbook.save(tmp_path / "mysat/provider.xlsx")
    monkeypatch.chdir(tmp_path)
    follow(page, cli, monkeypatch)
    _, *rows = openpyxl.load_workbook("generated/mysat/provider.xlsx").active.values
    assert [row[2] for row in rows] == ["C", "TBV", "TBV", None]
    assert all(said in rows[0][3] for said in ("3.82 kg", "0.18 kg", "T-1"))


def test_a_pull_request_gets_the_comment_that_the_guide_shows(tmp_path, cli, monkeypatch):
    printed = []

    def without_slow_scenarios(*arguments):
        printed.append(cli(*arguments))
        if arguments[0] == "init":
            for feature in Path("ec2/features/estcube2").glob("*.feature"):
                if feature.stem != "power":
                    feature.unlink()
        return printed[-1]

    page = "guides/pull-requests.md"
    monkeypatch.chdir(tmp_path)
    follow(page, without_slow_scenarios, monkeypatch)
    shown = (DOCS / page).read_text(encoding="utf-8").split(":::")[1]
    comment = re.sub(r" \([0-9a-f]{8}\)", "", printed[1].out)
    assert squeezed(shown.replace("{admonition}", "###")) == squeezed(comment)
    site = Path("generated/estcube2/site/index.html").read_text(encoding="utf-8")
    assert "assumed inputs (sun_sensor_peak_factor, imu_power)" in site


def test_the_examples_in_the_reference_to_files_make_a_sound_project(write):
    blocks = BLOCK.findall((DOCS / "reference/files.md").read_text(encoding="utf-8"))
    settings, *records = (body for kind, body in blocks if kind == "yaml")
    write("closeout.yaml", settings)
    write("requirements/demo/all.yaml", "".join(records))
    write("features/demo/a.feature", next(body for kind, body in blocks if kind == "gherkin"))
    assert api.check() == []
    (row,) = api.verify().requirements
    assert (row.compliance, row.closable) == ("non-compliant", True)
