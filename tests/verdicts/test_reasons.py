"""An open requirement says what to do next."""

import pytest
from small_projects import BY_ANALYSIS, FEATURE, PARAMETERS, PLAIN, POWER, entry, put, row

THIN = {"value": "0.49 W", "uncertainty": "10 mW"}


@pytest.mark.parametrize(
    ("requirement", "tests", "reason"),
    [
        (POWER, [entry(power="0.4 W")], "awaiting approval"),
        (POWER, [], "needs a test of power"),
        (POWER, [entry(status="skipped")], "needs a test of power"),
        (PLAIN | {"verification": ["inspection"]}, [], "needs an inspection"),
        (PLAIN | {"verification": []}, [], "no verification is planned: choose a method"),
        (POWER, [entry(status="planned")], "test T-1 is planned: carry it out"),
        (POWER, [entry(power="0.4 W", result=None)], "test T-1 is done, but has no result: judge"),
        (POWER, [entry()], "test T-1 gives no value for power: record one"),
        (POWER, [entry(result="inconclusive")], "test T-1 is inconclusive: repeat it"),
        (
            POWER,
            [entry(power="0.4 W", basis="assumed")],
            "power is met in test T-1, but on assumed",
        ),
        (POWER, [entry(power="0.6 W", basis="assumed")], "power is 0.6 W in test T-1, against"),
        (PLAIN, [entry(basis="synthetic")], "test T-1 passes on synthetic inputs"),
        (
            POWER,
            [entry(power=THIN)],
            "the margin on power, 0.01 W (2 %), is inside the expanded uncertainty, 0.02 W",
        ),
        (
            POWER | {"verification": [{"method": "test", "model": "FM"}]},
            [entry(power="0.4 W", model="EM")],
            "needs a test (FM) of power; test T-1 is a test (EM)",
        ),
        (
            PLAIN | {"verified_by_children": True, "verification": []},
            [],
            "it is verified through its children, but has none that applies",
        ),
    ],
)
def test_the_one_reason_names_what_is_lacking(write, requirement, tests, reason):
    put(write, requirements=[requirement], tests=tests)
    (given,) = row().reasons
    assert given.startswith(reason)


def test_weak_inputs_are_named(write):
    weak = PARAMETERS | {"each": {"value": "30 mW", "basis": "assumed"}}
    put(write, requirements=[BY_ANALYSIS], parameters=weak)
    write("features/demo/power.feature", FEATURE)
    assert row().reasons == (
        'power is met in the scenario "All on", but on assumed inputs (each): make them firm',
    )


BOTH = POWER | {"limits": {"power": {"max": "0.5 W"}, "mass": {"max": "1 kg"}}}
ON_FM = {"verification": [{"method": "test", "model": "FM"}]}
UP_TO = {"id": "D-1", "requirement": "R-1", "limit": "power", "up_to": "0.55 W"}
MEND = "mend it, or record a nonconformance or a waiver"


def values(power, mass, key="T-1", **fields):
    return entry(key, measured={"power": power, "mass": mass}, **fields)


@pytest.mark.parametrize(
    ("requirement", "sections", "reasons"),
    [
        (
            PLAIN,
            {"tests": [entry(result="failed")]},
            ["test T-1 failed", f"nothing covers this: {MEND}"],
        ),
        (
            BOTH,
            {"tests": [values("0.52 W", "2 kg")], "waivers": [UP_TO | {"status": "accepted"}]},
            ["mass is 2 kg in test T-1, against ≤ 1 kg", f"this goes beyond D-1: {MEND}"],
        ),
        (
            POWER,
            {
                "tests": [entry(power="0.54 W")],
                "waivers": [UP_TO | {"status": "accepted", "up_to": "0.52 W"}],
                "nonconformances": [UP_TO | {"id": "D-2"}],
            },
            [
                "power is 0.54 W in test T-1, against ≤ 0.5 W",
                "recorded in D-2, D-1: mend it and verify again, or obtain a waiver",
            ],
        ),
        (
            BOTH | {"verification": [{"method": "test", "limits": ["power"]}]},
            {"tests": [values("0.4 W", "1 kg"), values(THIN, "2 kg", "T-2", basis="assumed")]},
            ["no verification is planned for mass: choose a method"],
        ),
        (
            BOTH,
            {"tests": [entry(power=THIN, result=None)]},
            ["test T-1 is done, but has no result: judge it"],
        ),
        (BOTH, {"tests": [entry(power="0.4 W")]}, ["test T-1 gives no value for mass: record one"]),
        (
            POWER,
            {
                "tests": [entry(result="failed")],
                "nonconformances": [
                    {"id": "D-1", "requirement": "R-1", "test": "T-1", "status": "closed"}
                ],
            },
            ["needs a test of power"],
        ),
        (
            POWER,
            {
                "tests": [
                    entry(status="planned", result=None, superseded_by="T-2"),
                    entry("T-2", status="planned", result=None),
                ]
            },
            ["test T-2 is planned: carry it out"],
        ),
        (
            PLAIN | ON_FM,
            {"tests": [entry(model="EM")]},
            ["needs a test (FM); test T-1 is a test (EM)"],
        ),
        (POWER | ON_FM, {"tests": [entry(model="EM")]}, ["needs a test (FM) of power"]),
        (
            POWER | ON_FM,
            {"tests": [entry(power="0.4 W"), entry("T-2", "0.6 W", model="FM", basis="assumed")]},
            [
                "power is 0.6 W in test T-2, against ≤ 0.5 W, on assumed inputs: "
                "make them firm, or redesign"
            ],
        ),
        (
            POWER | ON_FM,
            {"tests": [entry(power="0.6 W", basis="assumed")]},
            [
                "power is 0.6 W in test T-1, against ≤ 0.5 W, on assumed inputs: "
                "make them firm, or redesign"
            ],
        ),
        (
            POWER | ON_FM,
            {"tests": [entry(power="0.4 W", model="EM"), entry("T-2", "0.6 W", basis="assumed")]},
            ["needs a test (FM) of power; test T-1 is a test (EM)"],
        ),
    ],
)
def test_every_reason_is_given_and_no_other(write, requirement, sections, reasons):
    put(write, requirements=[requirement], **sections)
    assert list(row().reasons) == reasons


def test_skipped_junit_cases_are_named_as_the_cause(write):
    put(write, requirements=[PLAIN], tests=[entry(result=None, junit=["a.xml"])])
    write(
        "verification/demo/a.xml", '<testsuite><testcase name="a"><skipped/></testcase></testsuite>'
    )
    assert row().reasons == ("test T-1 has skipped cases in its JUnit report: run them",)
