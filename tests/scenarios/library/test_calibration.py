"""The calibration steps, from a log to the matrix."""

import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

FIT = 'When the calibration "mag" is fitted'


@pytest.fixture
def verify(cli, write, tmp_path):
    """Run steps on a log with a bias of 5 and a noise of 0.1, in a field of 50 uT."""

    def run(*steps, basis="measured", limits="{}", record="", comment="", field_name="field"):
        field = Rotation.random(200, rng=0).apply([0, 0, 50])
        readings = np.random.default_rng(0).normal(field + 5, 0.1)
        rows = (f"{x},{y},{z},{20 * (i // 100)}" for i, (x, y, z) in enumerate(readings))
        write("verification/demo/mag.csv", "\n".join([comment, "x (uT),y (uT),z (uT),T", *rows]))
        write(
            "models/demo/mag.yaml",
            f"""
            data:
              bench: {{path: verification/demo/mag.csv, basis: {basis}}}
            parameters:
              field: {{value: 50 uT, basis: measured}}
              old_gain: {{value: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], basis: measured}}
              old_bias: {{value: [5000, 5000, 7000], unit: nT, basis: measured}}
              loose: {{value: 1 %, basis: design}}
              tight: {{value: 0.1 %, basis: design}}
              cold: {{value: 0 degC, basis: design}}
              warm: {{value: 20 degC, basis: design}}
              chilly: {{value: 1 degC, uncertainty: 1 K, basis: measured}}
              rough_field: {{value: 50 uT, uncertainty: 2 uT, basis: measured}}
              vague: {{value: 1 %, uncertainty: 0.5 %, basis: measured}}
              hot: {{value: 40 degC, basis: design}}
            calibrations:
              mag: {{log: bench, reference: {field_name}, {record}}}
            """,
        )
        write(
            "requirements/demo/r.yaml",
            f"""
            requirements:
              - id: R-1
                text: The magnetometer shall be calibrated.
                limits: {limits}
                verification: [{{method: analysis}}]
            """,
        )
        write("features/demo/f.feature", "Feature: F\n@R-1\nScenario: S\n  " + "\n  ".join(steps))
        cli("verify")
        report = json.loads((tmp_path / "generated/demo/compliance.json").read_text("utf-8"))
        (run.scenario,) = report["scenarios"]
        return report["requirements"][0]

    return run


@pytest.mark.parametrize(
    ("basis", "limit", "compliance"),
    [
        ("measured", 150, "compliant"),
        ("synthetic", 150, "expected"),
        ("measured", 80, "non-compliant"),
    ],
)
def test_a_fit_is_evidence_as_firm_as_its_log(verify, basis, limit, compliance):
    limits = f"{{held-out error: {{max: {limit} nT}}}}"
    row = verify(FIT, 'Then "held-out error" meets its limit', basis=basis, limits=limits)
    assert row["compliance"] == compliance
    assert row["checks"][0]["value"] == pytest.approx(100, rel=0.15)
    assert verify.scenario["figures"]


def test_a_log_that_calls_itself_synthetic_is_not_made_firm_by_its_record(verify):
    check = 'Then the calibration holds on unseen samples to within "loose"'
    assert verify(FIT, check, comment="# basis: synthetic")["compliance"] == "expected"


def test_the_change_from_an_earlier_calibration_is_that_of_its_bias(verify):
    compare = 'And the fit is compared with the gain "old_gain" and the bias "old_bias" at "field"'
    limits = "{calibration change: {max: 1 uT}}"
    row = verify(FIT, compare, 'Then "calibration change" meets its limit', limits=limits)
    assert row["compliance"] == "non-compliant"
    assert row["checks"][0]["value"] == pytest.approx(2, abs=0.08)


@pytest.mark.parametrize(
    ("check", "compliance"),
    [
        ('holds on unseen samples to within "loose"', "compliant"),
        ('holds on unseen samples to within "tight"', "non-compliant"),
        ('spans "cold" to "warm"', "compliant"),
        ('spans "cold" to "hot"', "non-compliant"),
        ('spans "chilly" to "warm"', "not-assessed"),
        ('spans "chilly" to "hot"', "non-compliant"),
        ('holds on unseen samples to within "vague"', "not-assessed"),
        ('holds on unseen samples to within "0.01"', "expected"),
    ],
)
def test_checks_without_a_limit_can_pass_and_can_fail(verify, check, compliance):
    row = verify(FIT, f"Then the calibration {check}", record="temperature: T")
    assert row["compliance"] == compliance


def test_an_option_with_no_effect_is_an_error_at_its_record(verify):
    row = verify(FIT, 'Then the calibration spans "cold" to "warm"', record="threshold: 700")
    assert row["compliance"] == "not-assessed"
    assert "in the calibration `mag`: the threshold has no effect" in verify.scenario["error"]


def test_an_uncertain_reference_reaches_the_results(verify):
    limits = "{held-out error: {max: 1 uT}}"
    row = verify(
        FIT, 'Then "held-out error" meets its limit', limits=limits, field_name="rough_field"
    )
    (check,) = row["checks"]
    assert check["uncertainty"] == pytest.approx(0.04 * check["value"], rel=0.01)


def test_the_uncertainty_of_a_logs_temperature_reaches_the_range(verify, write):
    write(
        "models/demo/t.yaml",
        "calibrations: {two: {log: [bench, bench], reference: field, temperatures: [chilly, hot]}}",
    )
    fit, limits = FIT.replace("mag", "two"), "{temperature: {covers: [2 degC, 30 degC]}}"
    row = verify(fit, 'Then "temperature" meets its limit', limits=limits)
    assert (row["compliance"], row["checks"][0]["uncertainty"]) == ("expected", pytest.approx(1))
    assert verify(fit, 'Then the calibration spans "chilly" to "hot"')["compliance"] == "compliant"
