"""The steps for budgets, noise, coils and benches, from records to the matrix."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

REPOSITORY = Path(__file__).parents[3]


@pytest.fixture
def verify(cli, write, tmp_path):
    """Run steps against limits, and return the requirement's row and the results by name."""

    def run(steps, limits):
        listed = "".join(f"\n      {name}: {limit}" for name, limit in limits.items())
        write(
            "requirements/demo/r.yaml",
            "requirements:\n  - id: R-1\n    text: The unit shall meet its limits.\n"
            f"    verification: [{{method: analysis}}]\n    limits:{listed}\n",
        )
        lines = [f"When {step}" for step in steps] + [f'Then "{n}" meets its limit' for n in limits]
        write("features/demo/f.feature", "Feature: F\n@R-1\nScenario: S\n  " + "\n  ".join(lines))
        outcome = cli("verify")
        report = json.loads((tmp_path / "generated/demo/compliance.json").read_text("utf-8"))
        (scenario,) = report["scenarios"]
        run.error, run.scenario = scenario["error"] + outcome.err, scenario
        return report["requirements"][0]["compliance"], {r["name"]: r for r in scenario["results"]}

    return run


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in np.column_stack(columns))])


@pytest.mark.parametrize(
    ("basis", "limit", "compliance"),
    [("measured", 8, "compliant"), ("assumed", 8, "expected"), ("measured", 3, "expected")],
)
def test_a_budget_is_as_firm_as_its_inputs_and_as_wide_as_its_trials(
    verify, write, basis, limit, compliance
):
    write(
        "models/demo/b.yaml",
        "budgets:\n  b:\n    results: {y: x**2}\n"
        f"    inputs:\n      x: {{uncertainty: 1, basis: {basis}}}",
    )
    found, results = verify(['the budget "b" is evaluated'], {"y": f"{{max: {limit}}}"})
    assert found == compliance, verify.error
    assert results["y expanded uncertainty"]["low"] == pytest.approx(5.024, rel=0.01)


def test_annex_c_meets_its_ape_and_misses_its_rpe_about_y_and_z(verify, write):
    write("models/demo/b.yaml", (REPOSITORY / "tests/studies/budgets/standards.yaml").read_text())
    figures = {"APE": (60, 20, 20), "RPE": (30, 10, 10)}
    limits = {
        f"{index} {axis}": limit
        for index, row in figures.items()
        for axis, limit in zip("xyz", row, strict=True)
    }
    found, results = verify(
        ['the pointing budget "annex C" is summed'],
        {name: f"{{max: {limit} arcsec}}" for name, limit in limits.items()},
    )
    assert found == "at-risk"
    assert [name for name in limits if results[name]["low"] > limits[name]] == ["RPE y", "RPE z"]


def test_a_noise_term_that_does_not_show_is_held_to_its_bound(verify, write):
    noise = np.random.default_rng(0).normal(0, 0.1, 4000)
    write("models/demo/rest.csv", table("time,g (deg/s)", np.arange(4000) / 100, noise))
    found, results = verify(
        ['the Allan deviation of "g" in "rest.csv" is taken'],
        {"rate random walk": "{max: 1e-5 deg/s**1.5}"},
    )
    assert (found, results["rate random walk"]["low"]) == ("at-risk", 0)
    assert results["random walk"]["low"] == pytest.approx(0.01, rel=0.05)


def test_a_coil_carries_its_parameters_uncertainty_and_counts_one_used_twice_as_one(verify, write):
    write(
        "models/demo/c.yaml",
        """
        parameters:
          side: {value: 10 cm, uncertainty: 1 mm, basis: measured}
        coils:
          x: {turns: 100, voltage: 4 V, width: side, length: side, wire_resistance: 0.5 ohm/m,
              inductance: 20 mH}
        converters:
          m: {sensitivity: 1 mV/V/G, supply: 3.3 V, gain: 413, zero: 1.65 V, reference: 3.3 V,
              bits: 12}
        """,
    )
    steps = [
        'the coil "x" is sized',
        'the current in the coil "x" decays to "2 mA" at "20 degC"',
        'the converter "m" reads "2.0 V"',
    ]
    _, results = verify(steps, {"dipole": "{min: 0.1 A m^2}"})
    dipole = results["dipole"]
    assert (dipole["low"], dipole["uncertainty"]) == pytest.approx((0.2, 0.002), rel=1e-4)
    assert results["decay time"]["low"] == pytest.approx(np.log(100))
    assert results["field"]["low"] == pytest.approx(25.6805, abs=5e-5)
    assert results["field step"]["low"] == pytest.approx(2 * 121_065 / 4096, rel=1e-5)


def test_a_lookup_takes_its_units_from_the_header(verify, write):
    current = np.repeat(np.linspace(-100, 100, 9), 5)
    field = np.outer(current, [0.1, 0, 0]) + np.random.default_rng(0).normal(30, 0.01, (45, 3))
    write("models/demo/cage.csv", table("i (mA),mx (uT),my (uT),mz (uT)", current, field))
    step = 'a coil lookup is fitted to "cage.csv", from the currents "i" to the field "mx,my,mz"'
    _, results = verify([step], {"residual field": "{max: 50 nT}"})
    assert results["coil field"]["low"] == pytest.approx(100 * current.std(), rel=0.01)
    assert 15 < results["residual field"]["low"] < 25


def test_a_trial_is_reduced_from_its_two_logs(verify, write):
    time = np.arange(200.0)
    write("models/demo/on.csv", table("time,wx (deg/s)", time, 17 - 0.012 * time))
    write("models/demo/off.csv", table("time,wx (rpm)", time, (17 - 0.01 * time) / 6))
    write(
        "models/demo/t.yaml",
        "bearing_trials:\n"
        "  t: {field: 70 uT, duty: 30 %, driven_log: on.csv, free_log: off.csv, column: wx}",
    )
    _, results = verify(['the bearing trial "t" is reduced'], {"deceleration": "{min: 0 deg/s^2}"})
    assert results["deceleration"]["low"] == pytest.approx(0.002)


def test_orbits_are_counted_by_going_round_and_not_by_the_elements_period(verify, tmp_path):
    shutil.copytree(REPOSITORY / "models/orca2", tmp_path / "models/demo")
    step = (
        'the bearing trial "detumble" slows "10 deg/s" to "0.5 deg/s" in the orbit "transfer" '
        'at a duty of "75 %"'
    )
    _, results = verify([step], {"orbits to detumble": "{max: 2}"})
    period_s = 3600 * results["time to detumble"]["low"] / results["orbits to detumble"]["low"]
    # J2 lowers the apogee that is reached from 35,786 km to 35,604 km.
    kepler_s = 2 * np.pi * np.sqrt((6378.137 + (250 + 35_604) / 2) ** 3 / 398_600.44)
    assert period_s == pytest.approx(kepler_s, abs=10)


def test_estcube2s_bench_table_is_computed_beside_the_thesiss(verify, write):
    published = REPOSITORY / "verification/estcube2/data/bench-rates.csv"
    write("models/demo/rates.csv", published.read_text())
    step = 'the bench rates in "rates.csv" are combined with a gear tolerance of "0.2 %"'
    verify([step], {"top rate": "{min: 360 deg/s}"})
    rows = verify.scenario["tables"][0]["rows"]
    assert rows[0] == ["30", "0.129", "0.068", "0.146", "1.86", "0.149"]
    assert rows[-1] == ["720", "0.272", "1.629", "1.652", "19.14", "1.82"]


def test_a_bench_table_may_give_deviations_and_counts(verify, write):
    write("models/demo/rates.csv", "rate (deg/s),deviation (deg/s),count\n30,1.8148,750\n")
    step = 'the bench rates in "rates.csv" are combined with a gear tolerance of "0"'
    _, results = verify([step], {"top rate": "{min: 20 deg/s}"})
    assert results["rate uncertainty"]["high"] == pytest.approx(0.130, abs=5e-4)
