import numpy as np
import pytest
from metrology_lab import ARCSEC, FACES, field_book
from scipy.spatial.transform import Rotation

from closeout.analysis.alignment import (
    Cone,
    ConeSurvey,
    Instruments,
    Prism,
    Setup,
    Sighting,
    StatedDirection,
    intersect_cones,
    locate,
    reduce_setups,
    shift_between,
)
from closeout.analysis.alignment.propagation import sensitivities
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import FrameRotation, angle_between, unit

X, Y, Z = np.eye(3)
TRUTH = unit(np.array([-0.0023, 0.0385, 1.0]))
INSTRUMENTS = Instruments(5 * ARCSEC, 4 * ARCSEC)


def prism(uncertainty_rad=0.0):
    frames = ("prism", "tracker"), ("tracker", "body")
    return Prism(*(FrameRotation(*pair, Rotation.identity()) for pair in frames), uncertainty_rad)


def setups(seed, reading=5, levelling=4, faces=("+x", "+y"), spoil=lambda rows: None):
    random = np.random.default_rng(seed)
    rows = list(field_book(random, TRUTH, faces, reading * ARCSEC, levelling * ARCSEC))
    spoil(rows)
    sightings = [Sighting(*row[1:]) for row in rows]
    return [
        Setup(f"setup {n + 1}", np.array(FACES[face]), *sightings[4 * n : 4 * n + 4])
        for n, face in enumerate(faces)
    ]


def survey(*arguments, **options):
    cones, _ = reduce_setups(setups(*arguments, **options), INSTRUMENTS)
    return ConeSurvey(cones, prism(), Z)


def test_peaksats_cones_give_the_recomputed_cosines():
    cones = [Cone(X, np.radians(90.1324), 0), Cone(Y, np.radians(87.7922), 0)]
    assert intersect_cones(cones, Z) == pytest.approx([-0.0023108, 0.0385238, 0.9992550], abs=1e-7)
    assert intersect_cones(cones, -Z)[2] < 0


@pytest.mark.parametrize(
    ("after", "degrees"), [((-0.00106, -0.00828), 0.0113), ((-0.00113, -0.00830), 0.0115)]
)
def test_peaksats_shift_across_vibration_is_the_recomputed_one(after, degrees):
    start, end = (StatedDirection([*xy, 0.99997], 1e-4) for xy in ((-0.00114, -0.00810), after))
    shift = shift_between(start, end)
    assert np.degrees(shift.angle_rad) == pytest.approx(degrees, abs=5e-5)
    assert shift.spread.total_rad == pytest.approx(2e-4, rel=1e-3)
    assert not shift.significant


@pytest.mark.parametrize("faces", [("+x", "+y"), ("-x", "+y"), ("+x", "+y", "-x")])
def test_perfect_readings_give_the_truth_despite_collimation_and_index_errors(faces):
    assert angle_between(survey(1, 0, 0, faces).in_prism(), TRUTH) < 0.01 * ARCSEC


def test_the_simulated_truth_falls_inside_the_95_percent_ellipse_at_that_rate():
    distances = []
    for seed in range(150):
        found, changes, _ = sensitivities(survey(seed).directions)
        miss, changes = (found - TRUTH)[:2], changes[:, :2]
        distances.append(miss @ np.linalg.solve(changes.T @ changes, miss))
    assert np.mean(distances) == pytest.approx(2, abs=0.45)
    assert 0.90 <= np.mean(np.less(distances, 5.991)) <= 0.99


def test_monte_carlo_confirms_a_square_survey_and_refutes_cones_that_barely_meet():
    assert locate(survey(2)).spread.confirmed
    grazing = [Cone(X, np.radians(45.01), 2e-4), Cone(Y, np.radians(45.0), 2e-4)]
    assert not locate(ConeSurvey(grazing, prism(), Z)).spread.confirmed


def test_the_prisms_own_error_counts_in_a_direction_and_cancels_in_a_shift():
    shared = prism(1e-3)
    before, after = (
        ConeSurvey([Cone(X, np.pi / 2 + moved, 1e-5), Cone(Y, np.pi / 2, 1e-5)], shared, Z)
        for moved in (0, 2e-4)
    )
    assert locate(before).spread.total_rad == pytest.approx(2**0.5 * 1e-3, rel=1e-3)
    shift = shift_between(before, after)
    assert shift.spread.total_rad == pytest.approx(2e-5, rel=1e-2)
    assert shift.significant


def test_readings_that_scatter_more_than_stated_widen_the_uncertainty():
    stated, _ = reduce_setups(setups(3), INSTRUMENTS)
    widened, warnings = reduce_setups(setups(3, reading=25), INSTRUMENTS)
    assert "readings scatter" in warnings[0]
    assert widened[0].uncertainty_rad > 3 * stated[0].uncertainty_rad


def test_faces_that_disagree_are_named():
    def mistype(rows):
        rows[3][3][1] += np.radians(1)

    with pytest.raises(AnalysisError, match="setup 1: the faces of T2 on window disagree by 1"):
        survey(4, spoil=mistype)


def test_a_theodolite_off_level_is_named():
    with pytest.raises(AnalysisError, match="levelling residual"):
        survey(5, levelling=1500)


@pytest.mark.parametrize(
    ("axes", "degrees", "cause"),
    [
        ((X, Y), (20, 30), "cones do not meet"),
        ((X, Y, -X), (90, 88, 91), "3 cones do not meet in one direction"),
        ((X, -X), (89, 91), "not parallel"),
        ((X, Z), (89, 2), "cannot pick"),
    ],
)
def test_cones_that_give_no_one_direction_are_refused_with_the_cause(axes, degrees, cause):
    cones = [Cone(axis, np.radians(angle), 1e-5) for axis, angle in zip(axes, degrees, strict=True)]
    with pytest.raises(AnalysisError, match=cause):
        intersect_cones(cones, Z)
