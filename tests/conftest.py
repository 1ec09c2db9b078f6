import json
import os
import textwrap
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from closeout.cli import app

settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real public logs and requirement files, which is not in this repository."""
    folder = os.environ.get("CLOSEOUT_TEST_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set CLOSEOUT_TEST_DATA to the folder of real data")
    return Path(folder).resolve()


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run a command in this process: `cli("check", "--json").json`."""

    def run(*arguments):
        capsys.readouterr()
        code = app.run([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Start an empty project with the mission `demo`, go there, and write files in it."""
    monkeypatch.chdir(tmp_path)

    def write_file(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8", newline="\n")
        return path

    write_file("closeout.yaml", "format: 1\nmissions:\n  demo: {title: Demo satellite}\n")
    return write_file
