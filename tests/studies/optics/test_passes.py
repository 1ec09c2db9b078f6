import csv
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
from flown_pass import STATION, TIMESCALE, element_lines
from skyfield.api import EarthSatellite, wgs84
from skyfield.framelib import itrs

LINES = element_lines()


@pytest.fixture
def passes(write, cli):
    write("sat.tle", "\n".join(["PEAKSAT", *LINES]))

    def run(*more, **changes):
        options = {
            "tle": "sat.tle",
            "station": "40.3419,23.506,850",
            "start": "2026-03-29",
            "days": 0.9,
        }
        return cli("passes", *(f"--{k}={v}" for k, v in (options | changes).items()), *more)

    return run


def seconds(found):
    return [
        datetime.fromisoformat(each[end]).timestamp() for each in found for end in ("rise", "set")
    ]


def skyfields(lines, station, start, days, lowest_deg):
    start = TIMESCALE.utc(*start)
    times, kinds = EarthSatellite(*lines).find_events(
        wgs84.latlon(*station), start, start + days, lowest_deg
    )
    return [each.timestamp() for each in times[kinds != 1].utc_datetime()]


def test_the_json_and_the_csv_hold_skyfields_passes(passes):
    found = passes("--json", "--min-elevation=10", csv="out.csv", plot="sky.png").json["passes"]
    expected = skyfields(LINES, STATION, (2026, 3, 29), 0.9, 10)
    assert seconds(found) == pytest.approx(expected, abs=1, rel=0)
    assert seconds(csv.DictReader(Path("out.csv").read_text().splitlines())) == seconds(found)
    assert [each["station_dark"] for each in found] == [True, True, False, False]


def test_a_real_history_gives_the_passes_of_its_nearest_set(passes, shared_data):
    path = shared_data / "suchai3/sat000052191.txt"
    lines = path.read_text().splitlines()
    at = next(index for index, line in enumerate(lines) if "23236.44460393" in line)
    found = passes("--json", tle=path, station="33.46S,70.66W,540", start="2023-08-24T10:40Z")
    expected = skyfields(lines[at : at + 2], (-33.46, -70.66, 540), (2023, 8, 24, 10, 40), 0.9, 0)
    assert seconds(found.json["passes"]) == pytest.approx(expected, abs=1, rel=0)


@pytest.mark.parametrize(
    "start",
    [{"start": "2026-03-29T03:30+03:00"}, {"start": "29 Mar 2026 00:30:18", "time-scale": "gps"}],
)
def test_a_zone_or_a_time_scale_moves_the_start_to_utc(passes, start):
    first = passes("--json", **start).json["passes"][0]
    assert (first["rise"], first["cut_short"]) == ("2026-03-29T00:30:00.000Z", True)


def test_elements_far_from_their_epoch_get_a_warning(passes):
    assert "days from their epoch" in passes(start="2026-06-01").err
    assert "warning" not in passes().err


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"station": "123.5,40,0"}, "latitude comes first"),
        ({"station": "40,3,23,5,850"}, "not a latitude, a longitude and a height"),
        ({"start": "03/04/2026"}, "ambiguous"),
        ({"start": "soon"}, "not a date"),
        ({"days": "inf"}, "at most 3660 days"),
        ({"dusk": "nan"}, "between -90° and 90°"),
        ({"tle": "bad.tle"}, "bad.tle:2: error: line 2 of the TLE fails its checksum"),
        ({"plot": "sky.pdf"}, "PNG"),
    ],
)
def test_bad_input_is_refused_with_the_cause(passes, write, changes, message):
    write("bad.tle", "\n".join(LINES).replace("97.4398", "97.4399"))
    refusal = passes(**changes)
    assert refusal.code == 2
    assert message in refusal.err


def test_a_designed_orbit_has_peaksats_recomputed_plane_and_is_read_back(write, cli):
    options = "--epoch=2026-03-29", "--semi-major-axis=6881 km", "--node-time=14:00", "--out=a.tle"
    designed = cli("orbit", "design", *options, "--json").json
    mean = designed["mean"]
    assert (mean["inclination_deg"], mean["raan_deg"]) == pytest.approx((97.4127, 36.412), abs=5e-4)
    assert cli("orbit", "elements", "a.tle", "--json").json["mean"] == mean


def test_an_orbit_in_the_atmosphere_is_not_designed(cli):
    refusal = cli("orbit", "design", "--epoch=2026-03-29", "--altitude=51 km", "--node-time=14")
    assert (refusal.code, "below 100 km" in refusal.err) == (2, True)


def test_a_tle_fitted_to_skyfields_earth_fixed_state_has_the_elements_that_gave_it(cli):
    state = EarthSatellite(*LINES).at(TIMESCALE.utc(2026, 3, 29)).frame_xyz_and_velocity(itrs)
    position, velocity = (",".join(map(str, each)) for each in (state[0].km, state[1].km_per_s))
    options = f"--position={position}", f"--velocity={velocity}", "--frame=ecef", "--json"
    mean = cli("orbit", "fit", "--epoch=2026-03-29", *options).json["mean"]
    found = [mean[key] for key in ("semi_major_axis_km", "inclination_deg", "raan_deg")]
    assert np.array(found) == pytest.approx([6888.137, 97.4398, 36.41], abs=1e-3)
