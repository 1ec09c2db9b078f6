import numpy as np
import pytest


def test_a_detection_at_a_share_of_the_period_lies_at_that_share_of_the_discs_area(edit, cli):
    found = cli("search", "spiral", "--detected=7.5 s", "--json").json
    outermost_urad = 1000 + found["pitch_urad"]
    assert np.hypot(*found["offset_urad"]) == pytest.approx(outermost_urad / 2, rel=0.01)


def test_the_grids_vectors_are_a_step_apart_and_nearest_first(edit, cli):
    passes = cli("search", "grid", "beacon_search", "--json").json["passes"]
    tilts = np.degrees(np.arccos([each["tracking_vector"][2] for each in passes]))
    assert tilts[:9] == pytest.approx([0] + [1.5] * 4 + [1.5 * 2**0.5] * 4)


def test_a_misspelt_name_gets_the_nearest(edit, cli):
    refusal = cli("search", "grid", "beacon_serch")
    assert (refusal.code, "Did you mean beacon_search?" in refusal.err) == (2, True)
