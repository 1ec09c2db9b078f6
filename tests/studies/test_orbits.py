import math

import pytest

from closeout.records.errors import InputError
from closeout.records.project import Project
from closeout.studies.ledger import Ledger
from closeout.studies.orbits import load_orbit, start_utc_s

EPOCH = "epoch: 2026-03-29T11:02:00Z"
LOW = f"{EPOCH}, altitude: 500 km, inclination: 98 deg"


@pytest.fixture
def mission_with(write):
    def read(fields, more=""):
        write("models/demo/orbits.yaml", f"orbits:\n  one: {{{fields}}}\n{more}")
        return Project.find().mission("demo")

    return read


def test_a_standard_transfer_orbit_has_its_textbook_shape_and_period(mission_with):
    fields = f"{EPOCH}, perigee_altitude: 250 km, apogee_altitude: 35786 km, inclination: 27 deg"
    orbit = load_orbit(Ledger(mission_with(f"{fields}, j2: false")), "one")
    assert orbit.eccentricity == pytest.approx(0.728, abs=5e-4)
    assert orbit.period_s / 3600 == pytest.approx(10.53, abs=0.005)


def test_a_sun_synchronous_orbit_at_14_h_has_peaksats_recomputed_angles(mission_with):
    fields = f"{EPOCH}, semi_major_axis: 6881 km, sun_synchronous: true, local_time_of_node: 14 h"
    orbit = load_orbit(Ledger(mission_with(fields)), "one")
    assert math.degrees(orbit.inclination_rad) == pytest.approx(97.4127, abs=1e-3)
    # The node is at 36.41° at midnight, and follows the Sun by 0.9856° a day.
    assert math.degrees(orbit.raan_rad) == pytest.approx(36.41 + 0.9856 * 11.03 / 24, abs=0.01)


@pytest.mark.parametrize(
    "epoch", ["2026-03-29T11:02:00Z", "2026-03-29 11:02 UTC", "2026-03-29T14:02:00+03:00"]
)
def test_every_spelling_of_an_epoch_is_the_same_instant(mission_with, epoch):
    mission = mission_with(f"epoch: '{epoch}', altitude: 500 km, inclination: 98 deg")
    assert start_utc_s(Ledger(mission), "one") == 1_774_782_120


def test_an_orbit_is_as_firm_as_the_values_written_in_it(mission_with):
    parameters = (
        "parameters:\n  h: {value: 500 km, basis: design}\n  i: {value: 98 deg, basis: published}"
    )
    for node, basis in (("", "design"), (", raan: 10 deg", "assumed")):
        ledger = Ledger(mission_with(f"{EPOCH}, altitude: h, inclination: i{node}", parameters))
        load_orbit(ledger, "one")
        assert ledger.basis == basis


def test_a_tle_file_gives_the_set_nearest_the_epoch_or_else_its_newest(
    mission_with, write, shared_data
):
    write("models/demo/all.tle", (shared_data / "suchai3" / "sat000052191.txt").read_text())
    chosen = load_orbit(Ledger(mission_with("tle: all.tle, epoch: 2023-08-24T11:00Z")), "one")
    assert "23236.44460393" in chosen.line1
    assert load_orbit(Ledger(mission_with("tle: all.tle")), "one").line1[18:20] == "24"


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        (f"{EPOCH}, inclination: 98 deg", "size must be given"),
        (f"{LOW}, eccentricity: 0.1", "size must be given"),
        (f"{LOW}, sun_synchronous: true", "inclination must be given"),
        (f"{LOW}, raan: 1 deg, local_time_of_node: 14 h", "both place the node"),
        ("altitude: 500 km, inclination: 98 deg", "no `epoch`"),
        ("epoch: 03/04/2026, altitude: 500 km, inclination: 98 deg", "not a date and time"),
        (f"{EPOCH}, altitude: 500 km, inclination: 98", "does not convert"),
        ("tle: a.tle, altitude: 500 km", "no effect"),
    ],
)
def test_an_orbit_given_twice_or_in_part_is_an_error_on_its_line(mission_with, fields, expected):
    (finding,) = mission_with(fields).findings
    assert expected in finding.message
    assert finding.place == ("models/demo/orbits.yaml", 2)


@pytest.mark.parametrize(
    ("size", "expected"),
    [
        ("semi_major_axis: 500 km", "inside the Earth"),
        ("semi_major_axis: 7000 km, eccentricity: 0.2", "inside the Earth"),
        ("altitude: -7000 km", "inside the Earth"),
        ("altitude: 500 m", "inside the atmosphere"),
        ("semi_major_axis: 9000 km, eccentricity: 1.2", "no closed orbit"),
        ("perigee_altitude: 900 km, apogee_altitude: 300 km", "swap them"),
    ],
)
def test_an_impossible_orbit_is_refused_with_the_reason(mission_with, size, expected):
    with pytest.raises(InputError, match=expected) as refusal:
        load_orbit(Ledger(mission_with(f"{EPOCH}, inclination: 98 deg, {size}")), "one")
    assert refusal.value.place == ("models/demo/orbits.yaml", 2)
