"""Published figures are from DiStasio and Gunter's OrCa2 paper, or recomputed from its inputs."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from closeout.analysis import coils
from closeout.analysis.coil_lookup import fit_lookup
from closeout.analysis.converters import FieldConverter
from closeout.analysis.errors import AnalysisError

WIRE = 0.338496


def orca2_coil(turns):
    perimeter = 33.5 / WIRE / turns
    return coils.AirCoil(turns, perimeter, coils.largest_rectangle_m2(perimeter), WIRE)


@pytest.mark.parametrize(
    ("turns", "perimeter", "fewest", "dipole"),
    [(213, 0.4646, 147.8, 0.283), (200, 0.4948, 138.7, 0.302), (156, 0.6344, 108.2, 0.387)],
)
def test_orca2s_coils_give_the_papers_figures(turns, perimeter, fewest, dipole):
    coil = orca2_coil(turns)
    point = coil.at(3.3)
    assert (point.current_a, point.power_w) == pytest.approx((0.09851, 0.325), rel=3e-4)
    assert 1 - point.current_a / 0.142 == pytest.approx(0.306, abs=5e-4)
    assert (coil.wire_length_m, coil.perimeter_m) == pytest.approx((98.97, perimeter), rel=1e-4)
    assert coil.fewest_turns(3.3, 0.142) == pytest.approx(fewest, abs=0.05)
    assert coil.fewest_turns(3.3, 0.142) * perimeter * WIRE == pytest.approx(23.24, abs=0.005)
    assert point.dipole_am2 == pytest.approx(dipole, abs=5e-4)


def test_30_awg_copper_has_the_resistance_that_the_paper_takes_from_a_wire_table():
    assert coils.copper_ohm_per_m(0.127e-3 * 92 ** (6 / 39)) == pytest.approx(WIRE, rel=1e-3)


def test_copper_follows_the_winding_rule_of_234_5_degrees():
    hot = orca2_coil(200).at(3.3, 273.15 + 75)
    assert hot.resistance_ohm / 33.5 == pytest.approx((234.5 + 75) / (234.5 + 20), rel=1e-4)


def test_a_square_loop_has_the_inductance_of_grovers_formula():
    # 2 μ0 a / π · (ln(a / r) - 0.774 + 1/4), the last term being the wire's inner inductance.
    expected = 8e-7 * 0.1 * (np.log(0.1 / 0.0005) - 0.774 + 0.25) * 50**2
    assert coils.rectangle_inductance_h(50, 0.1, 0.1, 0.001) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(("threshold", "clamp"), [(0.001, 0), (0.001, 0.7), (0, 3.3)])
def test_the_decay_time_is_that_of_the_integrated_circuit(threshold, clamp):
    circuit = solve_ivp(
        lambda _, current: -(33.5 * current + clamp) / 0.02,
        (0, 0.005),
        [0.1],
        events=lambda _, current: current[0] - threshold,
        rtol=1e-10,
        atol=1e-14,
    )
    found = coils.decay_time_s(0.02, 33.5, 0.1, threshold, clamp)
    assert found == pytest.approx(circuit.t_events[0][0], rel=1e-6)


def test_impossible_coils_are_refused():
    with pytest.raises(AnalysisError, match="encloses"):
        coils.AirCoil(100, 0.4, 100, WIRE)
    with pytest.raises(AnalysisError, match="no longer linear"):
        orca2_coil(200).at(3.3, 20)
    with pytest.raises(AnalysisError, match="never reaches zero"):
        coils.decay_time_s(0.02, 33.5, 0.1, 0)


def test_orca2s_converter_gives_the_papers_range_and_no_field_when_saturated():
    converter = FieldConverter(10, 3.3, 413, 1.65, 3.3)
    assert converter.full_scale_t == pytest.approx(1.2107e-4, abs=5e-9)
    assert converter.field_t(2.0) == pytest.approx(0.256805e-4, abs=5e-11)
    assert np.isnan(converter.field_t(np.array([0, 3.3, 4]))).all()


def test_an_offset_zero_shortens_the_full_scale_to_the_nearer_rail():
    assert FieldConverter(10, 1, 100, 2.5, 3).full_scale_t == pytest.approx(0.5e-3)


COUPLING = np.array([[200, 10, -30], [5, -150, 20], [0, 40, 90]]) * 1e-6
OUTSIDE = np.array([20e-6, -5e-6, 40e-6])


def readings(currents, noise=0.0):
    scatter = noise * np.random.default_rng(0).normal(size=(len(currents), 3))
    return OUTSIDE + (currents + 0.2 * np.abs(currents)) @ COUPLING + scatter


def stepped(steps=9):
    return np.repeat(np.kron(np.eye(3), np.linspace(-0.1, 0.1, steps)[:, None]), 20, axis=0)


@pytest.mark.parametrize("steps", [3, 9, 21])
@pytest.mark.parametrize("waver", [0, 1e-4])
def test_a_lookup_from_coils_stepped_alone_clears_them_when_on_together(steps, waver):
    rng = np.random.default_rng(1)
    logged = stepped(steps) + waver * rng.normal(size=stepped(steps).shape)
    fit = fit_lookup(logged, readings(logged, 20e-9))
    together = rng.uniform(-0.1, 0.1, (50, 3))
    assert np.abs(fit.lookup.remove(readings(together), together) - OUTSIDE).max() < 40e-9
    assert fit.rms_after_t == pytest.approx(20e-9 * 3**0.5, rel=0.1)
    assert fit.rms_before_t > 5e-6


def test_a_lookup_is_not_extrapolated():
    lookup = fit_lookup(stepped(), readings(stepped())).lookup
    with pytest.raises(AnalysisError, match="coil 2 leaves the lookup"):
        lookup.field_t(np.array([[0, 0.11, 0]]))


@pytest.mark.parametrize(
    ("currents", "message"),
    [
        (stepped() * [1, 1, 0], "coil 3 hardly changes"),
        (stepped()[:, [0, 0, 2]], "cannot tell the coils from each other"),
        (stepped()[::20], "at least twice"),
    ],
)
def test_a_log_that_cannot_fix_the_lookup_says_what_it_lacks(currents, message):
    with pytest.raises(AnalysisError, match=message):
        fit_lookup(currents, readings(currents))
