"""Holds the ESTCube-2 example to appendices A to C of Teras (2020), where every count is from."""

import re
from collections import Counter
from pathlib import Path

import pytest

from closeout.records.base import is_firm
from closeout.records.expressions import parse_expression
from closeout.records.project import Project

ROOT = Path(__file__).parents[2]
STARTER_LAUNCH_SET = ROOT / "src/closeout/workflows/starter/launch-set/launch.yaml"

PUBLISHED_IDS = """
    001 002 003 004 005 006 007 101 102 103 104 105 106 107 108 109 141 142 143 151 161
    301 302 311 321 331 332 333 334 401 402 403 501 502 503 631 641 642
"""
PUBLISHED_CHILDREN = {
    "R-CAM-010": "005",
    "R-CDP-010": "004",
    "R-CDP-020": "102 301",
    "R-CDP-021": "402",
    "R-CDP-050": "401",
    "R-CDP-060": "103 501",
    "R-CDP-070": "502",
    "R-CDP-120": "302",
    "R-ENV-010": "001",
    "R-ENV-011": "002",
    "R-ENV-020": "003",
    "R-FUN-030": "104 331",
    "R-PHY-020": "144 311 321 332",
}
UNITS = {
    "1.0": "IMU",
    "1.1": "MAG",
    "1.2": "GYR",
    "1.3": "ACC",
    "1.4": "SUN",
    "1.5": "SUN",
    "3.1": "RW",
    "3.2": "CGT",
    "3.3": "MTQ",
    "6.3": "SSTB",
    "6.4": "RTB",
}


def aocs_ids(numbers):
    return {f"R-AOCS-{number}" for number in numbers.split()}


@pytest.fixture(scope="module")
def mission():
    return Project.find(ROOT).mission("estcube2")


@pytest.fixture(scope="module")
def aocs(mission):
    return [r for r in mission.requirements.values() if r.id.startswith("R-AOCS-")]


@pytest.fixture(scope="module")
def plan(mission):
    return list(mission.tests.values())


def test_every_file_reads_without_a_fault(mission):
    assert mission.findings == []


def test_the_42_requirements_are_the_38_published_ids_and_four_repairs(aocs):
    assert len(aocs) == 42
    assert {r.id for r in aocs} == aocs_ids(PUBLISHED_IDS) | aocs_ids("008 144 152 162")


def test_each_repair_is_noted(mission):
    repaired = aocs_ids("001 002 006 008 102 103 144 152 162 403")
    assert [name for name in repaired if not mission.requirements[name].notes] == []


def test_only_142_and_151_are_goals(aocs):
    assert {r.id for r in aocs if r.verb != "shall"} == aocs_ids("142 151")


def test_parents_are_the_published_ones(aocs):
    published = {
        (child, parent)
        for parent, children in PUBLISHED_CHILDREN.items()
        for child in aocs_ids(children)
    }
    links = {(r.id, parent) for r in aocs for parent in r.parents}
    assert links == published | {("R-AOCS-008", "R-CAM-010")}


def test_the_15_external_requirements_have_no_invented_text(mission):
    external = {r.id: r.text for r in mission.requirements.values() if r.external}
    assert external == dict.fromkeys([*PUBLISHED_CHILDREN, "R-DES-020", "R-SS-010"], "")
    assert len(external) == 15


def test_every_requirement_has_a_method_and_a_limit_where_it_states_a_number(aocs):
    assert [r.id for r in aocs if not r.verification] == []
    assert [r.id for r in aocs if re.search(r"\b\d", r.text) and not r.limits] == []


def test_the_56_tests_fall_into_the_published_units(plan):
    assert len(plan) == 56
    assert Counter(UNITS[entry.id[:3]] for entry in plan) == Counter(
        SUN=19, IMU=10, RW=9, MTQ=6, MAG=3, GYR=3, CGT=2, RTB=2, ACC=1, SSTB=1
    )


def test_each_test_is_on_the_model_that_its_number_gives(plan):
    models = {"1": "prototype", "2": "EM", "3": "FM"}
    assert [entry.id for entry in plan if entry.model != models[entry.id[4]]] == []
    assert Counter(entry.model for entry in plan) == {"prototype": 7, "EM": 32, "FM": 17}


def test_statuses_are_those_of_15_august_2020(plan):
    assert Counter(entry.status for entry in plan) == {"done": 23, "skipped": 3, "planned": 30}
    assert max(entry.date for entry in plan if entry.was_run) <= "2020-08-15"
    assert min(entry.date for entry in plan if entry.status == "planned") >= "2020-08"


def test_done_is_passed_only_where_the_thesis_says_so(plan):
    passed = ["1.0.221", "1.0.222", "1.0.232", "1.4.211", "1.4.221", "1.4.222"]
    to_repeat = ["1.0.231", "1.4.113-I"]
    assert {entry.id: entry.result for entry in plan if entry.result} == (
        dict.fromkeys(passed, "passed") | dict.fromkeys(to_repeat, "inconclusive")
    )


def test_skipped_and_repeated_tests_name_their_replacements(mission, plan):
    assert {entry.id: entry.skipped_for for entry in plan if entry.status == "skipped"} == {
        "1.1.212": "1.1.311",
        "1.4.213": "1.4.214",
        "1.4.231": "1.4.232",
    }
    assert mission.tests["1.4.113-I"].superseded_by == "1.4.113-II"
    assert mission.tests["1.4.113-II"].repeats == "1.4.113-I"


def test_a_link_that_the_thesis_lacks_is_noted_as_added(plan):
    unnoted = {
        (entry.id, name)
        for entry in plan
        for name in entry.verifies
        if name.startswith("R-AOCS-") and not re.search(rf"{name}[^.]* added", entry.notes)
    }
    assert unnoted == {
        ("3.1.271", "R-AOCS-007"),
        ("3.3.221", "R-AOCS-333"),
        ("3.3.211", "R-AOCS-334"),
        ("6.3.211", "R-AOCS-631"),
    }


def test_five_parents_have_no_test(plan):
    tested = {name for entry in plan for name in entry.verifies}
    untested = {"R-CDP-050", "R-CDP-070", "R-CDP-120", "R-FUN-030", "R-PHY-020"}
    assert set(PUBLISHED_CHILDREN) - tested == untested


@pytest.mark.parametrize("name", ["6.4.211", "1.0.221", "1.4.221", "1.0.222", "1.4.222"])
def test_the_tests_of_appendix_c_hold_their_protocols(mission, name):
    entry = mission.tests[name]
    assert all([entry.goal, entry.procedure, entry.outcome, entry.location, entry.equipment])
    assert set(entry.equipment) <= set(mission.equipment)


@pytest.mark.parametrize(
    ("name", "tested_degc"), [("R-AOCS-001", [-20, 40]), ("R-AOCS-002", [-40, 60])]
)
def test_thermal_tests_of_sensors_do_not_claim_the_subsystem(mission, plan, name, tested_degc):
    requirement = mission.requirements[name]
    [limit] = requirement.limits
    done = [entry for entry in plan if entry.was_run and name in entry.verifies]
    assert [v.level for v in requirement.verification] == ["subsystem"]
    assert [(entry.level, entry.model) for entry in done] == [("equipment", "EM")] * 2
    for entry in done:
        assert [end.magnitude for end in entry.measured[limit].ends] == tested_degc


def test_the_sun_sensors_draw_the_published_360_mw_and_the_rest_is_assumed(mission):
    product = parse_expression("sun_sensor_count * sun_sensor_power")
    assert product.evaluate(lambda name: mission.parameters[name].value).si == pytest.approx(0.36)
    assert not is_firm(mission.parameters["imu_power"].basis)


def test_the_published_field_of_view_misses_only_the_limit_that_is_recorded(mission):
    missed = {}
    for name in aocs_ids("141 142"):
        for axis in ("along", "across"):
            angle = mission.parameters[f"sun_sensor_half_angle_{axis}"].value
            [bound] = mission.requirements[name].limits[f"half angle {axis}"].bounds
            if not bound.admits(angle.si, angle.si):
                missed[name, f"half angle {axis}"] = angle.si
    record = mission.nonconformances["NCR-001"]
    assert missed == {(record.requirement, record.limit): record.up_to.si}
    assert record.requirement == "R-AOCS-142"


def test_no_approval_or_waiver_is_invented(mission):
    assert (mission.approvals, mission.waivers) == ([], {})


def test_every_launch_clause_has_no_evidence_and_says_so(mission, plan):
    launch = [r for r in mission.requirements.values() if "launch" in r.sets]
    linked = {name for entry in plan for name in entry.verifies}
    linked.update(tag for scenario in mission.scenarios for tag in scenario.tags)
    assert len(launch) == 21
    assert [r.id for r in launch if r.id in linked] == []
    assert [r.id for r in launch if not r.remarks.startswith("No evidence")] == []


def test_the_starter_launch_set_is_the_same_without_the_remarks(mission, write):
    write("requirements/demo/launch.yaml", STARTER_LAUNCH_SET.read_text(encoding="utf-8"))
    starter = Project.find().mission("demo")
    assert starter.findings == []
    assert [r.model_dump() for r in starter.requirements.values()] == [
        r.model_dump() | {"remarks": ""}
        for r in mission.requirements.values()
        if "launch" in r.sets
    ]
