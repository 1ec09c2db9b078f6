"""From a case in YAML to the runs that are flown."""

# ruff: noqa: E501

import dataclasses
import math
import pickle
import re

import numpy as np
import pytest
from scipy.stats import kstest
from simulated_satellite import LAW_FROM_FILE, OWN_LAW, line_of, models

from closeout.analysis import simulation as kernel
from closeout.records.errors import InputError
from closeout.records.project import Project
from closeout.studies.ledger import Ledger
from closeout.studies.simulation import fly_campaign, load_simulation, replay, wording

CALIBRATED = ("noise: gyro_noise", "noise: gyro_noise, calibrated_bias: fitted")
RESULT = "error: {of: pointing error, after: 30 s}"


@pytest.fixture
def load(write):
    def load_case(*edits, **parameters):
        load_case.text = models(*edits, **parameters)
        write("models/demo/case.yaml", load_case.text)
        mission = Project.find().mission()
        for finding in mission.findings:
            raise InputError(finding.message, finding.remedy, finding.place)
        load_case.ledger = Ledger(mission)
        return load_simulation(load_case.ledger, "hold")

    return load_case


def cases(simulation, count=400):
    campaign = simulation.campaign()
    return [simulation.case(campaign.run(number)) for number in range(count)]


def test_the_pointing_error_is_the_trackers_drawn_tilt(load):
    flights = fly_campaign(load(), 59, jobs=1)
    tilts = flights.draws["star_trackers.tracker.misalignment.drawn"]
    np.testing.assert_allclose(flights.results["error"], np.hypot(*tilts.T[:2]), atol=0.012)
    (row,) = wording.summary(flights)
    assert re.match(r"star_trackers.tracker.misalignment \([xy], \d\d%\)", row[-1])
    assert next(wording.summary(fly_campaign(load(), 5)))[-1] == "too few runs to tell"


def test_a_run_alone_and_on_two_workers_is_the_campaigns_run(load):
    simulation = load()
    one, two = (fly_campaign(simulation, 8, jobs=jobs).results["error"] for jobs in (1, 2))
    np.testing.assert_array_equal(one, two)
    assert replay(pickle.loads(pickle.dumps(simulation)), 5).results["error"] == one[5]
    assert not np.isin(fly_campaign(simulation, 8, seed=1).results["error"], one).any()


def test_the_fingerprint_follows_the_numbers_and_not_the_layout(load):
    fingerprint = load().campaign().fingerprint()
    moved = load(("orbits:", "# A comment\n\norbits:"), "description: Hold", "runs: 7")
    assert moved.campaign().fingerprint() == fingerprint
    assert load(tracker_noise="11 arcsec").campaign().fingerprint() != fingerprint


def test_one_number_is_a_deviation_and_three_are_the_error_itself(load):
    drawn = [case.spacecraft.star_trackers[0].misalignment_rad for case in cases(load())]
    assert np.degrees(np.std(drawn, axis=0)) == pytest.approx(0.1, rel=0.12)
    for case in cases(load(tracker_tilt="[0 deg, 0.1 deg, 0 deg]"), 2):
        assert np.degrees(case.spacecraft.star_trackers[0].misalignment_rad) == pytest.approx(
            [0, 0.1, 0]
        )


@pytest.mark.parametrize(
    ("form", "mean", "deviation"),
    [
        ("{normal: 10 %}", 1, 0.1),
        ("{normal: 0.2 mN m}", 1, 0.2),
        ("{within: 30 %}", 1, 0.3 / math.sqrt(3)),
        ("{uniform: [1 mN m, 3 mN m]}", 2, 1 / math.sqrt(3)),
        ("{log_uniform: [1 mN m, 2.718 mN m]}", 1.718, 0.492),
        ("{choice: [1 mN m, 3 mN m]}", 2, 1),
    ],
)
def test_a_parameter_is_dispersed_once_for_all_who_read_it(load, form, mean, deviation):
    simulation = load(f"dispersions: {{wheel_torque: {form}}}")
    torques = 1e3 * np.array(
        [[w.max_torque_nm for w in c.spacecraft.wheels] for c in cases(simulation, 200)]
    )
    assert (torques == torques[:, :1]).all()
    assert torques.mean() == pytest.approx(mean, abs=deviation / 4)
    assert torques.std() == pytest.approx(deviation, rel=0.15)


def test_a_path_disperses_one_reader_alone(load):
    simulation = load("dispersions: {wheels.wheel_y.max_torque: {within: 50 %}}")
    torques = [[w.max_torque_nm for w in c.spacecraft.wheels] for c in cases(simulation, 5)]
    assert (np.ptp(torques, axis=0) > 0).tolist() == [False, True, False]


def test_an_uncertainty_disperses_even_the_orbit_without_being_listed(load):
    flown = cases(load(altitude="500 km, uncertainty: 20 km"), 200)
    assert np.std([case.orbit.semi_major_axis_m for case in flown]) == pytest.approx(20e3, rel=0.15)


def test_a_dispersed_inertia_stays_a_tensor_and_is_hidden_from_the_controller(load):
    tensor = "[[0.04, 0.001, 0], [0.001, 0.035, 0], [0, 0, 0.01]], unit: kg m^2"
    for case in cases(load("dispersions: {inertia: {normal: 1 %}}", inertia=tensor), 3):
        assert (
            case.believed_inertia_kg_m2[0, 1] == 0.001 != case.spacecraft.body.inertia_kg_m2[0, 1]
        )
    for case in cases(load("dispersions: {inertia: {normal: 9 %, together: true}}"), 3):
        moments = np.diag(case.spacecraft.body.inertia_kg_m2)
        assert moments / moments[0] == pytest.approx([1, 0.875, 0.25])


def test_a_dispersed_thrust_is_hidden_from_the_controller(load):
    """A thruster that is half as strong again gives half as much again as the law asks."""
    thruster = (
        "    propellant: 1 kg\n    thrusters:\n      jet: {position: [0.1 m, 0 m, 0 m],"
        " direction: +y, thrust: 1 mN, specific_impulse: 60 s}\n    wheels:"
    )
    simulation = load(
        ("    wheels:", thruster), "dispersions: {thrusters.jet.thrust: {choice: [1.5 mN]}}"
    )
    push = kernel.Mode(
        law=kernel.Law.CUSTOM, wheels=False, function=lambda _: kernel.Command((0, 0, 1e-5))
    )
    case = dataclasses.replace(cases(simulation, 1)[0], modes=[push], duration_s=1.0)
    history = kernel.fly(case, np.random.default_rng(0))
    assert history.control_torque_nm[-1] == pytest.approx([0, 0, 1.5e-5])


@pytest.mark.parametrize("start", ["quaternion: [0, 0, 0, 1]", "attitude: on target"])
def test_the_sun_alone_never_gives_the_turn_about_it(load, start):
    tracker = re.search(r"    star_trackers:.*?(?=    wheels:)", models(), re.DOTALL)[0]
    sun = "    sun_sensors: {sun: {faces: [+x, -x, +y, -y, +z, -z], rate: rate, half_angle: 60 deg, noise: 0.1 deg}}\n"
    simulation = load(
        (tracker, sun),
        ("attitude: on target, offset: offset", start),
        ("law: pd\n        bandwidth: bandwidth", "law: idle"),
        ("of: pointing error", "of: knowledge error"),
    )
    errors = fly_campaign(simulation, 59, jobs=1).results["error"]
    assert kstest(errors, "uniform", (0, 180)).pvalue > 0.01


def test_a_calibrated_bias_leaves_its_uncertainty_and_the_filter_is_told_so(load):
    flown = cases(load(CALIBRATED, fitted="[3, -2, 1], unit: deg/s, uncertainty: 0.01 deg/s"), 200)
    left = np.degrees([case.spacecraft.gyros[0].bias_rad_s for case in flown])
    assert left.mean(axis=0) == pytest.approx(0, abs=0.003)
    assert left.std(axis=0) == pytest.approx(0.01, rel=0.15)
    assert np.degrees(flown[0].filter.bias_sd) == pytest.approx(0.01, rel=0.15)


def test_a_surveyed_tilt_that_corrects_itself_leaves_the_surveys_uncertainty(load):
    edit = (
        "misalignment: tracker_tilt",
        "misalignment: tracker_tilt\n        correction: tracker_tilt",
    )
    flown = cases(load(edit, tracker_tilt="[1, 0, 0], unit: deg, uncertainty: 0.01 deg"), 200)
    trackers = [case.spacecraft.star_trackers[0] for case in flown]
    left = np.degrees([each.misalignment_rad - each.correction_rad for each in trackers])
    assert left.std(axis=0) == pytest.approx(0.01, rel=0.15)


def test_a_size_that_is_dispersed_from_zero_still_takes_any_direction(load):
    simulation = load("dispersions: {offset: {uniform: [3 deg, 4 deg]}}", offset="0 deg")
    offsets = np.degrees([case.attitude_offset_rad for case in cases(simulation, 50)])
    assert np.linalg.norm(offsets, axis=1) == pytest.approx(3.5, abs=0.5)
    assert offsets.std(axis=0).min() > 1


def test_set_replaces_a_value_and_the_length_of_an_orbit_follows(load):
    case = load(
        ("duration: 40 s", "orbits: 1"),
        ("{epoch", "{j2: false, epoch"),
        "set: {orbit.altitude: 700 km}",
    ).case()
    assert case.duration_s == pytest.approx(5926.4, abs=0.1)  # Kepler's third law
    assert load.ledger.basis == "assumed"


def test_times_and_named_axes_do_not_weaken_the_basis(load):
    load("step: 0.1 s", "sample_interval: 1 s")
    assert load.ledger.basis == "design"


def test_a_draw_that_is_impossible_is_a_failed_run_and_is_not_dropped(load):
    flights = fly_campaign(load("dispersions: {wheel_torque: {choice: [1 mN m, -1 mN m]}}"), 8)
    failed = np.isnan(flights.results["error"])
    np.testing.assert_array_equal(failed, flights.draws["wheel_torque"] < 0)
    assert 0 < failed.sum() < 8
    assert "counts as failed" in next(wording.failures(flights))


def test_a_result_that_a_run_does_not_give_is_explained(load):
    simulation = load((RESULT, "error: {of: pointing error, take: settling time, below: 1 arcsec}"))
    assert "had not settled" in "".join(wording.failures(fly_campaign(simulation, 2)))


def test_what_the_records_leave_ideal_is_said(load):
    text = wording.idealisations(load())
    assert "bias of gyros" in text
    assert "misalignment of wheels" in text
    assert "misalignment of star trackers" not in text


def test_a_teams_law_gets_its_parameters_in_si_and_is_part_of_the_fingerprint(load, write):
    source = """
        from closeout.analysis.simulation import Command

        calls = []

        def steer(knowledge, torque):
            calls.append(knowledge.time_s)
            return Command(torque_nm=[0, 0, torque if len(calls) <= 50 else 0])
        """
    write("models/demo/laws.py", source)
    edits = (
        (OWN_LAW[0], f"{OWN_LAW[1]}\n        parameters: {{torque: 0.01 mN m}}"),
        (RESULT, "error: {of: wheel momentum, take: final}"),
    )
    simulation = load(*edits)
    assert fly_campaign(simulation, 2, jobs=1).results["error"] == pytest.approx([0.1, 0.1])
    write("models/demo/laws.py", source.replace("50", "60"))
    assert load(*edits).campaign().fingerprint() != simulation.campaign().fingerprint()


def test_kept_runs_of_a_teams_law_are_dropped_when_a_file_that_it_reads_changes(
    load, write, tmp_path
):
    write("models/demo/laws.py", LAW_FROM_FILE)
    write("models/demo/torque.txt", "0")
    simulation = load(OWN_LAW, (RESULT, "error: {of: wheel momentum, take: final}"))
    for torque_nm, reused in ((1e-5, 0), (1e-5, 2), (2e-5, 0)):
        write("models/demo/torque.txt", str(torque_nm))
        flights = fly_campaign(simulation, 2, cache=tmp_path / "cache")
        assert flights.outcome.reused == reused
        assert flights.outcome.result("error") == pytest.approx(40 * torque_nm)


@pytest.mark.parametrize(
    ("source", "line", "message"),
    [
        ("def steer(k):\n    return 1 / 0\n", 2, "ZeroDivisionError"),
        ("x = 1\ndef steer(k:\n", 2, "SyntaxError"),
        ("def steer(k):\n    return [0, 0, 0]\n", 0, "no usable command"),
        ("def stear(k):\n    pass\n", 0, "no function `steer`"),
    ],
)
def test_a_fault_in_a_teams_law_is_an_error_at_its_line(load, write, source, line, message):
    write("models/demo/laws.py", source)
    with pytest.raises(InputError, match=message) as raised:
        fly_campaign(load(OWN_LAW), 2)
    assert raised.value.place == ("models/demo/laws.py", line)


@pytest.mark.parametrize(
    ("edit", "parameters", "message", "where"),
    [
        ("seed: 1", {"inertia": "[1 kg m^2, 0.1 kg m^2, 0.1 kg m^2]"}, "sum of the other", "inertia:"),
        ("seed: 1", {"altitude": "-100 km"}, "inside the Earth", "low:"),
        (("2026-", "2041-"), {}, "IGRF", "orbit: low"),
        (("offset: offset}", "rate: 360 deg/s}\n    step: 0.1 s"), {}, "too long for a spin", "spacecraft: sat"),
        ("step: 1 ns", {}, "steps: shorten it", "spacecraft: sat"),
        (("40 s", "10 day"), {}, "sample interval above", "spacecraft: sat"),
        (("40 s", "20 s"), {}, "needs 30 s of a run", "error:"),
        (("40 s", "40 m"), {}, "", "duration"),
        ("seed: 1", {"wheel_torque": "0 N m"}, "wheel_x is 0", "  sat:"),
        ("seed: 1", {"tracker_tilt": "-1 deg"}, "has no sign", "misalignment"),
        ("seed: 1", {"rate": "2 MHz"}, "1 MHz at the most", "  sat:"),
        (("boresight: -z", "boresight: -z\n        sun_exclusion: -5 deg"), {}, "cannot be negative", "  sat:"),
        (("boresight: -z", "boresight: -z\n        earth_exclusion: -5 deg"), {}, "cannot be negative", "  sat:"),
        (("after: 30 s", "index: RPE, window: 0 s"), {}, "must be above zero", "error:"),
        (("after: 30 s", "take: settling time, below: 0 deg"), {}, "can never settle", "error:"),
        (CALIBRATED, {"fitted": "[1 deg/s, 0 deg/s, 0 deg/s]"}, "would leave no error", "calibrated_bias"),
        ("dispersions: {wheel_torqe: {normal: 1 %}}", {}, "Did you mean wheel_torque", "disp"),
        ("dispersions: {unused: {normal: 1 %}}", {"unused": "1 m"}, "reads no value", "disp"),
        ("dispersions: {altitude: {normal: 1 kg}}", {}, "for `altitude`", "disp"),
        ("dispersions: {altitude: {uniform: [2 km, 1 km]}}", {}, "above its high", "disp"),
        ("dispersions: {altitude: {normal: 1 km}, orbit.altitude: {normal: 1 km}}", {}, "already", "disp"),
        ("set: {bandwidth: 1 kg}", {}, "for `bandwidth`", "set: .band"),
        ("failures: {wheel_w: dead}", {}, "no sensor or actuator `wheel_w`", "failures"),
        ("failures: {gyro: {at: 1 h}}", {}, "never fails", "failures"),
        ("failures: {gyro: {at: 9 s, until: 8 s}}", {}, "never fails", "failures"),
        (("law: pd", "law: pd\n        actuators: [wheels, thrusters]"), {}, "no thrusters", "actuators"),
        (("axis: +z, at", "axis: z, at"), {}, "has no sign", "point:"),
        (("axis: +x, at", "axis: -z, at"), {}, "must not be parallel", "spacecraft: sat"),
        (("law: pd", "law: pd\n        gain: 1 A m^2 s/T"), {}, "no effect on the law", "gain"),
        (("after: 30 s", "index: RPE"), {}, "needs `window`", "error:"),
        (("after: 30 s", "index: RPE, window: 0.1 s"), {}, "two sample intervals", "error:"),
        (("after: 30 s", "index: AKE"), {}, "no index of the pointing error", "error:"),
        (("after: 30 s", "mode: up"), {}, "no mode `up`", "error:"),
        (("after: 30 s", "unit: kg"), {}, "", "error:"),
        (("      down:", "      wait: {law: idle}\n      down:"), {}, "never ends", "wait"),
        (("    results:", "        until: {time: 1 s}\n      rest: {law: idle}\n    results:"), {}, "no target has no", "error:"),
        (("wheel_z:", "gyro:"), {}, "one of the gyros too", "gyro: .<<"),
        (OWN_LAW, {}, "no data file `laws.py`", "function"),
    ],
)  # fmt: skip
def test_bad_input_is_refused_with_its_reason_and_line(load, edit, parameters, message, where):
    with pytest.raises(InputError) as raised:
        load(edit, **parameters)
    assert message in str(raised.value)
    assert raised.value.place.file == "models/demo/case.yaml"
    assert abs(raised.value.place.line - line_of(load.text, where)) <= 1
