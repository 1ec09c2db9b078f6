"""`import` beside StrictDoc's, and `diff` and `rename` beside `check`, as whole processes.

It is all repeated at 50,000 requirements, which takes a few minutes.
"""

import compileall
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

import synthetic
from harness import CLOSEOUT, Usage, peer, report, run_process

import closeout

REQUIREMENTS = 5000
GIT = ["git", "-c", "user.name=Benchmark", "-c", "user.email=benchmark@example.org"]


def best(runs: list[Usage]) -> Usage:
    return Usage(min(run.seconds for run in runs), max(run.megabytes for run in runs))


def imported(file: Path, count: int, repeats: int) -> Usage:
    """Return the cost of importing into an empty project, having checked that all arrive."""
    root, runs = file.with_name("empty"), []
    for _ in range(repeats):
        shutil.rmtree(root, ignore_errors=True)
        root.mkdir()
        (root / "closeout.yaml").write_text(f"format: 1\nmissions:\n  {synthetic.MISSION}:\n")
        runs.append(run_process([*CLOSEOUT, "import", file], root))
    assert sum(path.read_bytes().count(b"- id:") for path in root.rglob("*.yaml")) == count
    return best(runs)


def measure(folder: Path, count: int, repeats: int) -> dict[str, Usage]:
    root = synthetic.write_closeout(synthetic.project(count), folder / "project")
    usage = {"check": run_process([*CLOSEOUT, "check"], root, repeats)}
    for suffix in ("xlsx", "reqif"):
        file = folder / f"requirements.{suffix}"
        run_process([*CLOSEOUT, "export", file, "--kind", "requirements"], root)
        usage[f"import {suffix}"] = imported(file, count, repeats)

    for command in (["init"], ["add", "-A"], ["commit", "-m", "Baseline"]):
        run_process([*GIT, *command], root)
    names = ["SYS00001", *(f"RENAMED{n}" for n in range(repeats))]
    renames = [[*CLOSEOUT, "rename", *names[n : n + 2]] for n in range(repeats)]
    usage["rename"] = best([run_process(command, root) for command in renames])

    edited = next(p for p in sorted(root.rglob("*.yaml")) if b"max: 5 W" in p.read_bytes())
    edited.write_bytes(edited.read_bytes().replace(b"5 W", b"6 W"))
    diff = [*CLOSEOUT, "diff", "HEAD", "--json"]
    usage["diff"] = run_process(diff, root, repeats)
    found = json.loads(subprocess.run(diff, cwd=root, capture_output=True, check=True).stdout)
    assert found["relaxed"] and len(found["renamed"]) == 1
    return usage


def main() -> None:
    compileall.compile_dir(Path(closeout.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        usage = measure(folder / "small", REQUIREMENTS, repeats=3)
        for name in ("import xlsx", "import reqif"):
            report(f"{name}, 5,000 requirements", usage[name].seconds, "s", at_most=5)
        for name in ("diff", "rename"):
            ratio = usage[name].seconds / usage["check"].seconds
            report(f"{name}: its time over check's", ratio, "x", at_most=3)

        convert = [peer("strictdoc"), "convert", "small/requirements.reqif", "strictdoc"]
        theirs = run_process(convert, folder, repeats=3)
        (document,) = (folder / "strictdoc").glob("*.sdoc")
        assert document.read_text(encoding="utf-8").count("\nUID: ") == REQUIREMENTS
        report("StrictDoc's import of the same ReqIF", theirs.seconds, "s")
        ratio = theirs.seconds / usage["import reqif"].seconds
        report("StrictDoc: its time over closeout's", ratio, "x", at_least=1)

        large = measure(folder / "large", 10 * REQUIREMENTS, repeats=1)
        for name in (name for name in large if name != "check"):
            ratio = large[name].seconds / usage[name].seconds
            report(f"{name}: its time at 50,000 over that at 5,000", ratio, "x", at_most=12)
            report(f"{name}: memory at 50,000", large[name].megabytes, "MB", at_most=2000)


if __name__ == "__main__":
    main()
