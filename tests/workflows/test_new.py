from pathlib import Path

import pytest

from closeout.workflows.new import next_id

RECORDS = """\
requirements:
  - {id: R-EPS-009, text: A}  # ours
  - {id: R-EPS-007, text: B, parents: [S-1]}
  - {id: S-1, external: true}
"""


@pytest.mark.parametrize(
    ("prefix", "used", "expected"),
    [
        ("R-", [], "R-001"),
        ("R-", ["R-9", "R-2", "R-AOCS-50"], "R-10"),
        ("R-", ["R-007", "R-012a", "R-011.4"], "R-013"),
        ("1.0.", ["1.0.221", "1.1.300"], "1.0.222"),
    ],
)
def test_the_next_id_follows_the_highest_and_keeps_its_width(prefix, used, expected):
    assert next_id(prefix, used) == expected


def test_a_record_joins_its_series_and_the_file_is_otherwise_untouched(write, cli):
    path = write("requirements/demo/eps.yaml", RECORDS)
    added = cli(
        "new", "--text", "It shall: work.", "--parent", "S-1", "--set", "owner=EPS", "--json"
    )
    assert added.json == {"id": "R-EPS-010", "file": "requirements/demo/eps.yaml"}
    assert path.read_text() == RECORDS + (
        '  - id: R-EPS-010\n    text: "It shall: work."\n    parents: [S-1]\n    owner: EPS\n'
    )
    assert cli("new", "test", "--verifies", "R-EPS-010", "--json").json["id"] == "T-001"
    assert cli("check").code == 0


def test_an_id_that_a_test_still_cites_is_not_given_out_again(write, cli):
    write("requirements/demo/eps.yaml", RECORDS)
    write("verification/demo/t.yaml", "tests: [{id: T-1, verifies: [R-EPS-010]}]")
    assert cli("new", "--prefix", "R-EPS", "--json").json["id"] == "R-EPS-011"


@pytest.mark.parametrize(
    "arguments",
    [
        ("--parent", "S-2"),
        ("--set", "colour=red"),
        ("--set", "id=S-1"),
        ("waiver",),
        ("--file", "x.yaml"),
    ],
)
def test_a_record_that_would_not_check_is_refused(write, cli, arguments):
    path = write("requirements/demo/eps.yaml", RECORDS)
    assert cli("new", *arguments).code == 2
    assert (path.read_text(), len(list(Path().rglob("*.yaml")))) == (RECORDS, 2)
