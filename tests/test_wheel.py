"""The wheel, away from the checkout: an editable install hides whatever it fails to carry."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from closeout.records.loading import mission_files

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def files_under(folder):
    paths = (path for path in folder.rglob("*") if "__pycache__" not in path.parts)
    return {path.relative_to(folder).as_posix() for path in paths if path.is_file()}


def test_it_holds_the_whole_package_and_nothing_beside_it(unpacked):
    assert files_under(ROOT / "src/closeout") <= files_under(unpacked / "closeout")
    beside = [path.name for path in unpacked.iterdir() if path.suffix != ".dist-info"]
    assert beside == ["closeout"]


@pytest.mark.parametrize("example", ["estcube2", "orca2", "peaksat"])
def test_it_starts_each_example_whole(unpacked, tmp_path, example):
    command = [sys.executable, "-m", "closeout", "init", ".", "--example", example]
    environment = os.environ | {"PYTHONPATH": str(unpacked)}
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)
    assert list(mission_files(tmp_path, example)) == list(mission_files(ROOT, example))
