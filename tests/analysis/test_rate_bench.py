"""Published figures are from appendix C.1 of Teras (2020), or recomputed from its inputs."""

import numpy as np
import pytest

from closeout.analysis.rate_bench import bench_rate

RATES = [30, 60, 90, 120, 180, 270, 360, 720]
TYPE_A = [0.129, 0.127, 0.110, 0.110, 0.118, 0.133, 0.162, 0.272]


def expanded(tolerance):
    rows = zip(RATES, TYPE_A, strict=True)
    return np.array([bench_rate(rate, a / 1.96, tolerance).expanded for rate, a in rows])


def test_the_scatter_at_30_deg_s_gives_the_thesiss_type_a():
    combined = bench_rate(30, 1.8148 / 750**0.5, 0)
    assert combined.uncertainty == pytest.approx(0.06627, abs=5e-6)
    assert combined.expanded == pytest.approx(0.130, abs=5e-4)


def test_the_printers_tolerance_gives_the_recomputed_table():
    recomputed = [0.146, 0.186, 0.231, 0.293, 0.424, 0.625, 0.831, 1.652]
    assert expanded(0.002) == pytest.approx(recomputed, abs=5e-4)


def test_the_thesiss_rounded_type_b_gives_its_table_which_its_line_understates_when_slow():
    rounded = expanded(0.0025 / 1.96 * 3**0.5)
    assert rounded == pytest.approx([0.149, 0.197, 0.25, 0.32, 0.465, 0.688, 0.914, 1.82], abs=6e-4)
    assert (0.0025 * np.array(RATES) + 0.039 < rounded).tolist() == [True] * 2 + [False] * 6
