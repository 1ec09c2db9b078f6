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


UNCERTAIN = """
parameters:
  p: {value: 0.2 W, uncertainty: 0.02 W, basis: measured}
  q: {value: 0.1 W, uncertainty: 0.03 W, basis: measured}
  rs: {value: [1, 2, 3], unit: W, basis: measured}
budgets:
  twice: {trials: 10000, inputs: {x: p}, results: {u: x, v: 1 * x}}
  again: {trials: 10000, inputs: {x: p, y: q}, results: {w: x + y}}
  tied:
    trials: 10000
    inputs: {x: p, y: q}
    correlations: [{between: [x, y], coefficient: 0.5, basis: measured}]
    results: {s: x + y, a: x, b: y}
  mean: {trials: 10000, inputs: {x: {readings: rs}}, results: {m: x}}
  mean2: {trials: 10000, inputs: {z: {readings: rs}}, results: {m2: z}}
  square:
    trials: 10000
    inputs: {x: {uncertainty: 1 W, basis: measured}}
    results: {k: x**2 / (1 W), l: 0 W - x**2 / (1 W)}
  typed: {trials: 10000, inputs: {x: p}, results: {t: x + 0.1 W}}
  scaled: {trials: 10000, inputs: {x: p}, results: {t: 1.5 * x}}
"""


def evaluated(*budgets):
    return [f'the budget "{name}" is evaluated' for name in budgets]


@pytest.mark.parametrize(
    ("budgets", "expression", "variance"),
    [
        (["twice"], "u + v", 0.04**2),
        (["twice"], "u + p", 0.04**2),
        (["twice"], "u - p", 0),
        (["twice", "again"], "u + w", 0.04**2 + 0.03**2),
        (["tied"], "a + b", 0.02**2 + 0.03**2 + 0.02 * 0.03),
        (["tied"], "s + q", 0.02**2 + 0.06**2 + 0.02 * 0.06),
        (["tied"], "s - p - q", 0),
        (["twice", "tied"], "u - b", 0.02**2 + 0.03**2 - 0.02 * 0.03),
        (["mean", "mean2"], "m + m2", 4 / 3),
    ],
)
def test_a_budgets_results_stay_correlated_with_their_inputs(
    verify, write, budgets, expression, variance
):
    write("models/demo/b.yaml", UNCERTAIN)
    steps = [*evaluated(*budgets), f'"total" is calculated as "{expression}"']
    _, results = verify(steps, {"total": "{max: 9 W}"})
    assert results["total"]["uncertainty"] == pytest.approx(variance**0.5, abs=1e-9), verify.error


def test_what_the_trials_add_is_correlated_as_the_trials_are(verify, write):
    write("models/demo/b.yaml", UNCERTAIN)
    steps = [*evaluated("square"), '"total" is calculated as "k - l"']
    _, results = verify(steps, {"total": "{max: 9 W}"})
    assert results["k"]["uncertainty"] == pytest.approx(5.024 / 1.96, rel=0.05)
    assert results["total"]["uncertainty"] == pytest.approx(2 * results["k"]["uncertainty"])


@pytest.mark.parametrize("budgets", [("again", "tied"), ("tied", "again")])
def test_two_budgets_may_not_disagree_on_a_correlation(verify, write, budgets):
    write("models/demo/b.yaml", UNCERTAIN)
    assert verify(evaluated(*budgets), {"s": "{max: 9 W}"})[0] == "not-assessed"
    assert "`x` and `y` have a correlation of" in verify.error


@pytest.mark.parametrize(("budget", "compliance"), [("typed", "expected"), ("scaled", "compliant")])
def test_a_figure_with_a_unit_in_a_formula_is_assumed(verify, write, budget, compliance):
    write("models/demo/b.yaml", UNCERTAIN)
    assert verify(evaluated(budget), {"t": "{max: 0.5 W}"})[0] == compliance


@pytest.mark.parametrize(
    ("source", "total", "uncertainty"),
    [
        ("sigma: s, scale: k", 0.9, 3 * np.hypot(0.2, 0.15)),
        ("value: s", 0.9, 0),  # Already within the total, as 3 σ.
        ("value: 0.5, scale: k", 0.5, 0.25),
        ("low: 0, high: s", 0.15 + 0.9 / 12**0.5, 0.1 + 0.6 / 12**0.5),
    ],
)
def test_a_pointing_total_carries_the_uncertainty_of_its_figures(
    verify, write, source, total, uncertainty
):
    write(
        "models/demo/b.yaml",
        f"""
        parameters:
          s: {{value: 0.3 deg, uncertainty: 0.2 deg, basis: measured}}
          k: {{value: 1, uncertainty: 0.5, basis: measured}}
        pointing_budgets:
          p: {{unit: deg, interpretation: mixed, sigmas: 3, results: {{ape: APE}}, line_of_sight: z,
              sources: {{n: {{kind: bias, basis: measured, {source}}}}}}}
        """,
    )
    _, results = verify(['the pointing budget "p" is summed'], {"ape x": "{max: 1 deg}"})
    found = results["ape x"]
    assert (found["low"], found["uncertainty"]) == pytest.approx((total, uncertainty))
    assert results["ape line of sight"]["uncertainty"] == pytest.approx(uncertainty * 2**0.5)


def test_an_uncertain_sample_rate_reaches_the_random_walk(verify, write):
    write("models/demo/rest.csv", table("g (deg/s)", np.random.default_rng(0).normal(0, 0.1, 4000)))
    write(
        "models/demo/p.yaml", "parameters: {f: {value: 100 Hz, uncertainty: 20 %, basis: measured}}"
    )
    step = 'the Allan deviation of "g" in "rest.csv" is taken at "f"'
    _, results = verify([step], {"random walk": "{max: 1 deg/s/Hz^0.5}"})
    walk, drift = results["random walk"], results["rate random walk"]
    assert walk["uncertainty"] == pytest.approx(0.1 * walk["low"], rel=0.02)
    assert drift["uncertainty"] == pytest.approx(0.1 * drift["high"])


def test_a_zero_in_mid_range_costs_full_scale_whichever_way_it_errs(verify, write):
    write(
        "models/demo/c.yaml",
        """
        converters:
          m: {sensitivity: 1 mV/V/G, supply: 3.3 V, gain: 413, reference: 3.3 V,
              zero: {value: 1.65 V, uncertainty: 10 %}}
        """,
    )
    _, results = verify(['the converter "m" is evaluated'], {"full scale": "{min: 100 uT}"})
    assert results["full scale"]["uncertainty"] == pytest.approx(12.1065, rel=1e-4)


def test_a_bench_carries_its_tolerances_uncertainty_and_a_typed_one_is_assumed(verify, write):
    write("models/demo/rates.csv", "rate (deg/s),deviation (deg/s),count\n300,0,750\n")
    write(
        "models/demo/p.yaml",
        """
        data: {rates: {path: rates.csv, basis: measured}}
        parameters: {cog: {value: 0.002, uncertainty: 0.001, basis: measured}}
        """,
    )
    step = 'the bench rates in "rates" are combined with a gear tolerance of "{}"'
    limits = {"top rate": "{min: 20 deg/s}"}
    compliance, results = verify([step.format("cog")], limits)
    assert compliance == "compliant"
    assert results["top rate"]["uncertainty"] == pytest.approx(np.hypot(0.6, 0.3) / 3**0.5)
    assert results["rate uncertainty"]["uncertainty"] == pytest.approx(1.96 * 0.3 / 3**0.5, 1e-4)
    assert verify([step.format("0.002")], limits)[0] == "expected"


def test_a_trials_uncertainty_reaches_all_that_is_scaled_from_it(verify, write):
    def scaled(braking, altitude, start=10):
        write(
            "models/demo/t.yaml",
            f"""
            orbits:
              low: {{epoch: 2026-03-29T11:02:00Z, inclination: 98 deg,
                    altitude: {{value: 600 km, uncertainty: {altitude}}}}}
            bearing_trials:
              t: {{field: 70 uT, duty: 30 %,
                  deceleration: {{value: 0.002 deg/s^2, uncertainty: {braking}}}}}
            """,
        )
        step = (
            f'the bearing trial "t" slows "{start} deg/s" to "0 deg/s" in the orbit "low" '
            'at a duty of "30 %"'
        )
        return verify([step], {"orbits to detumble": "{max: 9}"})[1]

    def share(result):
        return result["uncertainty"] / result["low"]

    found = scaled("10 %", "0 km")
    assert share(found["rate removed per orbit"]) == pytest.approx(0.1)
    assert share(found["time on the bearing"]) == pytest.approx(0.1)
    faster = scaled("0 %", "70 km", start=12)
    for name in ("orbits to detumble", "time to detumble"):
        assert found[name]["low"] + 2 * found[name]["uncertainty"] == pytest.approx(
            faster[name]["low"]
        )
    # A dipole's field falls as the cube of the radius, and the period grows as its power of 1.5.
    assert share(faster["rate removed per orbit"]) == pytest.approx(1.5 * 70 / 6978, rel=0.1)


def test_a_tether_carries_the_uncertainty_of_its_spin_and_its_inertia(verify, write):
    write(
        "models/demo/t.yaml",
        """
        parameters: {spin: {value: 6 rad/s, uncertainty: 1 %, basis: measured}}
        spacecraft:
          sat:
            inertia: {value: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], unit: kg m^2, uncertainty: 0.02}
        tethers:
          t: {spacecraft: sat, spin_axis: [1, 1, 0], root_radius: 0.1 m, end_mass: 1 mg,
              linear_density: 0 kg/m, length: 1 m, least_tension: 1 uN}
        """,
    )
    step = 'the tether "t" is paid out from a spin of "spin"'
    _, results = verify([step], {"tether tension": "{max: 1 N}"})
    # About that axis the inertia is (Ixx + Iyy) / 2 + Ixy.
    momentum = 6 * (0.01**2 + 1.5 * 0.02**2) ** 0.5
    assert results["spin momentum"]["uncertainty"] == pytest.approx(momentum, rel=1e-4)
    tension = results["tether tension"]
    assert tension["uncertainty"] == pytest.approx(0.02 * tension["high"], rel=0.01)
