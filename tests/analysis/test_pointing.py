import numpy as np
import pytest
from scipy import stats
from scipy.spatial.transform import Rotation

from closeout.analysis.errors import AnalysisError
from closeout.analysis.pointing import bound, error_angles, index_series, magnitudes, run_value

TIME = np.linspace(0, 100, 2001)


def worst(index, errors, **options):
    return np.abs(index_series(index, TIME, errors, **options)).max()


def test_the_error_is_in_body_axes_whatever_the_quaternions_sign():
    target = Rotation.from_euler("zyx", [40, -70, 10], degrees=True)
    actual = target * Rotation.from_rotvec([0.01, 0, -0.02])
    angles = error_angles(target.as_quat(), np.array([actual.as_quat(), -actual.as_quat()]))
    assert angles == pytest.approx(np.tile([0.01, 0, -0.02], (2, 1)), abs=1e-14)


def test_an_unusable_quaternion_gives_nan_and_fails_the_run():
    angles = error_angles(np.array([0, 0, 0, 1.0]), np.array([[0, 0, 0, 1], [0, 0, 0, 0.0]]))
    assert np.isnan(angles).all(axis=1).tolist() == [False, True]
    for interpretation in ("ensemble", "temporal", "mixed"):
        assert np.isnan(
            run_value(magnitudes(angles), interpretation, 0.1, np.random.default_rng(0))
        )


@pytest.mark.parametrize(
    ("index", "expected"),
    [("APE", 205), ("AKE", 205), ("MPE", 195), ("MKE", 195), ("RPE", 10), ("RKE", 10), ("PDE", 60)],
)
def test_indices_of_a_ramp_match_their_closed_forms(index, expected):
    assert worst(index, 5 + 2 * TIME, window_s=10, separation_s=30) == pytest.approx(expected)


def test_the_mean_of_a_sinusoid_falls_as_the_sinc_of_the_window():
    errors = np.sin(2 * np.pi * TIME / 20)
    assert worst("MPE", errors, window_s=7.03) == pytest.approx(np.sinc(7.03 / 20), rel=1e-4)


def test_reproducibility_compares_different_periods_and_drift_stays_in_one():
    errors = np.where(TIME < 50, 1.0, 4.0)
    options = {"window_s": 5, "separation_s": 30, "periods_s": [(0, 40), (55, 100)]}
    assert worst("PRE", errors, **options) == pytest.approx(3)
    assert worst("PDE", errors, **options) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("seed", range(5))
def test_the_worst_relative_error_is_that_of_a_search_of_every_window(seed):
    errors = np.random.default_rng(seed).standard_normal((len(TIME), 3)).cumsum(axis=0)
    windows = np.lib.stride_tricks.sliding_window_view(errors, 201, axis=0)
    expected = np.abs(windows - np.trapezoid(windows)[..., None] / 200).max(axis=(0, 2))
    assert np.abs(index_series("RPE", TIME, errors, window_s=10)).max(0) == pytest.approx(expected)


def test_means_weigh_uneven_samples_by_time():
    time = np.array([0, 0.1, 0.2, 0.3, 10])
    assert index_series("MPE", time, time, window_s=10) == pytest.approx([5])


def test_a_line_of_sight_turns_as_scipy_turns_it():
    errors, line = Rotation.random(50, rng=1).as_rotvec(), np.array([1.0, 2, -2])
    expected = np.arccos(Rotation.from_rotvec(errors).apply(line) @ line / 9)
    assert magnitudes(errors, line) == pytest.approx(expected)


def test_the_three_interpretations_differ_as_the_standard_defines_them():
    runs = [scale * np.arange(1.0, 11) for scale in (1, 2, 3, 4)]
    assert bound(runs, "ensemble", 0.5) == 20
    assert bound(runs, "temporal", 0.5) == 20
    assert bound(runs, "ensemble", 0.7) == 30
    assert bound(runs, "temporal", 0.7) == 28
    assert bound(runs, "mixed", 0.7) == np.sort(np.concatenate(runs))[27]


def test_a_mixed_run_passes_with_the_probability_of_a_random_moment():
    rng = np.random.default_rng(3)
    values = [run_value(np.abs(rng.normal(size=50)), "mixed", 0.95, rng) for _ in range(4000)]
    assert np.mean(np.less(values, stats.norm.ppf(0.975))) == pytest.approx(0.95, abs=0.012)


@pytest.mark.parametrize(
    ("index", "options", "message"),
    [
        ("XPE", {}, "not an index"),
        ("RPE", {}, "needs a window"),
        ("RPE", {"window_s": 0.01}, "holds one sample"),
        ("MPE", {"window_s": 200}, "as long as"),
        ("PDE", {"window_s": 5}, "needs a separation"),
        ("PRE", {"window_s": 5, "separation_s": 20}, "different observation periods"),
        ("APE", {"periods_s": [(0, 60), (50, 90)]}, "overlap"),
        ("APE", {"periods_s": [(200, 300)]}, "no sample"),
    ],
)
def test_an_index_that_the_record_cannot_give_is_refused(index, options, message):
    with pytest.raises(AnalysisError, match=message):
        index_series(index, TIME, TIME, **options)
