from pathlib import Path

import pytest

from closeout.studies.budgets.tables import as_json, tables
from closeout.workflows.budget import evaluate_file


def evaluated(name):
    (budget,) = evaluate_file(Path(__file__).with_name("standards.yaml"), name)
    return budget, {result["name"]: result for result in as_json(budget)["results"]}


def test_the_end_gauge_of_gum_h1():
    budget, results = evaluated("H.1")
    length = results["length"]
    assert (length["value"], length["unit"]) == (pytest.approx(50_000_838, abs=1e-3), "nm")
    assert length["uncertainty"] == pytest.approx(31.664, abs=1e-3)
    assert length["degrees_of_freedom"] == pytest.approx(16.75, abs=0.005)
    assert tables(budget)[-1].rows[0][:3] == ("length", "50000838 nm", "32")


def test_the_simultaneous_readings_of_gum_h2():
    budget, results = evaluated("H.2")
    found = [results[name][key] for name in "RXZ" for key in ("value", "uncertainty")]
    assert found == pytest.approx([127.732, 0.071, 219.847, 0.296, 254.260, 0.236], abs=5e-4)
    expected = {("R", "X"): -0.588, ("Z", "R"): -0.485, ("Z", "X"): 0.993}
    assert budget.correlations == pytest.approx(expected, abs=5e-4)
    assert results["R"]["degrees_of_freedom"] == pytest.approx(4)
    assert not budget.warnings


def test_the_thermometer_of_gum_h3():
    budget, results = evaluated("H.3")
    intercept, slope = (budget.inputs[f"b.{part}"].estimate for part in ("intercept", "slope"))
    assert (intercept.value, intercept.uncertainty) == pytest.approx((-0.1712, 0.0029), abs=5e-5)
    assert (slope.value, slope.uncertainty) == pytest.approx((0.00218, 0.00067), abs=5e-6)
    correction = results["correction"]
    assert (correction["value"], correction["uncertainty"]) == pytest.approx(
        (-149.4, 4.1), abs=0.05
    )
    assert correction["degrees_of_freedom"] == pytest.approx(9)


def test_the_mass_of_jcgm_101_misleads_to_first_order():
    budget, results = evaluated("mass")
    excess, trials = results["excess"], results["excess"]["monte_carlo"]
    assert excess["first_order"]["uncertainty"] == pytest.approx(0.0539, abs=5e-5)
    assert (trials["mean"], trials["deviation"]) == pytest.approx((1.2340, 0.07548), abs=2e-4)
    assert (trials["low"], trials["high"]) == pytest.approx((1.084, 1.384), abs=1e-3)
    assert excess["expanded"] == pytest.approx(0.150, abs=1e-3)
    assert "first order misleads" in budget.warnings[0]


def test_the_pointing_budget_of_ecss_e_st_60_10c_annex_c():
    _, results = evaluated("annex C")
    assert results["APE"]["total"] == pytest.approx([27.01, 16.75, 17.21], abs=0.01)
    assert results["RPE"]["total"] == pytest.approx([21.40, 13.78, 12.57], abs=0.01)
    assert results["APE"]["total"] == pytest.approx([27.0177, 16.7438, 17.21498], abs=1e-4)
