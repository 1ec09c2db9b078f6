"""A stated uncertainty reaches every result. Expected values are first-order closed forms."""

import math

import numpy as np
import pytest

PUBLISHED = "basis: published, source: x"


def checked(judge, limit, *steps):
    verdict = judge(limit, *steps, f'Then "{limit.partition(":")[0]}" meets its limit').json
    return verdict["compliance"], verdict["checks"][0]


def test_an_uncertain_focal_length_keeps_a_thin_margin_from_being_compliant(edit, judge):
    case = "narrow field: {min: 2.6 deg}", 'When the camera "beacon_camera" is described'
    assert checked(judge, *case)[0] == "compliant"
    edit("terminal.yaml", "143.1 mm,", "143.1 mm, uncertainty: 1 %,")
    compliance, check = checked(judge, *case)
    assert compliance == "expected"
    assert check["uncertainty"] == pytest.approx(0.02637, rel=0.02)


def test_the_windows_pixel_carries_its_published_scatter(edit, judge):
    step = (
        'When the pixels "swapped_steering_zero" and "window_pixel" of the camera "beacon_camera" '
        "are turned into directions"
    )
    along_px = math.hypot(13 * 36, 15 * 73) / math.hypot(36, 73)
    check = checked(judge, "separation: {max: 1 arcsec}", step)[1]
    assert check["uncertainty"] == pytest.approx(6.486 * along_px, rel=0.05)


def test_an_uncertain_inclination_reaches_the_nodes_drift(edit, judge):
    edit("orbit.yaml", "value: 94.4028 deg", "value: 94.4028 deg\n    uncertainty: 0.1 deg")
    step = (
        'When the node\'s drift is found for the semi-major axis "semi_major_axis" and the '
        'inclination "published_inclination"'
    )
    check = checked(judge, "node drift: {min: 0 deg/day}", step)[1]
    slope = 0.5865 / math.tan(math.radians(4.4028))
    assert check["uncertainty"] == pytest.approx(slope * math.radians(0.1), rel=0.01)


def test_a_mounting_that_is_square_on_paper_has_the_skew_of_its_uncertainty(edit, write, judge):
    angles = f"value: [0, 0, 90], uncertainty: [0.3, 0.4, 0], unit: deg, {PUBLISHED}"
    write("models/peaksat/more.yaml", f"parameters: {{square: {{{angles}}}}}")
    step = 'When the mounting "square" is compared with the body\'s axes'
    compliance, check = checked(judge, "skew: {max: 0.1 deg}", step)
    assert (compliance, check["uncertainty"]) == ("expected", pytest.approx(0.5))


def test_an_uncertain_mask_reaches_the_longest_range(edit, judge):
    mask = f"min_elevation: {{value: 20 deg, uncertainty: 0.2 deg, {PUBLISHED}}}"
    edit("orbit.yaml", "min_elevation: 20 deg", mask)
    step = (
        'When the passes of the orbit "design" over the station "holomondas" are found for "1 day"'
    )
    check = checked(judge, "longest range: {max: 2000 km}", step)[1]
    low, reach_km = math.radians(20), check["value"]
    slope_km = reach_km * 6370 * math.cos(low) / (reach_km + 6370 * math.sin(low))
    assert check["uncertainty"] == pytest.approx(slope_km * math.radians(0.2), rel=0.03)


def test_a_share_at_the_end_of_its_range_is_moved_the_one_way_that_it_can_go(edit, judge):
    case = "expected passes: {max: 7}", 'When the search grid "beacon_search" is planned'
    stated = checked(judge, *case)[1]["value"]
    edit("terminal.yaml", "80 %", f"{{value: 1, uncertainty: 0.2, {PUBLISHED}}}")
    check = checked(judge, *case)[1]
    assert check["uncertainty"] == pytest.approx(stated - check["value"])
    edit("terminal.yaml", "uncertainty: 0.2,", "uncertainty: 2,")
    refusal = judge(*case, 'Then "expected passes" meets its limit')
    assert "moves by its uncertainty" in refusal.out + refusal.err


def test_an_uncertain_period_moves_the_spirals_offset_along_its_path(edit, judge):
    steps = (
        'When the spiral "beam_search" is scanned',
        'And the beam is detected "15 s" into the spiral',
    )
    edit("terminal.yaml", "30 s", f"{{value: 30 s, uncertainty: 0.3 s, {PUBLISHED}}}")
    check = checked(judge, "offset uncertainty: {max: 76.5 urad}", *steps)[1]
    assert check["value"] == pytest.approx(0.01 * 815 * 40, abs=40)


def test_the_cameras_own_uncertainties_are_in_an_alignments_budget(edit, cli):
    edit("terminal.yaml", "143.1 mm,", "143.1 mm, uncertainty: 1 %,")
    edit("terminal.yaml", "[918.1, 804.1]", "[918.1, 804.1]\n    uncertainty: [3, 4]")
    sources = cli("align", "rehearsal", "--json").json["camera"]["uncertainty"]["sources_arcsec"]
    assert sources["pixel scale"] == pytest.approx(0.01 * np.hypot(53, 109.4) * 6.486, rel=0.01)
    assert sources["surface's pixel"] == pytest.approx(np.hypot(5 * 6.486, 7.07), rel=0.01)


def test_an_uncertain_centre_pixel_is_in_the_uncertainty_of_the_centre_in_flight(edit, judge):
    edit("terminal.yaml", "[918.1, 804.1]", "[918.1, 804.1]\n    uncertainty: [2, 0]")
    step = 'When the pass logs "rehearsal" are analysed'
    check = checked(judge, "correction uncertainty: {max: 10 arcsec}", step)[1]
    assert check["value"] == pytest.approx(2 * 6.486, rel=0.03)
