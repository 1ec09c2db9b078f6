"""`closeout check` beside other requirements tools, at scale, and what scenarios add to `verify`.

Every figure is of a whole process with no cache. `--all-peers` adds sphinx-needs and Doorstop,
which take about a minute more.
"""

import argparse
import compileall
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import synthetic
from harness import CLOSEOUT, Usage, peer, report, run_process

import closeout

REQUIREMENTS = 5000
SCENARIOS = 1000


def cold(command: list[str], root: Path, repeats: int = 3) -> Usage:
    """Return the best of several runs of closeout, each with nothing left from the one before."""
    # pip compiles what it installs, the peers included. A checkout may never have been compiled.
    compileall.compile_dir(Path(closeout.__file__).parent, quiet=1)
    runs = []
    for _ in range(repeats):
        shutil.rmtree(root / "generated", ignore_errors=True)
        runs.append(run_process([*CLOSEOUT, *command], root))
    return Usage(min(run.seconds for run in runs), max(run.megabytes for run in runs))


def compliance(root: Path) -> dict:
    return json.loads((root / "generated" / synthetic.MISSION / "compliance.json").read_bytes())


def compare(name: str, theirs: Usage, ours: Usage) -> None:
    report(f"{name}: time", theirs.seconds, "s")
    report(f"{name}: memory", theirs.megabytes, "MB")
    report(f"{name}: its time over closeout's", theirs.seconds / ours.seconds, "x", at_least=1)


def beside_peers(folder: Path, *, all_peers: bool) -> Usage:
    project = synthetic.project(REQUIREMENTS)
    ours = cold(["check"], synthetic.write_closeout(project, folder / "closeout"), repeats=5)
    report("closeout check, 5,000 requirements and 2,500 tests: time", ours.seconds, "s")
    report("closeout check: memory", ours.megabytes, "MB", at_most=200)

    root = synthetic.write_trlc(project, folder / "trlc")
    compare("TRLC", run_process([peer("trlc"), "."], root, repeats=5), ours)

    # StrictDoc has no check. Its quickest export stands for one.
    root = synthetic.write_strictdoc(project, folder / "strictdoc")
    export = [peer("strictdoc"), "export", ".", "--formats=json", "--no-parallelization"]
    compare("StrictDoc", run_process(export, root), ours)

    if all_peers:
        root = synthetic.write_sphinx_needs(project, folder / "needs")
        build = [peer("sphinx-build"), "-E", "-b", "needs", ".", "out"]
        compare("sphinx-needs", run_process(build, root), ours)

        root = synthetic.write_doorstop(project, folder / "doorstop")
        subprocess.run(["git", "init", "--quiet"], cwd=root, check=True)
        compare("Doorstop", run_process([peer("doorstop"), "--no-reformat"], root), ours)
    return ours


def at_ten_times_the_size(folder: Path, usual: Usage) -> None:
    root = synthetic.write_closeout(synthetic.project(10 * REQUIREMENTS), folder / "large")
    large = cold(["check"], root, repeats=2)
    report("closeout check, 50,000 requirements: time", large.seconds, "s")
    report("  over the time for 5,000", large.seconds / usual.seconds, "x", at_most=12)
    report("  memory", large.megabytes, "MB", at_most=1000)


def deep_chain(folder: Path) -> None:
    root = synthetic.write_closeout(synthetic.chain(REQUIREMENTS), folder / "chain")
    report("a chain of parents 5,000 deep: check", cold(["check"], root, 1).seconds, "s")
    report("a chain of parents 5,000 deep: verify", cold(["verify"], root, 1).seconds, "s")
    # One passed test at the bottom makes every link compliant.
    reached = sum(row["compliance"] == "compliant" for row in compliance(root)["requirements"])
    report("  links that the verdict climbed", reached, at_least=REQUIREMENTS)


def simple_scenarios(folder: Path) -> None:
    project = synthetic.project(REQUIREMENTS)
    without = cold(["verify"], synthetic.write_closeout(project, folder / "without"), 2)
    root = synthetic.write_closeout(project, folder / "with", SCENARIOS)
    added = cold(["verify"], root, 2).seconds - without.seconds
    if sum(it["status"] == "ran" for it in compliance(root)["scenarios"]) != SCENARIOS:
        sys.exit("not every scenario ran")
    report("what 1,000 simple scenarios add to verify", added, "s", at_most=5)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all-peers", action="store_true", help="add sphinx-needs and Doorstop")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        at_ten_times_the_size(folder, beside_peers(folder, all_peers=arguments.all_peers))
        deep_chain(folder)
        simple_scenarios(folder)


if __name__ == "__main__":
    main()
