"""The truth is that of tests/support/peaksat_rehearsal.py, which simulated the example's files."""

import re

import numpy as np
import pytest
from metrology_lab import ARCSEC, field_book
from peaksat_rehearsal import ON_THE_GROUND, WINDOW_PX
from PIL import Image
from scipy.spatial.transform import Rotation

DATA = "verification/peaksat/rehearsal"
NORMAL = np.array([0.01, -0.02, 0.99975])


def test_readings_and_an_image_give_the_true_camera_within_its_uncertainty(edit, cli, tmp_path):
    found = cli("align", "rehearsal", "--json", "--plot", "plot.png").json
    camera, (shift,) = found["camera"], found["shifts"]
    miss = Rotation.from_quat(camera["camera_to_body"]["quaternion"]).inv() * ON_THE_GROUND
    assert miss.magnitude() / ARCSEC < camera["uncertainty"]["total_arcsec"] < 20
    assert camera["uncertainty"]["confirmed"]
    assert shift["angle_deg"] * 3600 == pytest.approx(40, abs=shift["uncertainty"]["total_arcsec"])
    left = {name: each["remaining_error_deg"] for name, each in found["configurations"].items()}
    assert left["no correction"] == pytest.approx(np.hypot(0.5, 0.1), abs=0.003)
    assert max(left["tracking vector"], left["corrected mounting"]) < 1e-4
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_an_image_alone_gives_its_spot_and_a_dark_one_says_it_has_none(edit, cli):
    found = cli("align", f"{DATA}/spot.png", "--json", "--plot", "plot.png").json
    assert np.add(found["centre_px"], [940, 660]) == pytest.approx(WINDOW_PX, abs=0.05)
    Image.new("L", (32, 32)).save("dark.png")
    refusal = cli("align", "dark.png")
    assert (refusal.code, "dark.png" in refusal.err, "no spot" in refusal.err) == (2, True, True)


def readings(per_turn, sense=1):
    for *labels, level, upright in field_book(np.random.default_rng(0), NORMAL, ("+x", "+y"), 0, 0):
        for pair in (
            np.column_stack([sense * level % (2 * np.pi), upright]) * per_turn / (2 * np.pi)
        ):
            yield *labels, *(f"{angle:.7f}" for angle in pair)


@pytest.mark.parametrize("sense", [1, -1], ids=["clockwise", "counter-clockwise"])
def test_a_table_in_gon_gives_the_truth_whichever_way_the_circles_run(write, cli, sense):
    rows = ["setup,theodolite,target,hz,v", *map(",".join, readings(400, sense))]
    write("book.csv", "\n".join(rows))
    found = cli("align", "book.csv", "--angle-unit", "gon", "--json").json
    assert found["frame"] == "prism"
    assert found["directions"][0]["vector"] == pytest.approx(NORMAL, abs=1e-6)
    assert cli("align", "book.csv").code == 2


def test_readings_listed_in_a_file_of_its_own_give_the_truth(write, cli):
    keys = "setup", "theodolite", "target", "horizontal", "vertical"
    rows = [dict(zip(keys, row, strict=True)) for row in readings(360)]
    theodolites = "{reading_uncertainty: 5 arcsec, levelling_uncertainty: 5 arcsec}"
    write("lab.yaml", f"alignments:\n  a:\n    theodolites: {theodolites}\n    readings: {rows}")
    vector = cli("align", "lab.yaml", "--json").json["directions"][0]["vector"]
    assert vector == pytest.approx(NORMAL, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "file", "old", "new", "message"),
    [
        ("rehearsal", "readings.csv", "16:46:38.3", "16:56:38.3", "faces of T1 on +z disagree"),
        ("rehearsal", "readings.csv", "1,T2,T1", "1,T2,T3", "no reading of T2 on T1"),
        ("rehearsal", "readings.csv", "prism -x", "prism +z", "not parallel"),
        ("rehearsal", "rehearsal.yaml", "      image_origin: [940, 660]\n", "", "image_origin"),
        (
            "rehearsal",
            "rehearsal.yaml",
            "surface: window",
            "surface: lens",
            "lens was not surveyed",
        ),
        ("rehearsal", "rehearsal.yaml", "0.00099850, 0.9", "0.00099850, -0.9", "not a rotation"),
        ("cones", "alignment.yaml", "90.1324 deg", "1°07′57″", "the cones do not meet"),
        ("terminal", "alignment.yaml", "-0.00810, 0.99997", "-0.810, 0.99997", "unit vector"),
        ("cones", "alignment.yaml", "+y:", "+X:", "a face has two cones"),
        ("terminal", "terminal.yaml", "[1464, 1936]", "[0, 1936]", "count of pixels"),
        ("terminal", "terminal.yaml", "143.1 mm", "0 mm", "above zero"),
    ],
)
def test_a_fault_is_refused_with_its_file_and_its_cause(edit, cli, name, file, old, new, message):
    edit(file, old, new)
    refusal = cli("align", name)
    assert refusal.code == 2
    assert message in refusal.err
    assert re.search(r"^(models|verification)/peaksat/\S+:\d+: error", refusal.err, re.MULTILINE)


def test_an_uncertainty_that_nobody_stated_meets_no_limit(edit, judge):
    steps = 'When the alignment "{}" is reduced', 'Then "direction uncertainty" meets its limit'
    limit = "direction uncertainty: {max: 0.1 deg}"
    stated = judge(limit, steps[0].format("cones"), steps[1]).json
    assert stated["compliance"] == "compliant"
    assert stated["checks"][0]["value"] == pytest.approx(np.hypot(0.007, 0.008), rel=0.01)
    assert '"compliant"' not in judge(limit, steps[0].format("terminal"), steps[1]).out


def test_the_spot_step_on_a_synthetic_image_gives_no_firm_evidence(edit, judge):
    limit = "spot x: {equals: 31.1 px, tolerance: 0.05 px}"
    verdict = judge(limit, 'When the spot in "spot" is fitted', 'Then "spot x" meets its limit')
    assert verdict.json["compliance"] == "expected"


def test_a_table_alone_needs_the_side_that_its_surfaces_face(edit, cli):
    assert "--side" in cli("align", f"{DATA}/readings.csv").err
    alone = cli("align", f"{DATA}/readings.csv", "--side", "+y", "--json").json["directions"][0]
    recorded = cli("align", "rehearsal", "--json").json["directions"][0]
    assert alone["vector"] == pytest.approx(recorded["in_prism"], abs=1e-9)
