"""Verify each example mission twice, the second time with half of every integration step.

Name missions to check only those.
"""

import json
import sys
import tempfile
from pathlib import Path

from harness import CLOSEOUT, report, run_process
from missions import ROOT, copy_examples
from ruamel.yaml import YAML

from closeout.records.project import Project
from closeout.studies.ledger import Ledger
from closeout.studies.simulation import load_simulation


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
            copy_examples(copy)
            whole = verified(copy, mission.name)
            halve_steps(mission, copy)
            half = verified(copy, mission.name)
        changed = sum(whole[key]["compliance"] != half[key]["compliance"] for key in whole)
        report(f"{mission.name}: verdicts that half the step changes", changed, at_most=0)
        shift = 100 * largest_shift(whole, half)
        report(f"{mission.name}: the most that a value moves, of its margin", shift, "%")


if __name__ == "__main__":
    main()
