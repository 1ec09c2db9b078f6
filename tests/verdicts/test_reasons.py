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
