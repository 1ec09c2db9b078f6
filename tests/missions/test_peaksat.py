"""Holds the PeakSat example to the figures that follow from its thesis's inputs."""

import json
import shutil
from pathlib import Path

import pytest

from closeout.cli import app
from closeout.records.project import Project

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def verdicts(tmp_path_factory):
    """Verify the published figures and the alignment. The other features are slow."""
    root = tmp_path_factory.mktemp("peaksat")
    (root / "closeout.yaml").write_text("format: 1\nmissions: {peaksat: {}}\n")
    slow = shutil.ignore_patterns("pointing.feature", "passes.feature", "commissioning.feature")
    for folder in ("requirements", "models", "verification", "features"):
        shutil.copytree(ROOT / folder / "peaksat", root / folder / "peaksat", ignore=slow)
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(root)
        assert app.run(["verify"]) == 0
    report = json.loads((root / "generated/peaksat/compliance.json").read_text(encoding="utf-8"))
    return {each["id"]: each for each in report["requirements"]}


@pytest.mark.parametrize(
    ("requirement", "compliance", "recomputed"),
    [
        ("R-ORB-010", "non-compliant", [0.586, 0.986]),
        ("R-ORB-020", "compliant", [14.22]),
        ("R-CAM-010", "compliant", [2.638]),
        ("R-ALN-010", "compliant", [4.24 / 60]),
        ("R-ALN-020", "compliant", [0.0115]),
        ("R-CFG-010", "non-compliant", [0.8616]),
        ("R-CFG-020", "non-compliant", [0.919]),
        ("R-FIG-010", "non-compliant", [36.41]),
        ("R-FIG-020", "non-compliant", [31.447, 6.486]),
        ("R-FIG-030", "compliant", [3.488]),
        ("R-FIG-040", "non-compliant", [56.6]),
        ("R-FIG-050", "non-compliant", [0.0115]),
        ("R-FIG-060", "non-compliant", [8.8]),
        ("R-FIG-070", "non-compliant", [0.197]),
        ("R-FIG-080", "compliant", [0.4308]),
    ],
)
def test_the_matrix_shows_the_recomputed_figure(verdicts, requirement, compliance, recomputed):
    assert verdicts[requirement]["compliance"] == compliance
    shown = [check["value"] for check in verdicts[requirement]["checks"]]
    for figure in recomputed:
        assert pytest.approx(figure, rel=3e-3) in shown


def test_a_rehearsal_on_synthetic_readings_is_no_firm_evidence(verdicts):
    assert verdicts["R-ALN-030"]["compliance"] == "expected"


@pytest.mark.parametrize(("centroid", "one_angle", "both"), [(30, 40.0, 56.6), (10, 28.3, 40.0)])
def test_table_4_1_adds_up_to_the_recomputed_totals(write, cli, centroid, one_angle, both):
    text = (ROOT / "models/peaksat/alignment.yaml").read_text(encoding="utf-8")
    write("budget.yaml", text[text.index("budgets:") :].replace("30 arcsec", f"{centroid} arcsec"))
    (result,) = cli("budget", "budget.yaml", "--json").json["budgets"][0]["results"]
    found = result["uncertainty"]
    assert (found, found * 2**0.5) == pytest.approx((one_angle, both), abs=0.05)


def test_every_finding_says_whose_it_is_and_every_requirement_says_it_is_derived():
    mission = Project.find(ROOT).mission("peaksat")
    for finding in mission.nonconformances.values():
        assert "closeout project's finding" in finding.description
    for name, requirement in mission.requirements.items():
        assert requirement.derived != name.startswith("OBJ-")
    assert not mission.approvals
