import csv

import pytest
from simulated_satellite import line_of, models

CALIBRATED = ("noise: gyro_noise", "noise: gyro_noise, calibrated_bias: raw")


@pytest.fixture
def folder(write, tmp_path):
    write("models/demo/case.yaml", models())
    return tmp_path / "generated" / "demo" / "simulations" / "hold"


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_a_campaign_records_its_draws_and_any_run_replays_alone(cli, folder):
    campaign = cli("simulate", "hold", "--runs", 4, "--seed", 3, "--json").json
    table, values = rows(folder / "runs.csv"), campaign["results"]["error"]["values"]
    assert [float(row["error [deg]"]) for row in table] == pytest.approx(values)
    assert (folder / "histograms.png").exists()

    alone = cli("simulate", "hold", "--run", 2, "--seed", 3, "--json").json
    assert alone["results"]["error"] == {"unit": "deg", "value": values[2]}
    assert alone["draws"]["initial.offset.drawn"]["value"][1] == pytest.approx(
        float(table[2]["initial.offset.drawn_y [deg]"])
    )
    assert len(rows(folder / "history.csv")) == 201
    assert not (folder / "histograms.png").exists()


def test_a_run_that_diverges_is_reported_and_a_users_folder_is_left_alone(cli, write, tmp_path):
    write("models/demo/case.yaml", models("dispersions: {rate: {choice: [-1 Hz]}}"))
    theirs = write("out/history.csv", "mine")
    outcome = cli("simulate", "hold", "--out", tmp_path / "out")
    assert "run 0 counts as failed" in outcome.err
    assert "none" in outcome.out
    assert theirs.read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["hodl"], "Did you mean hold?"),
        (["hold", "--runs", "0"], "--runs"),
        (["hold", "--runs", "2", "--run", "1"], "Give one of them"),
        (["hold", "--scheduler", "unused"], "Add --runs"),
        (["hold", "--runs", "2000000"], "1,000,000 runs"),
    ],
)
def test_wrong_usage_exits_with_2(cli, folder, arguments, message):
    outcome = cli("simulate", *arguments)
    assert outcome.code == 2
    assert message in outcome.err


def test_a_case_that_cannot_be_read_is_not_called_missing(cli, write):
    write("models/demo/case.yaml", models("durations: 1 s"))
    outcome = cli("simulate", "hold")
    assert outcome.code == 2
    assert "durations" in outcome.err


@pytest.mark.parametrize(
    ("edit", "parameters", "line", "message"),
    [
        (CALIBRATED, {"raw": "[1, 2, 3]"}, "calibrated_bias", "sat (calibrated_bias: raw): a bare"),
        (CALIBRATED, {"raw": "[1, 2, 3]"}, "calibrated_bias", "NAME_output_bias"),
        (CALIBRATED, {"raw": "1 deg/s"}, "calibrated_bias", "this is one number"),
        (CALIBRATED, {}, "calibrated_bias", "sat (calibrated_bias: raw): there is no `raw`"),
        (("orbit: low", "orbit: lo"), {}, "orbit: lo", "hold (orbit: lo): there is no"),
        (("spacecraft: sat", "spacecraft: s"), {}, "spacecraft: s", "hold (spacecraft: s): there"),
        (("low: {", "low: {tle: x.tle}\n  other: {"), {}, "x.tle", "low (tle: x.tle): there is no"),
    ],
)
def test_a_link_that_fails_is_named_by_file_line_and_key(
    cli, write, edit, parameters, line, message
):
    write("models/demo/case.yaml", text := models(edit, **parameters))
    outcome = cli("simulate", "hold")
    assert outcome.code == 2
    assert outcome.err.startswith(f"models/demo/case.yaml:{line_of(text, line)}: error: ")
    assert message in outcome.err
