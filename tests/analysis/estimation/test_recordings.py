import runpy
from pathlib import Path

import pytest

pytest.importorskip("h5py")
BROAD = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks" / "broad.py"))


@pytest.mark.parametrize(
    ("name", "madgwick_deg"),
    [("02_undisturbed_slow_rotation_B", 1.50), ("07_undisturbed_fast_rotation_B", 4.51)],
)
def test_the_error_against_optical_truth_is_below_madgwicks(shared_data, kind, name, madgwick_deg):
    """Of the figure published with BROAD and that of the textbook equations, the lower."""
    recording = BROAD["Recording"].read(shared_data, name)
    assert recording.rms_error_deg(recording.estimate(kind)) < madgwick_deg
