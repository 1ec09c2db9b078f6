"""What a team stored with an earlier release opens whole, and what it closed stays closed."""

import shutil
from pathlib import Path

import pytest

FROZEN = Path(__file__).parent / "frozen"


@pytest.fixture(params=sorted(folder.name for folder in FROZEN.iterdir()))
def project(request, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(FROZEN / request.param, tmp_path / "project"))


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_every_requirement_stays_closed(project, cli, line_end):
    for path in filter(Path.is_file, Path().rglob("*")):
        path.write_bytes(path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", line_end))
    outcome = cli("verify", "--strict", "--json")
    assert outcome.code == 0, outcome.out
    rows = [row for row in cli("list", "--json").json["requirements"] if not row["external"]]
    assert [row["status"] for row in rows] == ["closed"] * 12


def test_its_approvals_still_notice_a_change(project, cli):
    model = Path("models/demo/all.yaml")
    model.write_bytes(model.read_bytes().replace(b"30 mW", b"31 mW"))
    reasons = cli("show", "R-POWER", "--json").json["reasons"]
    assert reasons[0] == "reopened: the parameter each changed"
    assert cli("show", "SYS-2", "--json").json["status"] == "open"
