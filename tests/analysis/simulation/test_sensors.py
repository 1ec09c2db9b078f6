"""Each sensor is watched through a law of our own, which sees what the software sees."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from closeout.analysis import simulation as sim
from closeout.analysis.environment import EARTH_RADIUS_M
from closeout.analysis.estimation import FilterSettings

# With a gyro this bad, the filter follows each measurement.
TRUSTING = FilterSettings(gyro_noise=0.03, gyro_walk=0, bias_sd=0)


def watch(shop, craft, key, command=None, **settings):
    seen = []

    def law(knowledge):
        seen.append(getattr(knowledge, key))
        return command or sim.Command()

    history = shop.fly(craft, sim.Mode(law=sim.Law.CUSTOM, function=law), **settings)
    return np.array(seen), history


def true_field(history):
    return Rotation.from_quat(history.attitude).inv().apply(np.array(history.field_t))


def assert_white(errors, deviation):
    assert errors.std(axis=0) == pytest.approx(deviation, rel=0.05)
    centred = errors - errors.mean(axis=0)
    lagged = np.sum(centred[1:] * centred[:-1], axis=0) / np.sum(centred**2, axis=0)
    assert np.abs(lagged).max() < 4 / math.sqrt(len(errors))


@pytest.mark.parametrize(("control_hz", "step_s"), [(10, 0.1), (10, 0.025), (2, 0.5)])
def test_a_gyros_noise_is_its_density_over_the_root_of_the_cycle(shop, control_hz, step_s):
    craft = shop.bare(gyros=[sim.Gyro(rate_hz=100, noise=1e-3)])
    history = shop.fly(
        craft, filter=None, control_rate_hz=control_hz, step_s=step_s, duration_s=5000 / control_hz
    )
    assert_white(history.estimated_rate_rad_s[1:], 1e-3 * math.sqrt(control_hz))


def test_a_gyros_bias_walks_with_the_root_of_time(shop):
    craft = shop.bare(gyros=[sim.Gyro(rate_hz=10, bias_walk=1e-4)])
    rates = shop.fly(
        craft, filter=None, duration_s=10_000, sample_interval_s=5
    ).estimated_rate_rad_s
    assert_white(np.diff(rates, axis=0), 1e-4 * math.sqrt(5))


def test_a_gyro_has_its_bias_scale_mounting_and_range(shop):
    gyro = sim.Gyro(
        rate_hz=10,
        bias_rad_s=(0, 0, 0.01),
        scale_error=(0, 0.1, 0),
        misalignment_rad=(0, 0, math.radians(30)),
        range_rad_s=0.6,
    )
    craft = shop.bare([0.04, 0.03, 0.02], gyros=[gyro])
    history = shop.fly(craft, filter=None, rate_rad_s=(1, 0, 0), duration_s=1)
    np.testing.assert_allclose(history.estimated_rate_rad_s[-1], [0.6, -0.55, 0.01], atol=1e-12)


@pytest.mark.parametrize(("rate_hz", "deviation"), [(10, 1e-7), (40, 0.5e-7)])
def test_a_magnetometers_samples_have_the_stated_noise_and_are_averaged(shop, rate_hz, deviation):
    craft = shop.bare(magnetometers=[sim.Magnetometer(rate_hz=rate_hz, noise_t=1e-7)])
    fields, history = watch(shop, craft, "field_t", duration_s=400)
    assert_white(fields - true_field(history), deviation)


def test_a_slow_sensor_gives_new_readings_at_its_own_rate(shop):
    craft = shop.bare(magnetometers=[sim.Magnetometer(rate_hz=4, noise_t=1e-7)])
    fields, _ = watch(shop, craft, "field_t", duration_s=10)
    assert len(np.unique(fields[:, 0])) == 41


@pytest.mark.parametrize(("duty", "expected_t"), [(1.0, 0.2 * 5e-6), (0.8, 0.0)])
def test_coils_disturb_the_magnetometer_unless_they_pause_for_it(shop, duty, expected_t):
    meter = sim.Magnetometer(rate_hz=10, coil_interference=5e-6 * np.eye(3))
    craft = shop.bare(magnetometers=[meter], magnetorquers=shop.coils(duty=duty))
    fields, history = watch(
        shop, craft, "field_t", sim.Command(dipole_am2=(0, 0.2, 0)), duration_s=1
    )
    np.testing.assert_allclose((fields - true_field(history))[-1], [0, expected_t, 0], atol=1e-15)


def test_a_sun_sensor_sees_only_inside_its_cone_and_out_of_eclipse(shop):
    sensor = sim.DirectionSensor(rate_hz=1, boresight=(1, 0, 0), half_angle_rad=math.radians(60))
    history = shop.fly(
        shop.bare(direction_sensors=[sensor]),
        rate_rad_s=(0, 0.01, 0.05),
        duration_s=5677,
        control_rate_hz=1,
    )
    in_cone = Rotation.from_quat(history.attitude).inv().apply(np.array(history.sun))[:, 0] > 0.5
    lit = history.sunlit >= 0.5
    assert (in_cone & ~lit).any()
    assert (lit & ~in_cone).any()
    np.testing.assert_array_equal(history.sun_seen, in_cone & lit)


def test_a_sun_sensor_and_an_earth_sensor_fix_the_attitude_to_their_noise(shop):
    wide = {"rate_hz": 10, "boresight": (1, 0, 0), "half_angle_rad": math.pi, "noise_rad": 1e-3}
    sensors = [sim.DirectionSensor(senses=s, **wide) for s in (sim.Senses.SUN, sim.Senses.EARTH)]
    craft = shop.bare(gyros=[sim.Gyro(rate_hz=10)], direction_sensors=sensors)
    # A quarter of an orbit on, the Sun and the nadir are at right angles.
    start = shop.orbit.epoch_utc_s + 1300
    history = shop.fly(craft, filter=TRUSTING, start_utc_s=start, duration_s=250)
    # Two directions at right angles: each fixes one axis alone, and both the third.
    expected = 1e-3 * math.sqrt(1 + 1 + 0.5)
    error = history.knowledge_error_rad[10:]
    assert np.sqrt(np.mean(np.sum(error**2, axis=1))) == pytest.approx(expected, rel=0.05)


def tracker(**more):
    return sim.StarTracker(**({"rate_hz": 10, "boresight": (0, 1, 0)} | more))


def test_a_star_tracker_is_noisier_about_its_boresight(shop):
    noisy = tracker(cross_noise_rad=1e-5, roll_noise_rad=1e-4)
    craft = shop.bare(gyros=[sim.Gyro(rate_hz=10)], star_trackers=[noisy])
    history = shop.fly(craft, filter=TRUSTING, duration_s=400)
    assert_white(history.knowledge_error_rad, [1e-5, 1e-4, 1e-5])


@pytest.mark.parametrize(("correction", "left"), [(0.0, -0.01), (0.01, 0.0), (-0.01, -0.02)])
def test_a_correction_takes_out_a_misalignment_and_the_wrong_sign_doubles_it(
    shop, correction, left
):
    tilted = tracker(misalignment_rad=(0.01, 0, 0), correction_rad=(correction, 0, 0))
    craft = shop.bare(gyros=[sim.Gyro(rate_hz=10)], star_trackers=[tilted])
    error = shop.fly(craft, duration_s=1).knowledge_error_rad[-1]
    np.testing.assert_allclose(error, [left, 0, 0], atol=1e-9)


def test_a_star_tracker_is_blinded_by_the_sun_the_earth_and_a_fast_turn(shop):
    craft = shop.bare(
        star_trackers=[tracker(sun_exclusion_rad=0.7, earth_exclusion_rad=0.3, max_rate_rad_s=0.1)]
    )
    history = shop.fly(craft, rate_rad_s=(0.01, 0, 0.05), duration_s=1200)
    looking = Rotation.from_quat(history.attitude).apply([0, 1, 0])
    radius = np.linalg.norm(history.position_m, axis=1)
    from_nadir = np.arccos(-np.sum(looking * history.position_m, axis=1) / radius)
    earth = from_nadir < np.arcsin(EARTH_RADIUS_M / radius) + 0.3
    sun = np.sum(looking * history.sun, axis=1) > math.cos(0.7)
    assert (sun & ~earth).any()
    assert (earth & ~sun).any()
    np.testing.assert_array_equal(history.stars_seen, ~sun & ~earth)
    assert not shop.fly(craft, rate_rad_s=(0.11, 0, 0)).stars_seen.any()


def test_a_dead_gyro_leaves_the_mean_and_a_stuck_one_stays_in_it(shop):
    def last_rate(failure):
        failing = sim.Gyro(rate_hz=10, failure=failure, fails_at_s=1)
        gyros = [sim.Gyro(rate_hz=10), failing]
        craft = shop.bare([0.04, 0.03, 0.02], gyros=gyros, wheels=shop.wheels())
        mode = shop.constant(torque_nm=(4e-4, 0, 0))
        return shop.fly(craft, mode, filter=None, duration_s=5).estimated_rate_rad_s[-1, 0]

    # At 0.01 rad/s², a reading is the rate of 0.05 s before it.
    assert last_rate(sim.Health.DEAD) == pytest.approx(0.0495)
    assert last_rate(sim.Health.STUCK) == pytest.approx((0.0495 + 0.0085) / 2)


def test_an_outage_starts_and_ends_on_time(shop):
    craft = shop.bare(star_trackers=[tracker(fails_at_s=2, recovers_at_s=5)])
    history = shop.fly(craft, duration_s=8)
    np.testing.assert_array_equal(np.flatnonzero(history.stars_seen == 0), np.arange(20, 50))


def test_one_seed_gives_one_noise_whatever_the_step_and_another_seed_another(shop):
    craft = shop.bare(gyros=[sim.Gyro(rate_hz=10, noise=1e-3)])

    def noise(**settings):
        return shop.fly(craft, filter=None, duration_s=5, **settings).estimated_rate_rad_s

    np.testing.assert_array_equal(noise(seed=1), noise(seed=1, step_s=0.05))
    assert not np.isin(noise(seed=1), noise(seed=2)).any()


def test_a_sun_sensors_samples_have_the_stated_noise_about_each_axis(shop):
    sensor = sim.DirectionSensor(rate_hz=10, boresight=(1, 0, 0), half_angle_rad=1, noise_rad=1e-3)
    seen, history = watch(shop, shop.bare(direction_sensors=[sensor]), "sun", duration_s=300)
    assert_white((seen - history.sun)[:, 1:], 1e-3)
