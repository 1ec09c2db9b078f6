"""Passes beside skyfield, and alignment and post-pass analysis against simulated truths."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from harness import CLOSEOUT, best_seconds, report, run_process
from scipy.spatial.transform import Rotation

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))

from flown_pass import ARCSEC, culminations, fly, write_logs
from metrology_lab import FACES, field_book, spot_image
from sky import ORBITS, STATIONS, Sky

from closeout.analysis import alignment
from closeout.analysis.alignment.propagation import sensitivities
from closeout.analysis.mounting import FrameRotation, angle_between
from closeout.studies.optics.postpass import analyse_passes
from closeout.workflows.sources import open_record

Z = np.array([0.0, 0.0, 1.0])
PASS_LOGS = """
stations:
  home: {latitude: 40.3419 deg, longitude: 23.506 deg, height: 850 m}
cameras:
  beacon: {pixel_pitch: 4.5 um, focal_length: 143.1 mm, size: [1464, 1936], centre: [918.1, 804.1]}
pass_logs:
  flown:
    station: home
    camera: beacon
    time_scale: UTC
    passes:
      one:
        gnss: a-gnss.csv
        attitude: a-attitude.csv
        beacon: a-beacon.csv
        onboard_tle: onboard.tle
"""


def passes() -> None:
    sky = Sky("sun-synchronous", "Holomondas")
    theirs, ours = (
        best_seconds(lambda: sky.events(365, 10)),
        best_seconds(lambda: sky.ours(365, 10)),
    )
    report("A year of passes: skyfield's find_events", theirs, "s")
    report("A year of passes: closeout", ours, "s")
    report("  times as fast as skyfield", theirs / ours, at_least=3)
    cases = [(Sky(orbit, place), low) for orbit in ORBITS for place in STATIONS for low in (0, 10)]
    seconds, degrees, missed = np.transpose([sky.differences(20, low) for sky, low in cases])
    count = sum(len(sky.ours(20, low)) for sky, low in cases)
    report(f"{count:,} passes: largest difference in rise or set", seconds.max(), "s", at_most=1)
    report("  largest difference in peak elevation", degrees.max(), "deg", at_most=0.02)
    report("  skyfield's events that closeout lacks", missed.sum(), at_most=0)
    grazed = [Sky("sun-synchronous", place).missed_when_grazing(5, 0.005) for place in STATIONS]
    tried, lost = np.sum(grazed, axis=0)
    report(f"{tried} passes that clear the mask by 0.005°: missed", lost, at_most=0)


def surveys(trials: int = 1000) -> None:
    random, truth = np.random.default_rng(0), np.array([-0.0023108, 0.0385238, 0.9992550])
    frames = ("prism", "tracker"), ("tracker", "body")
    prism = alignment.Prism(*(FrameRotation(*pair, Rotation.identity()) for pair in frames))
    instruments, inside = alignment.Instruments(5 * ARCSEC, 4 * ARCSEC), 0
    for _ in range(trials):
        rows = field_book(random, truth, ("+x", "+y"), 5 * ARCSEC, 4 * ARCSEC)
        sightings = [alignment.Sighting(*row[1:]) for row in rows]
        setups = [
            alignment.Setup(face, np.array(FACES[face]), *sightings[first : first + 4])
            for face, first in (("+x", 0), ("+y", 4))
        ]
        survey = alignment.ConeSurvey(alignment.reduce_setups(setups, instruments)[0], prism, Z)
        found, changes, _ = sensitivities(survey.directions)
        miss, changes = (found - truth)[:2], changes[:, :2]
        inside += miss @ np.linalg.solve(changes.T @ changes, miss) < 5.991
    name = f"{trials:,} surveys: truth inside the 95 % ellipse"
    report(name, 100 * inside / trials, "%", at_least=93, at_most=97)


def spots(trials: int = 300) -> None:
    random, misses = np.random.default_rng(0), []
    for centre in random.uniform(20, 44, (trials, 2)):
        spot = alignment.find_spot(spot_image(random, centre, 50, hot_pixels=20))
        misses.append(np.hypot(*(spot.centre_px - centre)))
    name = f"{trials} spots at a signal-to-noise ratio of 50, with hot pixels: RMS"
    report(name, np.sqrt(np.mean(np.square(misses))), "px", at_most=0.05)
    report("  share within 0.05 px", 100 * np.mean(np.less(misses, 0.05)), "%")


def flown_pass() -> None:
    injected = Rotation.from_rotvec([0.12, -0.16, 0], degrees=True)
    random, (peak,) = np.random.default_rng(0), culminations(1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_logs(fly(random, peak, injected, seconds=600, rates_hz=(1, 10, 100)), folder, "a")
        (folder / "logs.yaml").write_text(PASS_LOGS, encoding="utf-8")
        estimate = analyse_passes(*open_record("pass_logs", str(folder / "logs.yaml"))).estimate
        usage = run_process([*CLOSEOUT, "postpass", "logs.yaml"], folder, repeats=3)
    miss = angle_between(estimate.centre, injected.apply(Z)) / ARCSEC
    report("Post-pass: error in an injected 0.2° misalignment", miss, "arcsec", at_most=10)
    report("  `closeout postpass`, ten minutes at 100 Hz", usage.seconds, "s", at_most=5)
    report("  its memory", usage.megabytes, "MB")


if __name__ == "__main__":
    passes()
    surveys()
    spots()
    flown_pass()
