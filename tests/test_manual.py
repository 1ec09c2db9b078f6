"""Follows the manual's walk-throughs as a reader would: each file, edit and command, in order."""

import re
import shlex
from pathlib import Path

import pytest

from closeout import api

DOCS = Path(__file__).parents[1] / "docs"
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


@pytest.mark.parametrize("page", ["tutorial.md"])
def test_a_walk_through_does_what_it_says(page, tmp_path, cli, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert follow(page, cli, monkeypatch) > 1


def test_the_guide_to_own_steps_does_what_it_says(tmp_path, cli, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cli("init", ".")
    assert follow("guides/own-steps.md", cli, monkeypatch) == 2


def test_the_examples_in_the_reference_to_files_make_a_sound_project(write):
    blocks = BLOCK.findall((DOCS / "reference/files.md").read_text(encoding="utf-8"))
    settings, *records = (body for kind, body in blocks if kind == "yaml")
    write("closeout.yaml", settings)
    write("requirements/demo/all.yaml", "".join(records))
    write("features/demo/a.feature", next(body for kind, body in blocks if kind == "gherkin"))
    assert api.check() == []
    (row,) = api.verify().requirements
    assert (row.compliance, row.closable) == ("non-compliant", True)
