import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

from closeout.analysis import simulation as sim
from closeout.analysis.environment import EARTH_MU, magnetic_field
from closeout.analysis.errors import AnalysisError


def inertial_momentum(history, inertia):
    in_body = history.rate_rad_s @ inertia + history.wheel_momentum_nms
    return Rotation.from_quat(history.attitude).apply(in_body)


@pytest.mark.parametrize(
    ("rate_deg_s", "step_s", "tolerance"), [(10, 0.1, 1e-9), (360, 0.01, 1e-6)]
)
def test_a_free_body_keeps_its_momentum_and_energy_over_an_orbit(
    shop, rate_deg_s, step_s, tolerance
):
    rate = np.radians(rate_deg_s) * np.array([6, 2, 3]) / 7
    history = shop.fly(
        shop.bare(), rate_rad_s=rate, step_s=step_s, duration_s=5677, sample_interval_s=7
    )
    momentum = inertial_momentum(history, shop.inertia)
    energy = np.einsum("ni,ij,nj->n", history.rate_rad_s, shop.inertia, history.rate_rad_s)
    assert np.abs(momentum - momentum[0]).max() < tolerance * np.linalg.norm(momentum[0])
    assert np.abs(energy / energy[0] - 1).max() < 1e-9


def test_a_symmetric_top_nutates_as_eulers_closed_form_says(shop):
    history = shop.fly(shop.bare([0.04, 0.04, 0.01]), rate_rad_s=(0.1, 0, 0.5))
    phase = (0.01 - 0.04) / 0.04 * 0.5 * history.time_s
    expected = np.column_stack([0.1 * np.cos(phase), 0.1 * np.sin(phase), 0.5 + 0 * phase])
    np.testing.assert_allclose(history.rate_rad_s, expected, atol=1e-7)


def test_halving_the_step_divides_the_error_by_sixteen(shop):
    def last(step_s):
        history = shop.fly(
            shop.bare(), rate_rad_s=(0.2, 0.1, 0.15), control_rate_hz=1, step_s=step_s
        )
        return Rotation.from_quat(history.attitude[-1])

    exact = last(1 / 64)
    coarse, fine = ((exact.inv() * last(step_s)).magnitude() for step_s in (1, 0.5))
    assert coarse / fine == pytest.approx(16, rel=0.1)


def test_wheels_coils_and_the_gravity_gradient_agree_with_scipys_integrator(shop):
    inertia, torque, dipole = (
        shop.inertia,
        np.array([2e-6, -1e-6, 1e-6]),
        np.array([0.05, 0, -0.03]),
    )
    craft = sim.Spacecraft(
        body=sim.Body(inertia_kg_m2=inertia), wheels=shop.wheels(), magnetorquers=shop.coils()
    )
    case = shop.case(
        craft,
        shop.constant(torque_nm=torque, dipole_am2=dipole),
        rate_rad_s=(0.02, -0.01, 0.03),
        duration_s=300,
        control_rate_hz=1,
        step_s=0.1,
    )

    def slope(time_s, state):
        to_body, rate = Rotation.from_quat(state[:4]).inv(), state[4:]
        position = case.orbit.states(case.start_utc_s + time_s)[0]
        field = to_body.apply(magnetic_field([case.start_utc_s + time_s], position)[0])
        r = to_body.apply(position[0])
        outside = 3 * EARTH_MU / np.linalg.norm(r) ** 5 * np.cross(r, inertia @ r)
        total = outside + np.cross(dipole, field) + torque
        total -= np.cross(rate, inertia @ rate - torque * time_s)
        turning = [*(state[3] * rate + np.cross(state[:3], rate)), -state[:3] @ rate]
        return np.concatenate([np.multiply(turning, 0.5), np.linalg.solve(inertia, total)])

    start = [0, 0, 0, 1, *case.rate_rad_s]
    expected = solve_ivp(slope, (0, 300), start, "DOP853", rtol=1e-8, atol=1e-10).y[:, -1]
    history = sim.fly(case, np.random.default_rng(0))
    apart = Rotation.from_quat(expected[:4]).inv() * Rotation.from_quat(history.attitude[-1])
    assert np.degrees(apart.magnitude()) < 1e-3
    np.testing.assert_allclose(history.rate_rad_s[-1], expected[4:], atol=1e-6)


def test_drag_turns_a_box_as_its_area_and_lever_say(shop):
    body = sim.Body(
        inertia_kg_m2=[0.04, 0.04, 0.04],
        size_m=(0.1, 0.2, 0.3),
        centre_of_mass_m=(0.01, 0, 0),
        sunlight=False,
    )
    guidance = sim.Guidance(
        point=sim.Aim(axis=(0, 0, 1), towards=sim.Towards.VELOCITY),
        align=sim.Aim(axis=(1, 0, 0), towards=sim.Towards.ZENITH),
    )
    history = shop.fly(
        sim.Spacecraft(body=body), sim.Mode(guidance=guidance), attitude=None, duration_s=1
    )
    # The table's density at 500 km. The air's own turning adds a tenth, as a side wind.
    force = 0.5 * 6.967e-13 * 7613**2 * 2.2 * 0.1 * 0.2
    gained = 0.04 * (history.rate_rad_s[-1] - history.rate_rad_s[0])
    assert gained[1] == pytest.approx(-0.01 * force * 1.12, rel=0.03)


@pytest.mark.parametrize(
    ("inertia", "reason"),
    [
        ([0.1, 0.01, 0.01], "sum of the other two"),
        ([0.1, 0.1, -0.01], "above zero"),
        ([0, 0, 0], "above zero"),
        ([[1, 2, 0], [2, 1, 0], [0, 0, 1]], "above zero"),
        ([[1, 0.1, 0], [0, 1, 0], [0, 0, 1]], "not symmetric"),
        ([1, 1, np.nan], "three principal moments"),
    ],
)
def test_an_inertia_that_no_body_has_is_refused(inertia, reason):
    with pytest.raises(AnalysisError, match=reason):
        sim.Body(inertia_kg_m2=inertia)


def test_a_flat_plate_is_a_possible_body():
    assert sim.Body(inertia_kg_m2=[0.1, 0.2, 0.3]).inverse_inertia[2, 2] == pytest.approx(1 / 0.3)


def test_a_step_too_long_for_the_spin_is_refused_and_none_is_chosen_so(shop):
    spin = {"rate_rad_s": (2 * np.pi, 0, 0)}
    with pytest.raises(AnalysisError, match=r"0\.1 s is too long for a spin of 360 °/s"):
        shop.case(shop.bare(), step_s=0.1, **spin)
    assert shop.case(shop.bare(), **spin).integration_step_s == 0.025


def test_a_run_that_spins_beyond_its_step_diverges_and_says_when(shop):
    craft = shop.bare([0.04, 0.03, 0.02], thrusters=shop.thrusters())
    # 40° in a step of 1 s, at 0.1 mN·m on 0.04 kg·m², comes after 279 s.
    with pytest.raises(AnalysisError, match="diverged after 279 s"):
        shop.fly(craft, shop.constant(torque_nm=(1, 0, 0)), control_rate_hz=1, duration_s=400)
