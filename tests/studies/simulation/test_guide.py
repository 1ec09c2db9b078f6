"""The guide's examples run as they are printed."""

import json
import re
from pathlib import Path

import numpy as np

GUIDE = (Path(__file__).parents[3] / "docs" / "guides" / "simulate.md").read_text("utf-8")
BLOCKS = re.findall(r"```\w+\n(.*?)```", GUIDE, re.DOTALL)
FILES = {block[2 : block.index("\n")]: block for block in BLOCKS if block.startswith("# ")}


def test_the_example_is_expected_on_59_runs(cli, write, tmp_path):
    for name, text in FILES.items():
        write(name, text)
    assert cli("verify").code == 0
    report = json.loads((tmp_path / "generated/demo/compliance.json").read_text("utf-8"))
    assert report["requirements"][0]["compliance"] == "expected"
    assert "59 runs" in report["scenarios"][0]["methods"][0]


def test_the_law_of_ones_own_points_as_well_as_the_tracker_allows(cli, write):
    custom = (
        "law: custom\n        function: laws.py:steer\n        parameters: {bandwidth: 0.3 rad/s}"
    )
    case = FILES["models/demo/attitude.yaml"].replace(
        "law: pd\n        bandwidth: 0.3 rad/s", custom
    )
    assert custom in case
    write("models/demo/attitude.yaml", case)
    write("models/demo/laws.py", FILES["models/demo/laws.py"])
    assert cli("simulate", "imaging", "--json").json["results"]["pointing error"]["value"] < 0.15


def test_the_notebook_example_detumbles():
    names = {}
    exec(BLOCKS[-1], names)
    assert np.linalg.norm(names["history"].rate_rad_s[-1]) < 0.02
