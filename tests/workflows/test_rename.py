"""The expected project is the same text, with NEW where the template has a slot for the ID."""

from pathlib import Path

import pytest

FILES = {
    "requirements/demo/r.yaml": """
        requirements:
          - id: <R>   # R-1 in a comment
            text: It shall draw at most 1 W.
            limits: {power: {max: 1 W}}
            verification: [analysis]
            verified_by_children: true
          - {id: R-10, text: It shall help R-1., parents: ["<R>"], verification: [test]}
          - {id: R-1.1, external: true, attributes: {see: R-1}}
        """,
    "verification/demo/t.yaml": """
        tests:
          - {id: T-0, status: superseded, superseded_by: <T>, verifies: [R-10]}
          - id: <T>
            verifies:
              - R-10
              - <R>
            status: done
            result: {<R>: passed, R-10: passed}
            measured: {<R>.power: 0.5 W}
        waivers:
          - {id: W-1, requirement: <R>, limit: <R>.power, up_to: 2 W, status: rejected}
        """,
    "features/demo/f.feature": """
        Feature: Power of R-1
          # @R-1 in a comment
          @<R> @slow
          Scenario: Idle
            When "p" is calculated as "idle"
            Then "p" meets the limit "<R>.power"
        """,
    "models/demo/m.yaml": "parameters: {idle: {value: 0.4 W, basis: design}}",
}


def texts():
    paths = (p for p in Path().rglob("*.*") if p.is_file() and "generated" not in p.parts)
    return {path.as_posix(): path.read_text() for path in paths}


@pytest.fixture
def fill(write):
    def fill_with(requirement, test):
        for file, text in FILES.items():
            write(file, text.replace("<R>", requirement).replace("<T>", test))
        return texts()

    return fill_with


def test_every_use_follows_and_nothing_else_changes(fill, cli):
    expected = fill("NEW-1", "NEW-2")
    fill("R-1", "T-1")
    mentions = cli("rename", "R-1", "NEW-1", "--json").json["mentions"]
    assert cli("rename", "T-1", "NEW-2").code == 0
    assert texts() == expected
    assert {"file": "requirements/demo/r.yaml", "line": 7} in mentions


@pytest.mark.parametrize(("old", "new"), [("R-1", "1.10"), ("R-10", "child"), ("T-1", "NO")])
def test_no_approval_reopens(fill, cli, old, new):
    fill("R-1", "T-1")
    assert cli("approve", "R-10", "R-1", "--by", "A. Reviewer").code == 0
    assert cli("rename", old, new).code == 0
    for key in ("R-1", "R-10"):
        assert cli("show", new if key == old else key, "--json").json["status"] == "closed"
    assert not Path(f"verification/demo/approvals/{old}.yaml").exists()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("R-1", "R-10", "exists already"),
        ("R-1", "T-1", "exists already"),
        ("R-1", "R 2", "a tag cannot hold a space"),
        ("R-1", "", "cannot be an ID"),
        ("R-11", "R-2", "Did you mean"),
    ],
)
def test_a_rename_that_cannot_work_writes_nothing(fill, cli, old, new, message):
    before = fill("R-1", "T-1")
    done = cli("rename", old, new)
    assert (done.code, texts()) == (2, before)
    assert message in done.err


def test_a_file_that_cannot_be_read_stops_it_as_its_links_would_be_missed(fill, write, cli):
    fill("R-1", "T-1")
    write("requirements/demo/broken.yaml", "requirements: [{id: R-5, parents: [R-1]")
    before = texts()
    assert (cli("rename", "R-1", "R-2").code, texts()) == (1, before)


def test_the_next_command_finishes_a_rename_that_died_halfway(fill, cli, monkeypatch):
    expected = fill("R-2", "T-1")
    fill("R-1", "T-1")
    replace, survivors = Path.replace, iter(range(2))

    def die_at_the_third(path, target):
        if next(survivors, None) is None:
            raise SystemExit(9)
        replace(path, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", die_at_the_third)
        assert cli("rename", "R-1", "R-2").code == 9
    assert texts() != expected
    assert cli("check").code == 0
    assert texts() == expected
