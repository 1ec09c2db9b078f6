import numpy as np
import pytest
from PIL import Image

from closeout.records.errors import InputError
from closeout.records.images import read_image

COUNTS = np.arange(20 * 30, dtype=np.uint16).reshape(20, 30) * 100


@pytest.mark.parametrize("suffix", [".png", ".tif", ".pgm", ".npy"])
def test_sixteen_bit_counts_come_back_exactly(tmp_path, suffix):
    path = tmp_path / f"frame{suffix}"
    np.save(path, COUNTS) if suffix == ".npy" else Image.fromarray(COUNTS).save(path)
    assert np.array_equal(read_image(path), COUNTS)


def test_a_red_laser_keeps_its_ceiling_in_a_colour_image(tmp_path):
    Image.new("RGB", (9, 8), (255, 40, 10)).save(tmp_path / "red.png")
    assert np.array_equal(read_image(tmp_path / "red.png"), np.full((8, 9), 255))


def test_a_cut_file_and_a_vast_image_are_refused(tmp_path):
    path = tmp_path / "frame.png"
    Image.fromarray(COUNTS).save(path)
    path.write_bytes(path.read_bytes()[:60])
    with pytest.raises(InputError, match="not an image"):
        read_image(path)
    Image.new("1", (6000, 6000)).save(path)
    with pytest.raises(InputError, match="over 25,000,000 pixels"):
        read_image(path)


def test_an_array_of_colours_is_refused(tmp_path):
    np.save(tmp_path / "colours.npy", np.zeros((9, 9, 3)))
    with pytest.raises(InputError, match="no image"):
        read_image(tmp_path / "colours.npy")
