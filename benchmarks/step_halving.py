"""Verify each example mission twice, the second time with half of every integration step.

Name missions to check only those.
"""

import json
import shutil
import sys
import tempfile
from pathlib import Path

from harness import CLOSEOUT, report, run_process
from ruamel.yaml import YAML

from closeout.records.mission import SOURCE_FOLDERS
from closeout.records.project import Project
from closeout.studies.ledger import Ledger
from closeout.studies.simulation import load_simulation

ROOT = Path(__file__).parents[1]


def verified(root, name):
    run_process([*CLOSEOUT, "verify", "-m", name], root)
    text = (root / "generated" / name / "compliance.json").read_text(encoding="utf-8")
    return {row["id"]: row for row in json.loads(text)["requirements"]}


def halve_steps(mission, root):
    yaml = YAML()
    for name, record in mission.section("simulations").items():
        simulation = load_simulation(Ledger(mission), name)
        step_s = simulation.with_half_the_step().case().integration_step_s
        content = yaml.load(root / record.place.file)
        content["simulations"][name]["step"] = f"{step_s!r} s"
        yaml.dump(content, root / record.place.file)


def largest_shift(whole, half):
    """Return by how much a checked value moves, as a share of its margin."""
    return max(
        abs(b["value"] - a["value"]) / abs(a["margin"])
        for key in whole
        for a, b in zip(whole[key]["checks"], half[key]["checks"], strict=True)
        if a["value"] is not None and b["value"] is not None and a["margin"]
    )


def main():
    project = Project.find(ROOT)
    for mission in map(project.mission, sys.argv[1:] or project.mission_names()):
        with tempfile.TemporaryDirectory() as name:
            copy = Path(name)
            shutil.copy(ROOT / "closeout.yaml", copy)
            for folder in SOURCE_FOLDERS:
                shutil.copytree(ROOT / folder, copy / folder)
            halve_steps(mission, copy)
            whole, half = verified(ROOT, mission.name), verified(copy, mission.name)
        changed = sum(whole[key]["compliance"] != half[key]["compliance"] for key in whole)
        report(f"{mission.name}: verdicts that half the step changes", changed, at_most=0)
        shift = 100 * largest_shift(whole, half)
        report(f"{mission.name}: the most that a value moves, of its margin", shift, "%")


if __name__ == "__main__":
    main()
