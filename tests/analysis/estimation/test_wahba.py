import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from closeout.analysis.estimation import solve_wahba


def unit_pairs(rng):
    pair = rng.normal(size=(2, 3))
    return pair / np.linalg.norm(pair, axis=1, keepdims=True)


def solve(measured, reference, sd):
    as_tuples = [tuple(map(tuple, pair)) for pair in (measured, reference)]
    attitude, covariance = solve_wahba(*as_tuples, tuple(sd))
    return Rotation.from_quat(attitude), np.array(covariance)


@pytest.mark.parametrize("seed", range(20))
def test_the_attitude_equals_scipys_solution_by_singular_values(seed):
    rng = np.random.default_rng(seed)
    measured, reference, sd = unit_pairs(rng), unit_pairs(rng), rng.uniform(0.001, 0.1, 2)
    expected, _ = Rotation.align_vectors(reference, measured, weights=sd**-2)
    attitude, _ = solve(3e-5 * measured, reference, sd)
    assert attitude.approx_equal(expected, atol=1e-9)


def test_half_a_turn_is_no_special_case():
    reference = np.eye(3)[:2]
    for truth in Rotation.from_rotvec(np.pi * np.eye(3)):
        assert solve(truth.inv().apply(reference), reference, (0.1, 0.2))[0].approx_equal(truth)


def test_the_covariance_is_the_inverse_of_the_fisher_information():
    reference, sd = unit_pairs(np.random.default_rng(0)), (0.01, 0.002)
    parts = [(np.eye(3) - np.outer(v, v)) / s**2 for v, s in zip(reference, sd, strict=True)]
    assert solve(reference, reference, sd)[1] == pytest.approx(np.linalg.inv(sum(parts)))
