import numpy as np
import pytest
from scipy import signal, stats

from closeout.analysis.calibration import find_step, measure_shift, sides_of
from closeout.analysis.errors import AnalysisError


def test_white_noise_gives_the_interval_of_scipys_welch_test():
    rng = np.random.default_rng(3)
    before, after = rng.normal(4100, 5, 40), rng.normal(4103, 9, 25)
    shift, peer = measure_shift(before, after), stats.ttest_ind(after, before, equal_var=False)
    interval = shift.shift + np.array([-1, 1]) * shift.expanded_uncertainty
    assert interval == pytest.approx(tuple(peer.confidence_interval()))


def test_wander_is_not_taken_for_a_shift_much_more_than_one_time_in_twenty():
    rng = np.random.default_rng(0)
    sides = signal.lfilter([1], [1, -0.95], rng.normal(size=(2, 2200, 200)), axis=1)[:, 200:]
    assert 0.01 < measure_shift(*sides).significant.mean() < 0.1


def test_a_step_is_found_and_measured_despite_a_spike_and_the_settling():
    rng = np.random.default_rng(1)
    readings = rng.normal(0, 10, (5000, 3))
    readings[:, 0] += np.interp(np.arange(5000), [2950, 3050], [4100, 4800])
    readings[100, 1] = 32767
    step = find_step(readings)
    shift = measure_shift(*(readings[side] for side in sides_of(step, 5000)))
    assert step == pytest.approx(3000, abs=20)
    assert shift.shift == pytest.approx([700, 0, 0], abs=1)
    assert shift.outliers == 1


def test_too_few_samples_on_a_side_are_refused():
    with pytest.raises(AnalysisError, match="each side"):
        measure_shift(np.ones(100), np.ones(2))
