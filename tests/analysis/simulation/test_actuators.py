import dataclasses

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from closeout.analysis import simulation as sim

PRINCIPAL = [0.04, 0.03, 0.02]


def test_a_wheel_gives_no_more_torque_or_momentum_than_it_has(shop):
    craft = shop.bare(PRINCIPAL, wheels=shop.wheels(torque=1e-4, momentum=1e-3))
    history = shop.fly(craft, shop.constant(torque_nm=(1, 0, 0)), duration_s=20)
    expected = np.minimum(1e-4 * history.time_s, 1e-3)
    np.testing.assert_allclose(history.rate_rad_s[:, 0] * 0.04, expected, atol=1e-15)
    assert history.wheel_load[-1] == pytest.approx(1)


def test_saturated_wheels_keep_the_direction_of_the_torque(shop):
    craft = shop.bare(wheels=shop.wheels(torque=1e-4))
    history = shop.fly(craft, shop.constant(torque_nm=(4, -2, 1)), duration_s=1)
    np.testing.assert_allclose(history.control_torque_nm[-1], [1e-4, -0.5e-4, 0.25e-4])


def test_misaligned_wheels_still_keep_the_total_momentum(shop):
    craft = shop.bare(wheels=shop.wheels(misalignment_rad=(0.1, -0.2, 0.05), momentum_nms=2e-3))
    history = shop.fly(craft, shop.constant(torque_nm=(3e-5, -2e-5, 1e-5)))
    in_body = history.rate_rad_s @ shop.inertia + history.wheel_momentum_nms
    total = Rotation.from_quat(history.attitude).apply(in_body)
    assert np.abs(total - Rotation.from_rotvec([0.1, -0.2, 0.05]).apply([2e-3] * 3)).max() < 1e-11


def test_four_wheels_in_a_pyramid_lose_nothing_with_one_dead(shop):
    wheels = [
        sim.Wheel(axis=(x, y, 1), max_torque_nm=1e-3, max_momentum_nms=1e-2)
        for x in (1, -1)
        for y in (1, -1)
    ]
    wheels[2].fails_at_s = 0.5
    history = shop.fly(
        shop.bare(wheels=wheels), shop.constant(torque_nm=(1e-5, 2e-5, 3e-5)), duration_s=1
    )
    np.testing.assert_allclose(history.control_torque_nm[1:], [[1e-5, 2e-5, 3e-5]] * 10)


def test_a_stuck_wheel_runs_on_to_saturation(shop):
    wheels = shop.wheels(momentum=1e-3, failure=sim.Health.STUCK, fails_at_s=1)
    push = dataclasses.replace(shop.constant(torque_nm=(1e-4, 0, 0)), duration_s=2)
    history = shop.fly(shop.bare(PRINCIPAL, wheels=wheels), push, sim.Mode(), duration_s=20)
    assert history.wheel_momentum_nms[-1, 0] == pytest.approx(-1e-3)


def test_a_coil_is_limited_by_its_dipole_times_its_duty(shop):
    craft = shop.bare(magnetorquers=shop.coils(0.4, duty=0.75))
    history = shop.fly(craft, shop.constant(dipole_am2=(9, -0.1, -9)), duration_s=1)
    np.testing.assert_allclose(history.dipole_am2[-1], [0.3, -0.1, -0.3])


def test_coils_give_the_part_of_a_torque_that_is_across_the_field(shop):
    torque = np.array([1e-6, -2e-6, 1.5e-6])
    craft = shop.equipped(magnetorquers=shop.coils())
    history = shop.fly(craft, shop.constant(torque_nm=torque), duration_s=0.1)
    along = history.field_t[0] / np.linalg.norm(history.field_t[0])
    gained = shop.inertia @ history.rate_rad_s[1] / 0.1
    np.testing.assert_allclose(gained, torque - along * (torque @ along), atol=2e-9)


def test_thrust_below_the_least_pulse_is_saved_up_and_none_is_lost(shop):
    craft = shop.bare(PRINCIPAL, thrusters=shop.thrusters(min_pulse_s=0.035))
    history = shop.fly(craft, shop.constant(torque_nm=(1e-5, 0, 0)), duration_s=40)
    pulses_s = history.control_torque_nm[:, 0] / 1e-4 * 0.1
    np.testing.assert_allclose(pulses_s[pulses_s > 0], 0.04)
    assert history.rate_rad_s[-1, 0] * 0.04 == pytest.approx(1e-5 * 40)


def test_thrusters_stop_when_the_tank_is_empty_as_the_specific_impulse_says(shop):
    thrusters = shop.thrusters(specific_impulse_s=60)
    craft = shop.bare(PRINCIPAL, thrusters=thrusters, propellant_kg=1e-5)
    history = shop.fly(craft, shop.constant(torque_nm=(0, -1, 0)), duration_s=20)
    assert history.propellant_kg[-1] == pytest.approx(1e-5)
    assert history.rate_rad_s[-1, 1] * 0.03 == pytest.approx(-0.1 * 1e-5 * 60 * 9.80665)


def test_thrusters_take_only_what_the_wheels_cannot(shop):
    craft = shop.bare(
        PRINCIPAL, wheels=shop.wheels(1e-4), thrusters=shop.thrusters(specific_impulse_s=60)
    )
    gentle, hard = (
        shop.fly(craft, shop.constant(torque_nm=(torque, 0, 0)), duration_s=5)
        for torque in (0.9e-4, 1.5e-4)
    )
    assert gentle.propellant_kg[-1] == 0
    assert hard.control_torque_nm[-1, 0] == pytest.approx(1.5e-4)
    assert hard.wheel_momentum_nms[-1, 0] == pytest.approx(-5e-4)
