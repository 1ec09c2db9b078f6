import numpy as np
import pytest

from closeout.analysis.allan import longest_still, octaves, overlapping_deviation
from closeout.analysis.errors import AnalysisError


def test_the_thousand_points_of_nist_sp_1065_give_its_deviations():
    numbers = [1234567890]
    while len(numbers) < 1000:
        numbers.append(16807 * numbers[-1] % 2147483647)
    found = overlapping_deviation(np.array(numbers) / 2147483647, [1, 10, 100])
    assert found == pytest.approx([0.2922319, 0.09159953, 0.03241343], rel=2e-7)


def test_the_nine_points_of_nist_sp_1065_give_its_deviations():
    found = overlapping_deviation([892, 809, 823, 798, 671, 644, 883, 903, 677], [1, 2])
    assert found == pytest.approx([91.22945, 85.95287], abs=5e-6)


def test_a_record_of_many_blocks_agrees_with_allantools_despite_a_large_offset():
    allantools = pytest.importorskip("allantools")
    rates = np.random.default_rng(0).normal(size=70_001)
    factors = octaves(len(rates))
    expected = allantools.oadev(rates, data_type="freq", taus=factors)[1]
    assert overlapping_deviation(rates + 1e8, factors) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(("rates", "factor"), [([1, 2, 3], 2), ([1, 2], 0), ([1, np.nan, 3], 1)])
def test_a_deviation_that_the_record_cannot_give_is_refused(rates, factor):
    with pytest.raises(AnalysisError):
        overlapping_deviation(rates, [factor])


def test_noise_of_any_usual_colour_or_coarseness_counts_as_still():
    white = np.random.default_rng(1).normal(size=200_017)
    channels = np.column_stack([white, white.cumsum(), np.round(white / 6), 0 * white])
    assert longest_still(channels) == slice(0, len(white))


@pytest.mark.parametrize(("knock", "still"), [(1020, (1100, 5017)), (5010, (0, 4900))])
def test_a_knock_on_one_channel_leaves_the_longer_side(knock, still):
    channels = np.random.default_rng(2).normal(size=(5017, 2))
    channels[knock, 1] = 500
    assert longest_still(channels) == slice(*still)
