import numpy as np
import pytest


def test_a_quarter_roll_is_the_same_rotation_in_every_form(cli):
    forms = {"mounting": "0,0,90", "attitude": "90,0,0", "quaternion": "0.7071,0,0,0.7071"}
    for option, text in (forms | {"matrix": "1,0,0, 0,0,-1, 0,1,0"}).items():
        matrix = cli("frames", "rotation", f"--{option}={text}", "--json").json["matrix"]
        assert np.ravel(matrix) == pytest.approx([1, 0, 0, 0, 0, -1, 0, 1, 0], abs=1e-12)
    assert cli("frames", "rotation", "--quaternion=0,0,0,0").code == 2


def test_four_of_the_24_mountings_keep_z_along_the_bodys(cli):
    rows = [line.split() for line in cli("frames", "mountings").out.splitlines()[2:]]
    assert (len(rows), [row[2] for row in rows].count("+z")) == (24, 4)


def test_a_pixels_direction_leads_back_to_it(edit, cli):
    there = cli("frames", "camera", "--pixel=971.1,694.7", "--json").json
    assert there["in_camera"][:2] == pytest.approx(np.array([-53, 109.4]) * 31.447e-6, rel=1e-4)
    back = cli("frames", "camera", f"--direction={there['in_body']}", "--json").json
    assert back["pixel"] == pytest.approx([971.1, 694.7])
    assert "not in front" in cli("frames", "camera", "--direction=0,0,-1").err
