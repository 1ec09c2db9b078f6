import numpy as np
import pytest
from scipy import stats
from scipy.spatial.transform import Rotation

from closeout.analysis import dispersions
from closeout.analysis.dispersions import drivers, generator
from closeout.analysis.errors import AnalysisError


def draws(distribution, runs=1000):
    return np.array([distribution.draw(generator(1, run, "x")) for run in range(runs)])


@pytest.mark.parametrize(
    ("distribution", "reference"),
    [
        (dispersions.Normal(3, 0.5), stats.norm(3, 0.5)),
        (dispersions.Uniform(-1, 4), stats.uniform(-1, 5)),
        (dispersions.LogUniform(1e-3, 10), stats.loguniform(1e-3, 10)),
    ],
)
def test_draws_across_runs_follow_scipys_distribution(distribution, reference):
    assert stats.kstest(draws(distribution), reference.cdf).pvalue > 0.01


def test_a_random_direction_has_a_uniform_height_as_archimedes_found():
    vectors = draws(dispersions.RandomDirection(2))
    assert np.linalg.norm(vectors, axis=1) == pytest.approx(2)
    assert stats.kstest(vectors[:, 2], stats.uniform(-2, 4).cdf).pvalue > 0.01


def test_a_random_attitude_has_the_angle_distribution_of_the_haar_measure():
    angles = Rotation.from_quat(draws(dispersions.RandomAttitude())).magnitude()
    assert stats.kstest(angles, lambda angle: (angle - np.sin(angle)) / np.pi).pvalue > 0.01


def test_a_choice_takes_every_value_and_no_other():
    assert set(draws(dispersions.Choice((1.0, 5.0, 7.0)), 50)) == {1, 5, 7}


def test_a_stream_depends_on_its_seed_run_and_name_alone():
    keys = [(1, 2, "a"), (2, 2, "a"), (1, 3, "a"), (1, 2, "b"), (2, 1, "a")]
    first, second = ([generator(*key).random() for key in keys] for _ in range(2))
    assert first == second
    assert len(set(first)) == len(keys)


@pytest.mark.parametrize(
    ("kind", "arguments"),
    [
        (dispersions.Normal, (0, -1)),
        (dispersions.Normal, (0, np.nan)),
        (dispersions.Uniform, (2, 1)),
        (dispersions.LogUniform, (0, 1)),
        (dispersions.Choice, ((),)),
    ],
)
def test_an_impossible_distribution_is_refused(kind, arguments):
    with pytest.raises(AnalysisError):
        kind(*arguments)


def test_a_bias_that_hurts_with_either_sign_is_the_first_driver():
    rng = np.random.default_rng(0)
    inputs = {"bias": rng.normal(size=(200, 3)), "mass": rng.normal(size=200)}
    first, second, *rest = drivers(inputs, np.abs(inputs["bias"][:, 1]) - 0.2 * inputs["mass"])
    assert (first.name, second.name) == ("bias[1]", "mass")
    assert abs(first.correlation) < 0.2
    assert second.correlation < 0
    assert first.significant
    assert not any(driver.significant for driver in rest)


def test_unrelated_inputs_are_called_significant_in_about_one_campaign_of_a_hundred():
    rng = np.random.default_rng(1)
    alarms = [
        any(d.significant for d in drivers({"x": rng.normal(size=(59, 4))}, rng.normal(size=59)))
        for _ in range(600)
    ]
    assert 0.002 < np.mean(alarms) < 0.025


def test_diverged_runs_rank_as_the_worst():
    gain = np.linspace(0, 1, 40)
    (driver,) = drivers({"gain": gain}, np.where(gain > 0.6, np.nan, 1.0))
    assert driver.correlation > 0.8
