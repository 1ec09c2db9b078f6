"""The truth is that of tests/support/peaksat_rehearsal.py, which simulated the example's logs."""

from pathlib import Path

import numpy as np
import pytest
from flown_pass import ARCSEC, TIMESCALE
from peaksat_rehearsal import IN_FLIGHT
from scipy.spatial.transform import Rotation
from skyfield.api import EarthSatellite
from skyfield.sgp4lib import TEME

DATA = Path("verification/peaksat/rehearsal")
CENTRE = IN_FLIGHT.apply([0, 0, 1])


@pytest.fixture
def one_pass(edit, write, cli):
    """Analyse the first pass alone, with some of its logs replaced."""

    def analyse(**changes):
        logs = {
            kind: f"{DATA.as_posix()}/pass1-{kind}.csv" for kind in ("gnss", "attitude", "beacon")
        }
        logs |= {"onboard_tle": f"{DATA.as_posix()}/onboard.tle", **changes}
        record = {"station": "holomondas", "camera": "beacon_camera", "passes": {"first": logs}}
        write("models/peaksat/one.yaml", f"pass_logs: {{one: {record}}}")
        return cli("postpass", "one", "--json")

    return analyse


def test_four_passes_give_the_injected_misalignment_and_trend(edit, cli):
    found = cli("postpass", "--json", "--plot", "plot.png").json
    camera = found["camera"]
    assert np.linalg.norm(camera["centre"] - CENTRE) < 3 * ARCSEC
    assert camera["unobservable_axis"] == pytest.approx([0, 0, 1], abs=0.01)
    misses = np.subtract(camera["trend_arcsec_k"], [2, -1]) / camera["trend_uncertainty_arcsec_k"]
    assert np.abs(misses).max() < 2
    assert [each["samples_in_gaps"] for each in found["passes"].values()] == [4, 8, 12, 16]
    assert found["warnings"] == []


@pytest.mark.parametrize("frame", ["TEME", "orbit"])
def test_an_attitude_in_another_frame_and_form_gives_the_same_camera(one_pass, write, frame):
    rows = np.loadtxt(DATA / "pass1-attitude.csv", str, delimiter=",", skiprows=1)
    seconds = (
        np.char.rstrip(rows[:, 0], "Z").astype("M8[ms]") - np.datetime64("2026-03-29")
    ).astype(float)
    times = TIMESCALE.utc(2026, 3, 29, 0, 0, seconds / 1e3)
    attitude = Rotation.from_quat(rows[:, 1:].astype(float))
    if frame == "TEME":
        to_teme = Rotation.from_matrix(np.moveaxis(TEME.rotation_at(times), -1, 0))
        header, values = "qw,qx,qy,qz", (to_teme * attitude).inv().as_quat(scalar_first=True)
    else:
        state = EarthSatellite(*(DATA / "onboard.tle").read_text().splitlines()).at(times)
        r, v = state.position.m.T, state.velocity.m_per_s.T
        axes = np.stack([np.cross(np.cross(r, v), r), np.cross(v, r), -r], axis=1)
        to_orbit = Rotation.from_matrix(axes / np.linalg.norm(axes, axis=2, keepdims=True))
        header, values = "pitch_deg,roll_deg,yaw_deg", (to_orbit * attitude).as_euler("YXZ", True)
    lines = map(",".join, np.column_stack([rows[:, 0], values.astype(str)]))
    write("other.csv", "\n".join([f"time,{header}", *lines]))
    other = one_pass(attitude={"file": "other.csv", "frame": frame, "inverse": frame == "TEME"})
    expected = one_pass().json["camera"]["centre"]
    assert other.json["camera"]["centre"] == pytest.approx(expected, abs=0.1 * ARCSEC)


def test_the_fillers_that_firmware_logs_for_no_detection_are_gaps(one_pass, write):
    rows = (DATA / "pass1-beacon.csv").read_text().splitlines()
    for at, filler in zip(range(20, 50), ["0,0", "-1,-1", "65535,65535"] * 10, strict=True):
        rows[at] = f"{rows[at].partition(',')[0]},{filler}"
    write("filled.csv", "\n".join(rows))
    whole, filled = one_pass().json, one_pass(beacon="filled.csv").json
    assert "30 rows left out" in " ".join(filled["warnings"])
    expected = whole["passes"]["first"]["rms_arcsec"]["misalignment"]
    assert filled["passes"]["first"]["rms_arcsec"]["misalignment"] == pytest.approx(expected, abs=2)


def test_an_unstated_time_scale_and_a_lone_pass_are_warned_of(one_pass):
    warnings = " ".join(one_pass().json["warnings"])
    assert "pass1-beacon.csv: no time scale is stated" in warnings
    assert "gnss.csv" not in warnings
    assert "too few passes" in warnings


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"beacon": f"{DATA}/pass2-beacon.csv"}, "attitude and beacon logs do not overlap in time"),
        ({"gnss": {"file": f"{DATA}/pass1-gnss.csv", "time_scale": "UTC"}}, "header says GPS"),
        ({"gnss": f"{DATA}/pass1-beacon.csv"}, "the log needs a time, then x,y,z"),
        ({"attitude": {"file": f"{DATA}/pass1-attitude.csv", "inverse": True}}, "order and sense"),
        ({"temperature": "nowhere.csv"}, "no data file"),
    ],
)
def test_logs_that_cannot_be_used_are_refused_with_the_cause(one_pass, changes, message):
    refusal = one_pass(**changes)
    assert refusal.code == 2
    assert message in refusal.err
