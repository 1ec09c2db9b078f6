"""Logs of a steady spin, whose attitude, bias and noise are known because the test makes them."""

import csv
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

COUNT = 1200
TIME = 0.25 * np.arange(COUNT)
RATE = np.radians([2.0, -3.0, 4.0])
BIAS = np.radians([0.2, -0.1, 0.05])
TRUTH = Rotation.from_rotvec([0.4, 2.0, -1.0]) * Rotation.from_rotvec(np.outer(TIME, RATE))


def series(gyro_sd_deg_s=0.004, mag_sd_t=2e-7, sun_sd_deg=0.1):
    rng = np.random.default_rng(4)
    field = Rotation.from_rotvec(np.outer(TIME, [0, 0, 2e-3])).apply([3e-5, 0, 1e-5])
    sun = np.tile([0.0, 0.6, 0.8], (COUNT, 1))
    return {
        "gyro": RATE + BIAS + rng.normal(0, np.radians(gyro_sd_deg_s), (COUNT, 3)),
        "mag": TRUTH.inv().apply(field) + rng.normal(0, mag_sd_t, (COUNT, 3)),
        "mag_ref": field,
        "sun": TRUTH.inv().apply(sun) + rng.normal(0, np.radians(sun_sd_deg), (COUNT, 3)),
        "sun_ref": sun,
    }


def save(triads, units=(), order=slice(None), time=TIME):
    units = {stem: f" ({unit})" for stem, unit in dict(units).items()}
    header = ["time", *(f"{stem}_{axis}{units.get(stem, '')}" for stem in triads for axis in "xyz")]
    rows = np.column_stack([time, *triads.values()])[order].tolist()
    lines = [",".join(header), *(",".join(map(repr, row)).replace("nan", "") for row in rows)]
    Path("log.csv").write_text("\n".join(lines), encoding="utf-8")


@pytest.fixture
def estimate(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *options: cli("estimate", "log.csv", "--out", "out.csv", *options)


def written(*names):
    with Path("out.csv").open(encoding="utf-8", newline="") as file:
        return np.array([[float(row[n] or "nan") for n in names] for row in csv.DictReader(file)])


def errors_rad():
    return (Rotation.from_quat(written("qx", "qy", "qz", "qw")).inv() * TRUTH).as_rotvec()


def final_error_deg():
    return np.degrees(np.linalg.norm(errors_rad()[-400:], axis=1).max())


@pytest.mark.parametrize("kind", ["mekf", "UKF"])
def test_attitude_and_bias_are_found_within_their_written_deviations(estimate, kind):
    triads = series()
    triads["sun"][300:700] = np.nan
    save(triads)
    noise = ["--gyro-noise", "0.002 deg/s/Hz**0.5", "--gyro-walk", "1e-5 deg/s**1.5"]
    outcome = estimate("--filter", kind, *noise, "--mag-noise", "200 nT", "--sun-noise", "0.1 deg")
    assert (outcome.code, "warning" in outcome.err) == (0, False)
    assert written("time")[:, 0].tolist() == TIME.tolist()
    assert final_error_deg() < 0.1
    normalised = errors_rad() / written(*(f"attitude_sd_{axis}" for axis in "xyz"))
    assert 0.5 < np.sqrt(np.mean(normalised**2)) < 1.5
    assert written("bias_x", "bias_y", "bias_z")[-1] == pytest.approx(BIAS, abs=2e-5)
    assert written("sun_used").sum() == COUNT - 400


def test_noise_that_is_not_given_is_measured_from_the_log(estimate):
    save(series(gyro_sd_deg_s=0.1, mag_sd_t=1e-6, sun_sd_deg=2.0))
    summary = estimate("--json").json
    found = [summary["noise"][name] for name in ("gyro_noise", "mag_noise", "sun_noise")]
    assert [float(each["value"].split()[0]) for each in found] == pytest.approx(
        [0.05, 1000, 2.0], rel=0.1
    )
    assert {each["origin"] for each in found} == {"from the log"}
    assert summary["warnings"] == []


def test_units_in_the_header_or_in_options_and_any_row_order_give_the_same_estimates(estimate):
    save(triads := series())
    estimate()
    expected = errors_rad()
    triads["gyro"] = np.degrees(triads["gyro"])
    triads["mag"], triads["mag_ref"] = 1e6 * triads["mag"], 1e9 * triads["mag_ref"]
    save(triads, {"gyro": "deg/s", "mag": "µT", "mag_ref": "nT"}, order=slice(None, None, -1))
    assert estimate().code == 0
    assert errors_rad() == pytest.approx(expected, abs=1e-9)
    save(triads, {"mag_ref": "nT"})
    assert estimate("--gyro-unit", "deg/s", "--mag-unit", "uT", "--json").json["warnings"] == []
    assert errors_rad() == pytest.approx(expected, abs=1e-9)


def test_a_log_with_a_row_for_each_sensor_is_merged_by_time(estimate):
    triads = {stem: np.repeat(rows, 3, axis=0) for stem, rows in series().items()}
    for stem, rows in triads.items():
        rows[np.arange(3 * COUNT) % 3 != ["gyr", "mag", "sun"].index(stem[:3])] = np.nan
    save(triads, time=np.repeat(TIME, 3))
    last = Rotation.from_quat(estimate("--json").json["final"]["attitude"])
    assert last.approx_equal(TRUTH[-1], atol=0.1, degrees=True)


def test_a_reference_field_that_is_only_a_direction_serves(estimate):
    triads = series()
    triads["mag_ref"] /= np.linalg.norm(triads["mag_ref"], axis=1, keepdims=True)
    save(triads)
    assert estimate("--mag-noise", "200 nT", "--json").json["sensors"]["mag"]["rejected"] == 0
    assert final_error_deg() < 0.1


@pytest.mark.parametrize(
    ("stem", "spoil", "expected"),
    [
        ("gyro", np.degrees, "0.017 times as fast"),
        ("gyro", np.negative, "turn against the gyro"),
        ("mag", lambda field: 1e6 * field, "--mag-unit"),
        ("mag", lambda field: field[:, [1, 2, 0]], "one set of body axes"),
        ("sun_ref", lambda sun: np.where(TIME[:, None] == 1, np.nan, sun), "first on line 6"),
        ("sun", lambda sun: np.where(TIME[:, None] == 1, 1e300, sun), "1 row left out"),
        ("sun", lambda sun: sun * np.nan, "only `mag` was measured"),
    ],
)
def test_a_suspect_log_gets_a_warning_that_names_the_cause(estimate, stem, spoil, expected):
    triads = series()
    save(triads | {stem: spoil(triads[stem])})
    outcome = estimate()
    assert outcome.code == 0
    assert expected in outcome.err


def test_understated_noise_gets_a_warning(estimate):
    save(series())
    assert "scatters by about 0.1" in estimate("--sun-noise", "0.01 deg").err


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--gyro-noise", "0.002 deg/s"], "0.002 deg/s/Hz**0.5"),
        (["--sun-noise", "0.1"], "--sun-noise"),
        (["--mag-noise", "-1 nT"], "cannot be -1 nT"),
        (["--gyro-unit", "Hz"], "--gyro-unit"),
        (["--out", "log.csv"], "overwrite the log"),
        (["--plot", "plot.pdf"], ".png"),
        (["--filter", "ekf"], "mekf"),
    ],
)
def test_a_wrong_option_is_refused_before_anything_is_written(estimate, options, expected):
    save(series())
    before = Path("log.csv").read_bytes()
    outcome = estimate(*options)
    assert (outcome.code, expected in outcome.err) == (2, True)
    assert [path.read_bytes() for path in Path().iterdir()] == [before]


@pytest.mark.parametrize(
    ("without", "expected"),
    [({"gyro"}, "`gyro_x`"), ({"sun_ref"}, "`sun_ref_x`"), ({"mag", "sun"}, "no row has")],
)
def test_missing_columns_are_named(estimate, without, expected):
    save({stem: rows for stem, rows in series().items() if stem not in without})
    outcome = estimate()
    assert (outcome.code, expected in outcome.err) == (2, True)


def test_the_plot_is_a_png(estimate):
    save(series())
    assert estimate("--plot", "plot.png").code == 0
    assert Path("plot.png").read_bytes().startswith(b"\x89PNG")
