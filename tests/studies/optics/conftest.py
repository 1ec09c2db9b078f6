import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


@pytest.fixture
def edit(write, tmp_path):
    """Make PeakSat's models and data those of the project, and replace text in one of its files."""
    write("closeout.yaml", "format: 1\nmissions: {peaksat: {}}\n")
    for folder in ("models/peaksat", "verification/peaksat/rehearsal"):
        shutil.copytree(ROOT / folder, tmp_path / folder)

    def replace(name, old, new):
        (path,) = tmp_path.rglob(name)
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new), encoding="utf-8")

    return replace


@pytest.fixture
def judge(write, cli):
    """Run steps against one limit, and return that requirement's verdict."""

    def run(limit, *steps):
        record = f"id: R-1, text: It shall., limits: {{{limit}}}, verification: analysis"
        write("requirements/peaksat/one.yaml", f"requirements: [{{{record}}}]")
        write(
            "features/peaksat/one.feature", "\n".join(["Feature: F", "@R-1", "Scenario: S", *steps])
        )
        return cli("show", "R-1", "--json")

    return run
