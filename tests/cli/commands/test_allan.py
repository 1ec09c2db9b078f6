import hashlib
import re
import shlex

import numpy as np
import pytest

from closeout.records.project import Project
from closeout.records.units import Quantity

NOISE = np.random.default_rng(0).normal(size=(4000, 3)) * [0.1, 0.2, 0.1]


@pytest.fixture
def log(write):
    def write_log(header="gx (deg/s),gy (deg/s),gz (deg/s)", *columns):
        rows = (",".join(f"{x:.10g}" for x in row) for row in np.column_stack(columns or [NOISE]))
        return write("rest.csv", "\n".join([header, *rows]))

    return write_log


def test_white_noise_gives_its_deviation_over_the_root_of_the_rate(cli, log):
    channels = cli("allan", log(), "--rate", 100, "--json").json["channels"]
    walks = [channel["random_walk"] for channel in channels]
    assert [walk["value"] for walk in walks] == pytest.approx([0.01, 0.02, 0.01], rel=0.05)
    assert walks[0]["unit"] == "deg/s/Hz^0.5"
    assert channels[0]["rate_random_walk"]["upper_bound"]


def test_the_printed_options_are_in_the_units_that_the_filters_take(cli, log):
    printed = cli("allan", log(), "--rate", 100).out.splitlines()[-1]
    _, noise, _, walk = shlex.split(printed[printed.index("--") :])
    assert Quantity.parse(noise).to("deg/s/Hz**0.5") == pytest.approx(0.02, rel=0.05)
    assert 0 < Quantity.parse(walk).to("deg/s**1.5") < 0.05


def test_saved_terms_load_as_parameters_and_keep_the_files_comments(cli, log, write, tmp_path):
    file = write(
        "models/demo/g.yaml", "# Ours\nparameters:\n  a: {value: 1, basis: design}  # kept\n"
    )
    for _ in range(2):
        outcome = cli(
            "allan", log(), "--rate", 100, "--save", file, "--name", "gyro", "--plot", "a.png"
        )
    parameters = Project.find().mission().parameters
    assert list(parameters) == ["a", "gyro_noise", "gyro_instability", "gyro_walk"], outcome.err
    assert parameters["gyro_noise"].basis == "measured"
    assert hashlib.sha256(log().read_bytes()).hexdigest() in parameters["gyro_noise"].source
    assert "upper bound" in parameters["gyro_walk"].description
    assert re.findall("#.*", file.read_text()) == ["# Ours", "# kept"]
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_terms_that_fit_badly_are_not_saved_as_measured(cli, log):
    swaying = log("g (deg/s)", NOISE[:, 0] + 0.3 * np.sin(np.arange(4000) / 40))
    outcome = cli("allan", swaying, "--rate", 10, "--save", "models/demo/g.yaml", "--name", "g")
    assert "cannot follow" in outcome.err
    assert Project.find().mission().parameters["g_noise"].basis == "assumed"


def test_a_log_that_says_it_is_synthetic_is_never_saved_as_measured(cli, log):
    file = log("# basis: synthetic\ngx (deg/s),gy (deg/s),gz (deg/s)")
    cli("allan", file, "--rate", 1, "--columns", "g", "--save", "models/demo/g.yaml", "--name", "g")
    assert Project.find().mission().parameters["g_noise"].basis == "synthetic"


def test_the_clock_gives_the_rate_and_gaps_counters_and_dead_columns_are_reported(cli, log):
    times = np.arange(4000) * 20.0 + 900 * (np.arange(4000) > 99)
    file = log("time (ms),n,g,dead", times, np.arange(4000), NOISE[:, 0], np.ones(4000))
    outcome = cli("allan", file, "--json")
    assert outcome.json["rate_hz"] == pytest.approx(50)
    assert [channel["name"] for channel in outcome.json["channels"]] == ["g"]
    assert all(words in outcome.err for words in ("1 gap", "counts up", "never changes"))
    assert "is 50 Hz" in cli("allan", file, "--rate", 100).err


def test_a_column_whose_negatives_are_unreadable_is_refused_and_not_halved(cli, write):
    rows = (f"{x:.4f}" if x > -0.1 else "under range" for x in NOISE[:, 0])
    outcome = cli("allan", write("rest.csv", "g,h\n" + ",1\n".join(rows) + ",1"), "--rate", 1)
    assert (outcome.code, "`g` are not numbers" in outcome.err) == (2, True)


def test_a_moved_sensor_is_refused_with_a_stretch_that_works(cli, log):
    file = log("g", NOISE[:, 0] + 30 * (np.abs(np.arange(4000) - 710) < 100))
    refused = cli("allan", file, "--rate", 30)
    stretch = re.search(r"--start \S+ --end [\d.]+", refused.err)[0].split()
    assert refused.code == 2
    assert cli("allan", file, "--rate", 30, *stretch, "--json").json["samples"] == 3100


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "does not tell its sample rate"),
        ("--rate nan", "positive"),
        ("--rate 1 --columns gq", "no column `gq`"),
        ("--rate 1 --unit rad/s", "header says deg/s"),
        ("--rate 1 --counts-per-unit 131", "--unit"),
        ("--rate 1 --start 5000", "no sample"),
        ("--rate 1 --end 2", "too few"),
        ("--rate 1 --confidence 95", "between 0 and 1"),
        ("--rate 1 --save g.yaml", "--name"),
        ("--rate 1 --save g.yaml --name 9", "cannot be a parameter's name"),
        ("--rate 1 --save rest.csv --name g", "YAML"),
        ("--rate 1 --plot rest.csv", "PNG"),
    ],
)
def test_wrong_usage_exits_2_with_the_cause(cli, log, options, message):
    outcome = cli("allan", log(), *options.split())
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_a_real_mpu_6050_at_rest_has_the_density_that_its_scatter_implies(cli, shared_data):
    file = shared_data / "imu-bench/imu/example_data_tinit_calc.csv"
    outcome = cli("allan", file, "--columns", "gx,gy,gz", "--json")
    assert (outcome.json["rate_hz"], outcome.json["samples"]) == (100, 44_930)
    found = [channel["random_walk"]["value"] for channel in outcome.json["channels"]]
    assert found == pytest.approx([0.98, 1.46, 1.23], rel=0.01)


@pytest.mark.parametrize(
    ("name", "code"),
    [("imu_static_test", 0), ("imu_90_x_rot", 2), ("example_data_calibration", 2)],
)
def test_real_logs_are_refused_only_if_the_sensor_moved(cli, shared_data, name, code):
    outcome = cli("allan", shared_data / f"imu-bench/imu/{name}.csv")
    assert (outcome.code, "movement" in outcome.err) == (code, bool(code))
