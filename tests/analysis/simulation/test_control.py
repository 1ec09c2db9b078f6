import dataclasses
import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from closeout.analysis import simulation as sim
from closeout.analysis.environment import (
    EARTH_MU,
    ElementsOrbit,
    geodetic_from_fixed,
    ground_states,
    inertial_to_fixed,
)
from closeout.analysis.errors import AnalysisError
from closeout.analysis.estimation import FilterSettings
from closeout.analysis.simulation.guidance import triad


def degrees(vectors):
    return np.degrees(np.linalg.norm(vectors, axis=-1))


def test_pd_answers_a_step_as_a_second_order_system_of_the_stated_bandwidth(shop):
    mode = shop.pointing(bandwidth_rad_s=0.05, damping=0.5)
    history = shop.fly(
        shop.equipped(wheels=shop.wheels()), mode, attitude_offset_rad=(0, 0.02, 0), duration_s=200
    )
    decay, phase = np.exp(-0.025 * history.time_s), 0.05 * math.sqrt(0.75) * history.time_s
    expected = 0.02 * decay * (np.cos(phase) + np.sin(phase) / math.sqrt(3))
    np.testing.assert_allclose(history.attitude_error_rad[:, 1], expected, atol=1e-4)


@pytest.mark.parametrize("angle_deg", [170, 190])
def test_a_slew_goes_the_shorter_way_and_no_faster_than_allowed(shop, angle_deg):
    history = shop.fly(
        shop.equipped(wheels=shop.wheels()),
        shop.pointing(max_rate_rad_s=0.02),
        attitude_offset_rad=(math.radians(angle_deg), 0, 0),
        duration_s=250,
    )
    assert np.degrees(history.rate_rad_s[:, 0].sum() * 0.1) == pytest.approx(
        -170 if angle_deg < 180 else 170, abs=0.1
    )
    assert np.linalg.norm(history.rate_rad_s, axis=1).max() < 0.0201


@pytest.mark.parametrize("align", [True, False])
def test_nadir_pointing_turns_at_the_orbits_rate_with_no_lag(shop, align):
    mode = shop.pointing(sim.Towards.NADIR, align=align)
    history = shop.fly(shop.equipped(wheels=shop.wheels()), mode, duration_s=400)
    down = -history.position_m[-1] / np.linalg.norm(history.position_m[-1])
    np.testing.assert_allclose(
        Rotation.from_quat(history.attitude[-1]).apply([0, 0, 1]), down, atol=1e-5
    )
    assert np.linalg.norm(history.rate_rad_s[-1]) == pytest.approx(
        math.tau / shop.orbit.period_s, rel=1e-3
    )
    assert degrees(history.rate_error_rad_s[-1]) < 1e-4


def overhead_pass(shop, **settings):
    """Return a pass whose station is overhead after 100 s, and its true lines of sight."""
    overhead_s = shop.orbit.epoch_utc_s + 100
    below = inertial_to_fixed(overhead_s)[0] @ shop.orbit.states(overhead_s)[0][0]
    place = (*geodetic_from_fixed(below)[:2], 0.0)
    station = ground_states(*place, shop.orbit.epoch_utc_s)[0][0]
    mode = shop.pointing(sim.Towards.GROUND, station, bandwidth_rad_s=0.5)
    craft = shop.equipped(wheels=shop.wheels())
    history = shop.fly(craft, mode, attitude=None, duration_s=200, **settings)
    sight = ground_states(*place, shop.orbit.epoch_utc_s + history.time_s)[0] - history.position_m
    return history, sight / np.linalg.norm(sight, axis=1, keepdims=True)


def test_feed_forward_tracks_a_station_overhead_within_arcseconds(shop):
    history, sight = overhead_pass(shop)
    boresight = Rotation.from_quat(history.attitude).apply([0, 0, 1])
    assert degrees(history.rate_rad_s).max() == pytest.approx(0.88, abs=0.02)
    # Feedback alone would lag by 2ζω/ωn, which is 3.5°.
    assert degrees(np.cross(boresight, sight))[300:].max() < 5 / 3600
    np.testing.assert_allclose(history.target, sight, atol=1e-6)


@pytest.mark.parametrize(
    ("settings", "miss_m"),
    [
        ({"orbit_error_m": (1000, 0, 0)}, 1000),
        ({"orbit_error_m": (0, -1000, 0)}, 1000),
        ({"orbit_error_m": (0, 0, 1000)}, 0),
        ({"clock_error_s": -0.2}, 0.2 * 7680),  # The speed over the turning ground.
    ],
)
def test_an_orbit_or_clock_error_misses_by_its_length_over_the_range(shop, settings, miss_m):
    history, _ = overhead_pass(shop, **settings)
    miss = sim.Metric(signal="pointing error", after_s=100, before_s=100).measure(history, None)
    assert miss == pytest.approx(miss_m / 500e3, rel=0.01, abs=2e-5)


def test_sun_and_beacon_guidance_is_the_papers_projection_made_orthonormal(shop):
    orbit = ElementsOrbit(shop.orbit.epoch_utc_s, 24_400e3, 0.73, 0.5, 1.0, 0.7, 2.0)
    guidance = sim.Guidance(
        point=sim.Aim(axis=(0, -1, 0), towards=sim.Towards.SUN),
        align=sim.Aim(axis=(0, 0, -1), towards=sim.Towards.PERIGEE),
    )
    history = shop.fly(shop.bare(), sim.Mode(guidance=guidance), orbit=orbit, attitude=None)
    (r,), (v,) = orbit.states(orbit.epoch_utc_s)
    sun, perigee = history.sun[0], np.cross(v, np.cross(r, v)) / EARTH_MU - r / np.linalg.norm(r)
    projected = perigee - (perigee @ sun) * sun
    axes = Rotation.from_quat(history.attitude[0]).apply([[0, -1, 0], [0, 0, -1]])
    np.testing.assert_allclose(axes, [sun, projected / np.linalg.norm(projected)], atol=1e-7)


@pytest.mark.parametrize("sign", [1.0, -1.0])
def test_a_second_target_along_the_first_still_gives_an_attitude(sign):
    frame = Rotation.from_quat(triad((0.0, 0.6, 0.8), (0.0, 0.6 * sign, 0.8 * sign)))
    np.testing.assert_allclose(frame.apply([1, 0, 0]), [0, 0.6, 0.8], atol=1e-15)


def test_bdot_opposes_the_change_of_the_moving_average(shop):
    craft = shop.bare(magnetometers=[sim.Magnetometer(rate_hz=10)], magnetorquers=shop.coils())
    mode = sim.Mode(law=sim.Law.BDOT, bdot_gain=2e4, average=10)
    history = shop.fly(craft, mode, rate_rad_s=(0.1, 0.05, -0.1), duration_s=20)
    field = Rotation.from_quat(history.attitude).inv().apply(np.array(history.field_t))
    means = np.lib.stride_tricks.sliding_window_view(field, 10, axis=0).mean(axis=2)
    expected = -2e4 * np.diff(means, axis=0) / 0.1
    np.testing.assert_allclose(history.dipole_am2[11:], expected[:-1], atol=1e-12)


def test_bdot_detumbles_to_about_twice_the_orbits_rate(shop):
    craft = shop.bare(magnetometers=[sim.Magnetometer(rate_hz=2)], magnetorquers=shop.coils())
    history = shop.fly(
        craft,
        sim.Mode(law=sim.Law.BDOT, bdot_gain=5e4),
        rate_rad_s=(0.1, 0.1, -0.1),
        control_rate_hz=2,
        duration_s=4 * 5677,
        sample_interval_s=60,
    )
    assert degrees(history.rate_rad_s[-95:]).mean() == pytest.approx(2 * 360 / 5677, rel=0.25)


@pytest.mark.parametrize(
    ("coils", "thrusters", "left"), [(False, False, 1.0), (True, False, 0.05), (False, True, 0.32)]
)
def test_wheels_are_unloaded_while_the_attitude_is_held(shop, coils, thrusters, left):
    craft = shop.equipped(
        wheels=shop.wheels(momentum_nms=8e-3),
        magnetorquers=shop.coils(),
        thrusters=shop.thrusters(),
    )
    mode = shop.pointing(magnetorquers=coils, thrusters=thrusters, unloading_per_s=0.005)
    history = shop.fly(craft, mode, duration_s=5677, control_rate_hz=2, sample_interval_s=5)
    share = history.wheel_load[-1] / 0.8
    assert share == pytest.approx(1) if left == 1 else share < left
    assert degrees(history.attitude_error_rad).max() < 0.02


def test_coils_stand_in_for_a_dead_wheel(shop):
    wheels = shop.wheels()
    wheels[1].fails_at_s = 0

    def last_error(coils):
        craft = shop.equipped(wheels=wheels, magnetorquers=shop.coils())
        mode = shop.pointing(bandwidth_rad_s=0.03, magnetorquers=coils)
        history = shop.fly(craft, mode, attitude_offset_rad=(0, 0.1, 0), duration_s=400)
        return degrees(history.attitude_error_rad[-1])

    assert last_error(coils=True) < 0.01
    assert last_error(coils=False) > 5


@pytest.mark.parametrize(
    ("axis", "spin_deg_s"), [((1, 0, 0), 360), ((1, 0, 0), -90), ((0, 0, 1), 90)]
)
def test_a_spin_up_reaches_its_rate_about_a_held_axis(shop, axis, spin_deg_s):
    mode = sim.Mode(
        law=sim.Law.SPIN,
        guidance=sim.Guidance(point=sim.Aim(axis=axis, towards=sim.Towards.NORTH)),
        spin_rad_s=math.radians(spin_deg_s),
        bandwidth_rad_s=0.02,
        max_acceleration_rad_s2=2e-3,
    )
    # The wheels could not hold this spin, and must not get in the way of it.
    craft = shop.equipped([0.045, 0.038, 0.012], thrusters=shop.thrusters(), wheels=shop.wheels())
    start = Rotation.align_vectors([0.2, 0.1, 1], axis)[0].as_quat()
    settings = FilterSettings(gyro_noise=1e-3, gyro_walk=0, bias_sd=0)
    history = shop.fly(
        craft, mode, attitude=start, duration_s=3800, sample_interval_s=9, filter=settings
    )
    spin = Rotation.from_quat(history.attitude[-1]).apply(np.degrees(history.rate_rad_s[-1]))
    np.testing.assert_allclose(spin / spin_deg_s, [0, 0, 1], atol=0.004)


def test_modes_follow_one_another_by_time_rate_and_error(shop):
    damp = sim.Mode(law=sim.Law.PD, bandwidth_rad_s=0.05, until_rate_rad_s=0.001)
    modes = sim.Mode(duration_s=5), damp, shop.pointing(until_error_rad=0.01), sim.Mode()
    history = shop.fly(
        shop.equipped(wheels=shop.wheels()), *modes, rate_rad_s=(0.02, 0, 0), duration_s=150
    )
    starts = np.flatnonzero(np.diff(history.mode)) + 1
    assert history.time_s[starts[0]] == pytest.approx(5)
    # With no target the rate decays at 2ζωn.
    assert history.time_s[starts[1]] == pytest.approx(5 + math.log(20) / 0.1, abs=0.5)
    assert degrees(history.attitude_error_rad[starts[2] - 1]) == pytest.approx(0.573, abs=0.01)


def test_the_controller_steers_by_the_estimate_and_not_by_the_truth(shop):
    craft = shop.equipped(wheels=shop.wheels())
    craft.star_trackers[0].misalignment_rad = (0, 0.01, 0)
    history = shop.fly(craft, shop.pointing())
    np.testing.assert_allclose(history.attitude_error_rad[-1], [0, -0.01, 0], atol=1e-5)


def test_a_teams_own_pd_law_flies_as_the_built_in_one(shop):
    def own(knowledge):
        rate, inertia = knowledge.rate_rad_s, knowledge.inertia_kg_m2
        feedback = -(0.2**2) * knowledge.attitude_error_rad - 0.4 * (
            rate - knowledge.target_rate_rad_s
        )
        return sim.Command(
            inertia @ feedback + np.cross(rate, inertia @ rate + knowledge.wheel_momentum_nms)
        )

    built_in = shop.pointing(sim.Towards.NADIR)
    ours, theirs = (
        shop.fly(
            shop.equipped(wheels=shop.wheels()),
            mode,
            attitude=None,
            attitude_offset_rad=(0.02, 0.01, 0),
        )
        for mode in (built_in, dataclasses.replace(built_in, law=sim.Law.CUSTOM, function=own))
    )
    np.testing.assert_allclose(theirs.attitude_error_rad, ours.attitude_error_rad, atol=5e-5)


def test_a_command_that_is_not_a_number_fails_the_run(shop):
    with pytest.raises(AnalysisError, match="not finite"):
        shop.fly(shop.bare(wheels=shop.wheels()), shop.constant(torque_nm=(0, math.nan, 0)))


@pytest.mark.parametrize(
    ("changes", "settings", "missing"),
    [
        ({"wheels": []}, {}, "an actuator"),
        ({"gyros": []}, {}, "a gyro"),
        ({}, {"filter": None}, "a filter"),
        ({"magnetometers": [], "star_trackers": []}, {}, "a sensor of attitude"),
    ],
)
def test_a_mode_without_what_it_needs_is_refused(shop, changes, settings, missing):
    craft = dataclasses.replace(shop.equipped(wheels=shop.wheels()), **changes)
    with pytest.raises(AnalysisError, match=f"needs {missing}"):
        shop.case(craft, shop.pointing(), **settings)


def test_damping_the_rate_does_not_wait_for_a_filter_that_never_starts(shop):
    craft = shop.bare(gyros=[sim.Gyro(rate_hz=10)], wheels=shop.wheels())
    history = shop.fly(
        craft, sim.Mode(law=sim.Law.PD, bandwidth_rad_s=0.1), rate_rad_s=(0.02, 0, 0)
    )
    assert degrees(history.rate_rad_s[-1]) < 1e-6
