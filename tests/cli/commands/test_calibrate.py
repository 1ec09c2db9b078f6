"""`closeout calibrate` as a user runs it. Expected values are those that each log was made with."""

import hashlib
import json
import shutil
import subprocess
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from simulated_satellite import models

from closeout.analysis.sun_sensors import sun_vector
from closeout.records.project import Project
from closeout.studies.ledger import Ledger

SYNTHETIC = Path(__file__).parents[3] / "verification/estcube2/synthetic"
GAIN = np.array([[1.1, 0.02, -0.03], [0.02, 0.9, 0.01], [-0.03, 0.01, 1.05]])
BIAS = np.array([30.0, -80, 12])
MOUNT = Rotation.from_rotvec([1, -2, 30], degrees=True)


def directions(count, seed=0):
    return Rotation.random(count, rng=seed).apply([0, 0, 1])


def read(vectors, bias=BIAS):
    return np.random.default_rng(1).normal(vectors @ np.linalg.inv(GAIN) + bias, 0.01)


@pytest.fixture
def log(write):
    def write_log(header, *columns, name="log.csv"):
        rows = (",".join(f"{v:.12g}" for v in row) for row in np.column_stack(columns))
        return write(name, "\n".join([header, *rows]).replace("nan", ""))

    return write_log


@pytest.fixture
def field_log(log):
    return log("time,x (uT),y (uT),z (uT)", np.arange(200), read(50 * directions(200)))


@pytest.fixture
def run_c(tmp_path):
    """Compile statements against `sensor.h`, run them, and return `out` and `status`."""
    compiler = shutil.which("cc") or shutil.which("gcc") or shutil.which("clang")
    if compiler is None:
        pytest.skip("there is no C compiler")

    def run(statements):
        (tmp_path / "main.c").write_text(
            '#include <stdio.h>\n#include "sensor.h"\n#include "sensor.h"\n'
            f"int main(void) {{ float out[3]; int status = 0; {statements}\n"
            'printf("%.9g %.9g %.9g %d", (double)out[0], (double)out[1], (double)out[2], status);'
            " return 0; }\n"
        )
        strict = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wdouble-promotion", "-Werror"]
        subprocess.run(
            [compiler, *strict, "main.c", "-o", "main.exe", "-lm"], cwd=tmp_path, check=True
        )
        *out, status = subprocess.check_output([tmp_path / "main.exe"], text=True).split()
        return np.array(out, float), int(status)

    return run


HEADER = ("--header", "sensor.h", "--name", "s")


@pytest.mark.parametrize(
    ("reference", "scale"), [("50", 1), ("50 uT", 1), ("0.5 G", 0.01), (None, 0.02)]
)
def test_the_gain_takes_the_log_to_the_references_unit(cli, field_log, reference, scale):
    result = cli(
        "calibrate", field_log, "--json", *(["--reference", reference] if reference else [])
    ).json
    np.testing.assert_allclose(np.array(result["gain"]) / scale, GAIN, atol=3e-4)
    np.testing.assert_allclose(result["bias"], BIAS, atol=0.01)
    assert result["rms_after"] / scale == pytest.approx(0.01, rel=0.2)
    raw = np.linalg.norm(read(50 * directions(200)), axis=1)
    before = raw - 1 if reference is None else scale * (raw - 50)
    assert result["rms_before"] == pytest.approx(np.sqrt(np.mean(before**2)))


def test_the_references_uncertainty_goes_whole_into_the_gain(cli, field_log):
    result = cli(
        "calibrate", field_log, "--reference", 50, "--reference-uncertainty", "2 %", "--json"
    ).json
    np.testing.assert_allclose(np.diag(result["gain_uncertainty"]), 0.02 * np.diag(GAIN), rtol=0.01)


def test_a_unit_that_the_readings_belie_gets_a_warning(cli, field_log):
    assert "Are they really in uT?" in cli("calibrate", field_log, "--reference", "50 nT").err


def test_a_cut_line_and_a_spike_are_reported_by_line(cli, field_log):
    lines = field_log.read_text().splitlines()
    lines[10], lines[20] = "9,31.2", "19,4000,0,0"
    field_log.write_text("\n".join(lines))
    outcome = cli("calibrate", field_log)
    assert outcome.code == 0
    assert "1 row left out, cut short or run together: line 11" in outcome.err
    assert "set aside as gross outliers: line 21" in outcome.err


def test_saved_parameters_are_measured_name_the_log_and_keep_the_files_comments(
    cli, field_log, write
):
    path = write(
        "models/demo/mag.yaml",
        "# Ours\nparameters:\n  mass: {value: 4 kg, basis: design}  # kept\n",
    )
    for _ in range(2):
        fit = cli(
            "calibrate",
            field_log,
            "--reference",
            "50000 nT",
            "--save",
            path,
            "--name",
            "mag",
            "--json",
        ).json
    mission = Project.find().mission()
    np.testing.assert_allclose(Ledger(mission).array("mag_gain"), GAIN, atol=3e-4)
    np.testing.assert_allclose(Ledger(mission).array("mag_bias", "uT"), fit["bias"])
    assert (mission.findings, mission.parameters["mag_gain"].basis) == ([], "measured")
    assert (
        hashlib.sha256(field_log.read_bytes()).hexdigest() in mission.parameters["mag_bias"].source
    )
    assert path.read_text().startswith("# Ours\n") and "# kept" in path.read_text()


def test_a_log_in_counts_gives_a_bias_that_a_simulation_takes(cli, log, write):
    def save(counts, *options):
        path = "models/demo/m.yaml"
        return cli("calibrate", log("x,y,z", counts), *options, "--save", path, "--name", "m").err

    counts = 10 * read(50 * directions(200))
    assert "give the reference a unit" in save(counts)
    assert "m_output_bias" not in Project.find().mission().parameters

    # Mid-scale on a 16-bit converter makes G b uncertain, but leaves no more bias after the fit.
    for zero in (0, 32768):
        assert "m_output_bias is the same in" in save(counts + zero, "--reference", "50 uT")
        ledger = Ledger(Project.find().mission())
        expected_ut = GAIN @ (BIAS + zero / 10)
        np.testing.assert_allclose(ledger.array("m_output_bias", "uT"), expected_ut, rtol=1e-3)
        # An axis sees a third of the samples' weight, and each has a noise of 0.01 uT.
        spread_t = np.diag(GAIN) * 0.01e-6 * np.sqrt(3 / 200)
        np.testing.assert_allclose(ledger.uncertainty_si("m_output_bias"), spread_t, rtol=0.3)

    meter = "    magnetometers: {m: {rate: rate, noise: 1 nT, calibrated_bias: m_output_bias}}\n"
    write("models/demo/case.yaml", models(("    wheels:", f"{meter}    wheels:")))
    drawn = cli("simulate", "hold", "--json").json["draws"]["m_output_bias"]
    np.testing.assert_allclose(drawn["value"], expected_ut, rtol=1e-3)


def test_a_log_that_says_it_is_synthetic_is_never_saved_as_measured(cli, write):
    cli(
        "calibrate",
        SYNTHETIC / "magnetometer_by_hand.csv",
        "--save",
        "models/demo/m.yaml",
        "--name",
        "m",
    )
    assert Project.find().mission().parameters["m_gain"].basis == "synthetic"


def test_the_c_header_computes_what_the_fit_does_whatever_the_columns_are_called(cli, log, run_c):
    path = log("x */ ??/,y */ ??/,z */ ??/", read(directions(100)))
    fit = cli("calibrate", path, *HEADER, "--json").json
    out, _ = run_c("out[0] = 31; out[1] = -79; out[2] = 10; s_calibrate(out, out);")
    np.testing.assert_allclose(
        out, np.dot(fit["gain"], np.subtract([31, -79, 10], fit["bias"])), atol=2e-5
    )


def test_logs_at_temperatures_interpolate_in_python_and_in_c_and_do_not_extrapolate(
    cli, log, run_c
):
    logs = [
        log("x,y,z", read(50 * directions(60), BIAS + drift), name=f"{drift}.csv")
        for drift in (4, 0, 1)
    ]
    command = ("calibrate", *logs, "--reference", 50, "--temperature", "40,-20,0 degC")
    fit = cli(*command, "--at", 10, *HEADER, "--json").json
    np.testing.assert_allclose(fit["bias"], BIAS + 1.75, atol=0.02)
    raw = "const float raw[3] = {60, -50, 0};"
    out, status = run_c(raw + "status = s_calibrate(raw, 10, out);")
    np.testing.assert_allclose(
        out, np.dot(fit["gain"], np.subtract([60, -50, 0], fit["bias"])), atol=1e-4
    )
    assert (status, run_c(raw + "status = s_calibrate(raw, 41, out);")[1]) == (0, 1)
    refused = cli(*command, "--at", 41)
    assert (refused.code, "outside the calibrated range" in refused.err) == (2, True)


def test_a_temperature_column_gives_a_fit_at_each_plateau_and_counts_the_ramp(cli, log):
    celsius = np.r_[np.full(100, -10), np.linspace(-5, 25, 7), np.full(100, 30)]
    path = log("x,y,z,T", read(50 * directions(207), BIAS + 0.1 * celsius[:, None]), celsius)
    fit = cli("calibrate", path, "--temperature", "T", "--json", "--plot", "t.png").json
    biases = [each["bias"] for each in fit["temperatures"]]
    np.testing.assert_allclose(biases, [BIAS - 1, BIAS + 3], atol=0.02)
    assert fit["logs"][0]["left_out"] == {"while the temperature changed": 7}


def test_an_encoder_with_a_log_of_its_own_is_put_on_the_gyros_clock(cli):
    gyro, encoder = SYNTHETIC / "gyro_on_bench.csv", SYNTHETIC / "bench_encoder.csv"
    fit = cli("calibrate", gyro, "--reference", "rate", "--reference-log", encoder, "--json").json
    assert fit["clock_offset_s"] == pytest.approx(0.42, abs=0.003)
    np.testing.assert_allclose(np.diag(fit["gain"]), [3797e-6, 3815e-6, 3820e-6], rtol=2e-3)


@pytest.mark.parametrize("timed", [True, False])
def test_a_reference_column_is_interpolated_where_its_cells_are_empty(cli, log, timed):
    rows = np.arange(600)
    rate = 50 + 20 * np.sin(rows / 30)
    columns = [read(rate[:, None] * directions(600)), np.where(rows % 3, np.nan, rate)]
    path = log("t,x,y,z,rate", rows / 10, *columns) if timed else log("x,y,z,rate", *columns)
    fit = cli("calibrate", path, "--reference", "rate", "--json").json
    np.testing.assert_allclose(fit["gain"], GAIN, atol=1e-3)
    assert fit["samples"] >= 597


def test_a_shift_is_the_same_from_one_log_or_two(cli, log):
    sides = [read(np.zeros((300, 3))), read(np.zeros((300, 3)), BIAS + np.array([0.5, 0, 0]))]
    one = log("t,x,y,z", np.arange(600), np.vstack(sides))
    two = [log("x,y,z", side, name=f"{i}.csv") for i, side in enumerate(sides)]
    for arguments in ([one], [one, "--step", "5 min"], two):
        result = cli("calibrate", *arguments, "--fit", "shift", "--json", "--plot", "s.png").json
        assert result["shift"] == pytest.approx([0.5, 0, 0], abs=0.003)
        assert result["shift_uncertainty"] == pytest.approx([0.01 * np.sqrt(2 / 280)] * 3, rel=0.25)
        assert result["significant"][0]


def test_an_alignment_turns_the_sensors_axes_into_the_references(cli, log, run_c):
    ours = directions(50)
    path = log("ax,ay,az,bx,by,bz", ours, 40 * MOUNT.apply(ours))
    result = cli(
        "calibrate",
        path,
        "--fit",
        "alignment",
        "--reference",
        "b",
        *HEADER,
        "--json",
        "--plot",
        "a.png",
    ).json
    assert result["quaternion"] == pytest.approx(MOUNT.as_quat())
    out, _ = run_c("const float x[3] = {1, 0, 0}; s_align(x, out);")
    assert out == pytest.approx(MOUNT.apply([1, 0, 0]), abs=1e-6)


def test_an_accelerometer_is_fitted_to_a_spin_logged_in_degrees(cli, log):
    rates, arm = 6 * directions(300), [0.1, 0.2, -0.1]
    readings = read(np.cross(rates, np.cross(rates, arm)))
    path = log("ax,ay,az,gx (deg/s),gy (deg/s),gz (deg/s)", readings, np.degrees(rates))
    fit = cli(
        "calibrate",
        path,
        "--fit",
        "centripetal",
        "--reference",
        "g",
        "--lever-arm",
        "100,200,-100 mm",
        "--json",
    ).json
    np.testing.assert_allclose(fit["gain"], GAIN, atol=2e-3)


def test_a_scan_of_whole_images_gives_a_header_that_finds_the_sun(cli, log, run_c):
    angles = np.array([*product(range(-50, 51, 10), repeat=2)])
    spots = 512 + 300 * np.tan(np.radians(angles))
    lit = np.abs(angles[:, 1:]) < 45
    lines = [
        660 + lit * np.rint(300 * np.exp(-(((np.arange(1024) - s[:, None]) / 10) ** 2)))
        for s in spots.T
    ]
    path = log("", angles, *lines)
    options = ("--fit", "sun-scan", "--stages", "projected", "--threshold", 700, "--plot", "u.png")
    scan = cli("calibrate", path, *options, *HEADER, "--json").json
    assert (scan["half_angle_along_deg"], scan["half_angle_across_deg"]) == (50, 40)
    assert scan["max_error_deg"] < np.degrees(np.hypot(0.5, 0.5) / 300)
    out, _ = run_c("s_direction(612, 362, out);")
    assert out == pytest.approx(sun_vector(*np.arctan([1 / 3, -1 / 2])), abs=1e-3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--columns x,y", "three columns"),
        ("--columns x,y,q", "no column `q`"),
        ("--reference -5", "above zero"),
        ("--reference 9,81", "decimal point"),
        ("--reference 50furlongz", "not a known unit"),
        ("--reference 1g", "does not convert"),
        ("--reference x --columns x,y,z", "named for two things"),
        ("--reference-uncertainty -3", "from 0 to 100 %"),
        ("--unit mG", "the header says uT"),
        ("--tle missing.txt --reference 1", "conflict"),
        ("--tle missing.txt", "does not tell the date"),
        ("--threshold 700", "no effect"),
        ("--at 20", "needs the temperature"),
        ("--temperature time", "never settles"),
        ("--fit alignment", "other sensor's columns"),
        ("--fit centripetal", "--lever-arm"),
        ("--fit sun-scan", "two stage angles"),
        ("--fit shift --step 1h", "outside the log"),
        ("--fit shift --header s.h --name s", "nothing to apply"),
        ("--save p.yaml", "--name"),
        ("--header s.h --name 3d", "name in C"),
        ("--header log.csv --name s", "ends with `.h`"),
        ("--plot log.csv", "PNG"),
        ("log.csv", "cannot take 2 logs"),
    ],
)
def test_wrong_usage_exits_2_and_says_why(cli, field_log, options, message):
    outcome = cli("calibrate", field_log, *options.split())
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_a_gyro_with_no_reference_is_asked_for_its_rate_and_not_for_motion(cli):
    outcome = cli("calibrate", SYNTHETIC / "gyro_on_bench.csv")
    assert (outcome.code, "the table's rate for a gyro" in outcome.err) == (2, True)


def test_among_several_sensors_the_columns_are_listed_and_asked_for(cli, log):
    outcome = cli("calibrate", log("ax,ay,az,mx,my,mz", directions(50), directions(50)))
    assert outcome.code == 2
    assert "--columns ax,ay,az or --columns mx,my,mz" in outcome.err


def test_suchai_3_in_orbit_matches_the_independent_fit_with_no_guess(cli, shared_data):
    """The expected values are from scipy's least squares on sgp4 and ppigrf."""
    folder = shared_data / "suchai3"
    fit = cli(
        "calibrate",
        folder / "gyros-S3-240823.xlsx",
        "--tle",
        folder / "sat000052191.txt",
        "--unit",
        "mG",
        "--json",
    ).json
    assert (fit["rms_before"], fit["rms_after"]) == pytest.approx((741.3, 18.98), abs=0.05)
    assert fit["bias"] == pytest.approx([992.8, -294.2, -284.1], abs=0.1)
    assert np.diag(fit["gain"]) == pytest.approx([1.1421, 1.0139, 1.0463], abs=2e-4)
    assert fit["logs"][0]["left_out"] == {"blank": 254}


@pytest.mark.parametrize(
    ("name", "most", "bias"),
    [("noisy", 0.062, [6160, 250, 3447]), ("filtered", 0.029, [6195, 252, 3476])],
)
def test_the_bench_magnetometers_spread_is_that_of_the_independent_fit(
    cli, shared_data, name, most, bias
):
    path = shared_data / f"imu-bench/magnetometer/{name}_raw_data.csv"
    fit = cli("calibrate", path, "--json").json
    lengths = np.linalg.norm(
        (np.loadtxt(path, delimiter=",", skiprows=3) - fit["bias"]) @ fit["gain"], axis=1
    )
    assert lengths.std() / lengths.mean() <= most
    assert fit["bias"] == pytest.approx(bias, abs=3)


def test_the_bench_accelerometers_brief_poses_give_gains_within_its_datasheets_3_percent(
    cli, shared_data
):
    path = shared_data / "imu-bench/imu/example_data_calibration.csv"
    fit = cli("calibrate", path, "--columns", "ax,ay,az", "--reference", "1 g", "--json").json
    assert 16_384 * np.diag(fit["gain"]) == pytest.approx([1, 1, 1], abs=0.03)
    assert fit["poses"] == 10
    assert "Gxy is not measured" in json.dumps(fit["warnings"])


@pytest.mark.parametrize(
    ("name", "lack"),
    [
        ("imu_static_test", "not turned"),
        ("example_data_tinit_calc", "not turned"),
        ("imu_90_x_rot", "x axis only"),
    ],
)
def test_bench_logs_without_enough_motion_are_refused_for_it(cli, shared_data, name, lack):
    outcome = cli("calibrate", shared_data / f"imu-bench/imu/{name}.csv", "--columns", "a")
    assert (outcome.code, lack in outcome.err) == (2, True)
