"""Small projects for tests, written as users write them, and their verdicts without documents."""

import json

from closeout.records.project import Project
from closeout.verdicts.assessment import assess
from closeout.workflows.checking import findings_of, sound_graph
from closeout.workflows.scenario_runs import runs_of

POWER = {
    "id": "R-1",
    "text": "The sensors shall keep to their power allocation.",
    "limits": {"power": {"max": "0.5 W"}},
    "verification": [{"method": "test"}],
}
PLAIN = {"id": "R-1", "text": "The sensors shall answer.", "verification": [{"method": "test"}]}
BY_ANALYSIS = POWER | {"verification": [{"method": "analysis"}]}
PARAMETERS = {
    "count": {"value": "12", "basis": "design"},
    "each": {"value": "30 mW", "uncertainty": "1 mW", "basis": "measured"},
}
FEATURE = """
    Feature: Power

      @R-1
      Scenario: All on
        When "power" is calculated as "count * each"
        Then "power" meets its limit
"""


def entry(key="T-1", power=None, **fields):
    """Return a done and passed test of R-1. A field given as None is left out."""
    usual = {"id": key, "verifies": ["R-1"], "status": "done", "result": "passed"}
    measured = {"measured": {"power": power}} if power else {}
    return {name: value for name, value in (usual | measured | fields).items() if value is not None}


def put(write, **sections):
    """Write each section to a file of its own. JSON is YAML too."""
    for section, records in sections.items():
        write(f"verification/demo/{section}.yaml", json.dumps({section: records}, indent=1))


def findings(notes=False):
    return findings_of(Project.find().mission(), notes=notes)


def codes(notes=False):
    return [finding.code for finding in findings(notes)]


def evaluate():
    """Return the report and the scenarios' errors of the project in the current folder."""
    graph, _ = sound_graph(Project.find().mission())
    runs = runs_of(graph, graph.scenarios)
    return assess(graph, runs.by_id), runs.errors


def row(key="R-1"):
    report, errors = evaluate()
    assert not errors
    return report.by_id[key]
