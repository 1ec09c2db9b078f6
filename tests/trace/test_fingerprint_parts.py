"""What goes into each part of a fingerprint. Approvals store the parts, so none may change."""

import pytest
from small_projects import POWER, entry, put

from closeout.records.approvals import Fingerprint
from closeout.records.parameters import Input
from closeout.records.project import Project
from closeout.records.runs import ScenarioRun
from closeout.trace.digests import canonical, digest
from closeout.trace.fingerprints import Fingerprints, changes
from closeout.workflows.checking import sound_graph

TWO_LIMITS = POWER | {"limits": {"power": {"max": "0.5 W"}, "mass": {"max": "1 kg"}}}
OTHER = POWER | {"id": "R-1.2"}
STEPS = ('"R-1.2.power" meets its limit', '"R-1.power" meets its limit')


def seen(limit, value, requirement="R-1", **fields):
    about = {"requirement": requirement, "limit": limit, "basis": "design"}
    return about | {"low_si": value, "high_si": value} | fields


@pytest.fixture
def fingerprint(write):
    """R-1's, with the runs of its scenarios written out, so that no step need run."""

    def of(*runs, requirements=(TWO_LIMITS, OTHER), **sections):
        put(write, requirements=list(requirements), **sections)
        body = "".join(f"Then {step}\n" for step in STEPS)
        scenarios = (f"@R-1 @R-1.2\nScenario: {name}\n{body}" for name in "BA")
        write("features/demo/a.feature", "Feature: F\n" + "".join(scenarios))
        graph, _ = sound_graph(Project.find().mission())
        usual = {"file": "", "feature": "F", "steps": [], "status": "ran"}
        by_id = {
            key: ScenarioRun(id=key, name=name, verifies=["R-1", "R-1.2"], **usual | run)
            for key, name, run in zip(graph.scenarios, "BA", runs, strict=False)
        }
        return Fingerprints(graph, by_id).of("R-1")

    return of


def digests(fingerprint, kind):
    return [part.digest for part in fingerprint.parts if part.kind == kind]


def test_a_scenario_tells_its_own_requirement_from_others_without_their_ids(fingerprint):
    texts = ('"\0other.power" meets its limit', '"\0own.power" meets its limit')
    steps = [("then", text, None, ()) for text in texts]
    scope = (None, None, None, False)
    assert digests(fingerprint({}), "scenario") == [digest("B", "", steps, scope, [])]


def test_parts_and_values_stand_in_one_order_so_that_an_approval_diffs_cleanly(fingerprint):
    read = [{"kind": "parameter", "name": n, "basis": "design", "digest": n} for n in "fedcba"]
    run = {"observations": [seen("power", 0.4), seen("mass", 0.9)], "inputs": read}
    found = fingerprint(run, run)
    own = ["justification", "limits", "text", "verification"]
    assert [part.name for part in found.parts] == [*own, '"A"', '"B"', *"abcdef"]
    scenarios = sorted(digests(found, "scenario"))
    pairs = [(limit, scenario) for limit in ("mass", "power") for scenario in scenarios]
    assert [(value.limit, value.scenario) for value in found.values] == pairs


def test_only_its_own_values_count_and_a_diverged_run_is_counted(fingerprint):
    runs = seen("power", 0.25, runs_si=[0.25, None, 0.125])
    (value,) = fingerprint({"observations": [runs, seen("power", 0.1, "R-1.2")]}).values
    assert value.numbers == (0.25, 0.25, 0, 0.375, 3, 2)


def test_a_number_typed_in_a_step_is_no_part_of_its_own(fingerprint):
    literal = {"kind": "literal", "name": "2 W", "basis": "assumed", "digest": "x"}
    assert fingerprint({"inputs": [literal]}) == fingerprint({})


def test_a_model_names_the_parameter_that_it_uses():
    assert canonical(Input.parse("coil_turns")) == "coil_turns"


def test_a_child_is_no_part_of_a_parent_that_does_not_rest_on_it(fingerprint):
    assert fingerprint(requirements=[TWO_LIMITS, OTHER | {"parents": ["R-1"]}]) == fingerprint()


def test_the_limits_that_a_method_covers_count_in_any_order(fingerprint):
    def covering(*limits):
        planned = {"verification": [{"method": "test", "limits": limits}, "analysis"]}
        return fingerprint(requirements=[TWO_LIMITS | planned, OTHER])

    assert covering("mass", "power") == covering("power", "mass") != covering("power")


def test_an_entrys_values_and_equipment_count_in_any_order(fingerprint):
    equipment = [{"id": "METER", "title": "Meter"}, {"id": "SCALE", "title": "Scale"}]
    values, used = [("power", "0.4 W"), ("mass", "1 kg")], ["METER", "SCALE"]
    forwards, backwards = (
        fingerprint(
            tests=[entry(measured=dict(values[::s]), equipment=used[::s])], equipment=equipment
        )
        for s in (1, -1)
    )
    assert forwards == backwards


def test_a_waived_test_brings_in_no_id_and_nothing_of_other_requirements(fingerprint):
    def waived(result, power, other_test):
        fields = {"verifies": ["R-1", "R-1.2"], "result": {"R-1": "failed", "R-1.2": result}}
        skipped = entry("T-3", status="skipped", result=None, skipped_for=other_test)
        tests = [entry(measured={"R-1.2.power": power}, **fields), entry(other_test), skipped]
        waivers = [{"id": f"W-{t}", "requirement": "R-1", "test": t} for t in ("T-1", "T-3")]
        return digests(fingerprint(tests=tests, waivers=waivers), "waiver")

    assert waived("passed", "0.4 W", "T-2") == waived("failed", "0.6 W", "T-20")


def test_a_part_that_a_merge_has_doubled_reopens_nothing(fingerprint):
    now = fingerprint()
    assert changes(Fingerprint(parts=now.parts * 2, values=()), now, {}) == []
