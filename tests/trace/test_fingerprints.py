"""An approval stands through changes of form, and reopens, naming the part, on any of meaning."""

from pathlib import Path

import pytest
from small_projects import row

from closeout.records.approvals import ComputedValue, Fingerprint
from closeout.records.limits import Limit
from closeout.records.project import Project
from closeout.trace.fingerprints import changes
from closeout.workflows.approve import approve

FILES = {
    "requirements/demo/a.yaml": """
        requirements:
          - {id: TOP, text: The bus shall supply 2 W., limits: {supply: {min: 2 W}}}
          - id: R-1
            title: Power
            text: The sensors shall keep to their allocation.
            parents: [TOP]
            limits: {power: {max: 0.5 W}}
            verification: [{method: analysis}, {method: test}]
            verified_by_children: true
          - {id: KID, text: Each sensor shall answer., parents: [R-1], verification: [test]}
    """,
    "models/demo/a.yaml": """
        parameters:
          count: {value: 12, basis: design}
          each: {value: 30 mW, uncertainty: 1 mW, basis: measured, source: Log 7}
          spare: {value: 1 kg, basis: assumed}
        data:
          duty: {path: duty.txt, basis: measured}
    """,
    "models/demo/duty.txt": "0.9\n",
    "verification/demo/plan.yaml": """
        tests:
          - id: T-1
            verifies: [R-1]
            status: done
            result: passed
            model: EM
            equipment: [EQ]
            files: [log.csv]
            report: report.md
            measured: {power: 0.41 W}
          - {id: T-2, verifies: [KID], status: done, result: passed, outcome: It answered.}
          - {id: T-3, verifies: [R-1], title: Later}
        equipment:
          - {id: EQ, title: Meter, serial: "17", calibrated: 2020-01}
        waivers:
          - {id: W-1, requirement: R-1, limit: power, up_to: 0.55 W, status: accepted}
          - {id: W-2, requirement: R-1, test: T-1, status: rejected}
    """,
    "verification/demo/log.csv": "t,p\n0,0.41\n",
    "verification/demo/report.md": "All well.\n",
    "features/demo/a.feature": """
        Feature: Power

          @R-1 @level:system
          Scenario: All on
            When "full" is calculated as "count * each"
            And the duty is applied
            Then "R-1.power" meets its limit
    """,
    "features/demo/steps.py": """
        from closeout.steps import when

        @when("the duty is applied")
        def apply(sheet):
            duty = float(sheet.data_file("duty").read_text())
            sheet.record("power", sheet.result("full") * duty)
    """,
}


@pytest.fixture
def approved(write):
    for name, text in FILES.items():
        write(name, text)
    approve(Project.find().mission(), ["R-1", "KID"], "A. Reviewer")


def edit(old, new):
    """Replace text wherever it is, but in approvals."""
    paths = [Path(name) for name in FILES if old in Path(name).read_text(encoding="utf-8")]
    assert paths
    for path in paths:
        path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))


@pytest.mark.parametrize(
    ("old", "new", "change"),
    [
        ("their allocation", "their share", "its text changed"),
        ("title: Power", "force: should", "its text changed"),
        ("max: 0.5 W", "max: 0.6 W", "its limits changed"),
        ("max: 0.5 W", "below: 0.5 W", "its limits changed"),
        ("max: 0.5 W", "max: 0.5 W, coverage_factor: 0", "its limits changed"),
        ("{method: test}]", "{method: review}]", "its verification changed"),
        ("verified_by_children: true", "owner: Us", "its verification changed"),
        ("title: Power", "not_applicable: Descoped", "its justification changed"),
        ("title: Power", "silence: {limit-text-mismatch: So}", "its justification changed"),
        ("The bus shall", "The battery shall", "the parent TOP changed"),
        ("min: 2 W", "above: 2 W", "the parent TOP changed"),
        ("parents: [TOP]", "parents: []", "the parent TOP is gone"),
        ("It answered.", "It answered late.", "the child KID changed"),
        ("up_to: 0.55 W", "up_to: 0.56 W", "the waiver W-1 changed"),
        ("status: accepted", "status: requested", "the waiver W-1 changed"),
        ("test: T-1", "test: T-3", "the waiver W-2 changed"),
        ("0.41 W", "0.42 W", "the plan entry T-1 changed"),
        ("model: EM", "model: QM", "the plan entry T-1 changed"),
        ("model: EM", "model: EM\n    superseded_by: T-3", "the plan entry T-1 changed"),
        ("    result: passed", "    result: failed", "the plan entry T-1 changed"),
        ('serial: "17"', 'serial: "18"', "the plan entry T-1 changed"),
        ("title: Later", "status: done", "the plan entry T-3 is new"),
        ("title: Later", "result: failed", "the plan entry T-3 is new"),
        ("0,0.41", "0,0.51", "the file verification/demo/log.csv changed"),
        ("All well", "Not well", "the file verification/demo/report.md changed"),
        ("0.9", "0.8", "the file models/demo/duty.txt changed"),
        ("duty.txt, basis: measured", "duty.txt, basis: design", "the file models/demo/duty.txt"),
        ("30 mW", "31 mW", "the parameter each changed"),
        ("uncertainty: 1 mW", "uncertainty: 2 mW", "the parameter each changed"),
        ("12, basis: design", "12, basis: published", "the parameter count changed"),
        ("Log 7", "Log 8", "the parameter each changed"),
        ("count * each", "each * count", 'the scenario "All on" changed'),
        ("@level:system", "@level:equipment", 'the scenario "All on" changed'),
        ("@R-1", "@R-1 @skip", 'the scenario "All on" is gone'),
        ("* duty", "* duty * 1", "the steps file features/demo/steps.py changed"),
    ],
)
def test_a_change_of_meaning_reopens_and_is_named(approved, old, new, change):
    edit(old, new)
    result = row()
    assert (result.status, result.approval.matches) == ("open", False)
    assert any(change in reason for reason in result.reasons), result.reasons


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", "\r\n"),
        ("requirements:", "# A comment.\n\nrequirements:"),
        ("text: The sensors shall keep", "text: >\n      The sensors   shall\n      keep"),
        ("max: 0.5 W", "max: 500 mW"),
        ("max: 0.5 W", "max: 0.5 W, coverage_factor: 2"),
        ("30 mW", "0.03 W"),
        ("{method: analysis}, {method: test}", "{method: Test}, analysis"),
        ("title: Power", "title: Sensor power\n    notes: Ours\n    attributes: {a: b}"),
        ("1 kg", "2 kg"),
        ("title: Later", "title: Much later"),
        ("calibrated: 2020-01", "calibrated: 2021-01"),
        ("Feature: Power", "# A comment.\n\nFeature: Power"),
        ("And the duty", "When the duty"),
        (
            '    duty = float(sheet.data_file("duty")',
            "    # Why.\n    duty = float(sheet.data_file('duty')",
        ),
        ("T-1", "T-100"),
        ("TOP", "SYS-1"),
        ("EQ", "METER"),
        ("W-1", "RFW-1"),
    ],
)
def test_a_change_of_form_reopens_nothing(approved, old, new):
    edit(old, new)
    assert (row().status, row().reasons) == ("closed", ())


def test_moving_files_reopens_nothing(approved):
    for name in ("requirements/demo/a.yaml", "features/demo/a.feature", "features/demo/steps.py"):
        Path(name).rename(Path(name).with_stem("moved"))
    assert row().status == "closed"


def test_a_parent_opens_when_its_childs_approval_is_withdrawn(approved):
    Path("verification/demo/approvals/KID.yaml").unlink()
    assert (row().status, row().reasons) == ("open", ("close its children first: KID (compliant)",))


def test_of_two_like_parents_the_one_that_went_is_named(write):
    text = "requirements:\n- {id: A, external: true}\n- {id: B, external: true}\n"
    own = "- {id: R-1, text: It shall., not_applicable: None fitted, parents: [A, B]}"
    write("requirements/demo/a.yaml", text + own)
    approve(Project.find().mission(), ["R-1"], "A. Reviewer")
    write("requirements/demo/a.yaml", text + own.replace("A, B", "B"))
    assert row().approval.changes == ("the parent A is gone",)


def computed(*numbers):
    return Fingerprint(parts=(), values=[ComputedValue(limit="x", scenario="s", numbers=numbers)])


def test_computed_values_are_compared_with_a_tolerance():
    limits, changed = {"x": Limit(min="-500 mW", max="1 mW")}, ["the computed value of x changed"]
    assert changes(computed(0.36, 0.012), computed(0.36 * (1 + 5e-7), 0.012), limits) == []
    for other in (computed(0.36 * (1 + 2e-6), 0.012), computed(0.36, 0.013), computed(0.36)):
        assert changes(computed(0.36, 0.012), other, limits) == changed
    assert changes(computed(1e-17), computed(-4e-10), limits) == []
    assert changes(computed(1e-17), computed(6e-10), limits) == changed
