"""The simulation steps, from a case in YAML to the matrix. One `verify` serves every test."""

import contextlib
import json
from pathlib import Path

import pytest
from simulated_satellite import LAW_FROM_FILE, OWN_LAW, models

from closeout.cli import app

CASE = 'Given the simulation case "hold"'
STATISTICAL = "probability: 80 %, confidence: 80 %"  # Eight runs of eight show it.
TETHER = """
tethers:
  brake: {spacecraft: sat, spin_axis: +x, root_radius: 0.1 m, end_mass: 4 gram,
          linear_density: 0 kg/m, length: 9.9 m, least_tension: 0.01 mN}
"""
# Each has a limit's name, its bounds, and the steps that lead up to its check.
SCENARIOS = {
    "enough": ("error", f"max: 1 deg, {STATISTICAL}", [
        CASE, "When it is flown as a Monte Carlo campaign"
    ]),
    "few": ("error", f"max: 1 deg, {STATISTICAL}", [CASE, "When it is flown once"]),
    "missed": ("error", "max: 0.1 deg", [
        CASE, 'And in it "tracker_tilt" is set to "10 * tracker_tilt"', "And its step is halved",
        'When it is flown 2 times with each of the actuator sets "wheels"',
        'And "bad" counts the variants in which "error" exceeds "tracker_tilt"',
        'And "error" is calculated as "bad * offset"',
    ]),
    "single": ("failures", "max: 0", [
        CASE, "When it is flown 2 times with each actuator dead in turn",
        'And "failures" counts the variants in which "error" exceeds "offset / 4"',
    ]),
    "lame": ("error", "max: 0.5 deg", [
        CASE, 'And its unit "tracker" is dead', 'And in it "bandwidth" is set to "0.4 rad/s"',
        "When it is flown once",
    ]),
    "tether": ("final tension", "max: 1 N", [
        'When the tether "brake" is paid out from a spin of "11 rad/s"'
    ]),
    "floor": ("error", "min: 0.01 deg", [CASE, "When it is flown once"]),
    "unflown": ("error", "max: 1 deg", ["When it is flown once"]),
}  # fmt: skip


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    root = tmp_path_factory.mktemp("project")
    requirements, feature = "requirements:\n", "Feature: F\n"
    for name, (limit, bounds, steps) in SCENARIOS.items():
        requirements += (
            f"  - {{id: R-{name}, text: It shall point., verification: [{{method: analysis}}],"
            f" limits: {{{limit}: {{{bounds}}}}}}}\n"
        )
        lines = [f"@R-{name}", f"Scenario: {name}", *steps, f'Then "{limit}" meets its limit\n']
        feature += "\n".join(lines)
    for path, text in {
        "closeout.yaml": "format: 1\nmissions:\n  demo: {title: Demo}\n",
        "models/demo/case.yaml": models("runs: 8") + TETHER,
        "requirements/demo/r.yaml": requirements,
        "features/demo/f.feature": feature,
    }.items():
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        (root / path).write_text(text, encoding="utf-8")
    with contextlib.chdir(root):
        app.run(["verify"])
    content = json.loads((root / "generated/demo/compliance.json").read_text("utf-8"))
    rows = {row["id"]: row for row in content["requirements"]}
    return {
        each["name"]: each | {"row": rows[f"R-{each['name']}"]} for each in content["scenarios"]
    }


@pytest.mark.parametrize(
    ("name", "compliance"),
    [
        ("enough", "compliant"),
        ("few", "expected"),
        ("missed", "non-compliant"),
        ("single", "non-compliant"),
        ("lame", "at-risk"),
    ],
)
def test_the_verdict_follows_the_runs_and_the_basis(report, name, compliance):
    assert report[name]["error"] == ""
    assert report[name]["row"]["compliance"] == compliance


def test_a_campaign_leaves_its_plots_its_method_and_what_it_did_not_model(report):
    scenario = report["enough"]
    assert len(scenario["figures"]) == 4
    assert "8 runs" in scenario["methods"][0]
    assert "bias of gyros" in scenario["assumptions"][0]


def test_only_the_wheels_across_the_line_of_sight_are_critical(report):
    (table,) = report["single"]["tables"]
    holding = {row[0] for row in table["rows"] if row[-1] == "2 of 2"}
    assert holding == {"wheel_z dead"}


def test_the_tethers_tension_is_the_end_masses_centrifugal_force(report):
    results = {result["name"]: result["low"] for result in report["tether"]["results"]}
    spin = 11 * 0.04004 / 0.44
    assert results["final tension"] == pytest.approx(0.004 * 10 * spin**2)


def test_flying_with_no_case_is_an_error_and_no_evidence(report):
    assert "no simulation case to fly" in report["unflown"]["error"]
    assert report["unflown"]["row"]["compliance"] == "not-assessed"


def test_a_runs_best_moment_is_never_held_against_a_lower_bound_unasked(report):
    assert "would flatter a lower bound" in report["floor"]["error"]


def test_a_teams_law_is_flown_afresh_since_it_can_depend_on_anything(cli, write, monkeypatch):
    write("models/demo/case.yaml", models(OWN_LAW, ("of: pointing error", "of: wheel momentum")))
    write(
        "models/demo/laws.py", LAW_FROM_FILE + "import os\nTORQUE_NM *= int(os.environ['GAIN'])\n"
    )
    write("models/demo/torque.txt", "1e-5")
    write(
        "requirements/demo/r.yaml",
        "requirements:\n  - {id: R-1, text: It shall hold., verification: [{method: analysis}],"
        " limits: {error: {max: 0.6 mN m s}}}\n",
    )
    steps = f'{CASE}\nWhen it is flown once\nThen "error" meets its limit\n'
    write("features/demo/f.feature", f"Feature: F\n@R-1\nScenario: S\n{steps}")
    for gain, compliance in (("1", "expected"), ("2", "at-risk")):
        monkeypatch.setenv("GAIN", gain)
        cli("verify")
        report = json.loads(Path("generated/demo/compliance.json").read_text("utf-8"))
        assert report["requirements"][0]["compliance"] == compliance
    assert "models/demo/torque.txt" in [each["name"] for each in report["scenarios"][0]["inputs"]]
