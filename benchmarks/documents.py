"""How long `closeout report` takes to write the compliance matrix, as a whole process."""

import random
import tempfile
from pathlib import Path

from harness import CLOSEOUT, report, run_process

PHRASE = "keep each attitude sensor within range during eclipse and report faults to ground"
TARGETS_S = {"pdf": 2, "docx": 3, "xlsx": 3, "html": 3, "md": 3}


def write_project(root: Path, rows: int) -> None:
    """Every requirement has 25 words and a limit, and every second one a measured value."""
    words = random.Random(1).choices
    requirements = (
        f"  - {{id: R-{n:05}, title: Unit {n}, verification: [test],"
        " limits: {power: {max: 5 W}},"
        f" text: The unit shall {' '.join(words(PHRASE.split(), k=19))} on 5 W.}}\n"
        for n in range(rows)
    )
    tests = (
        f"  - {{id: T-{n:05}, verifies: [R-{n:05}], status: done, result: passed,"
        f" measured: {{power: 4.{n} W}}}}\n"
        for n in range(0, rows, 2)
    )
    for name, text in {
        "closeout.yaml": "format: 1\nmissions: {demo: {title: Synthetic}}\n",
        "requirements/demo/all.yaml": "requirements:\n" + "".join(requirements),
        "verification/demo/plan.yaml": "tests:\n" + "".join(tests),
    }.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
    run_process([*CLOSEOUT, "verify"], root)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small"), Path(folder, "large")
        write_project(small, 500)
        write_project(large, 5000)
        for format, target_s in TARGETS_S.items():
            command = [*CLOSEOUT, "report", "--doc", "compliance-matrix", "--format", format]
            few, many = run_process(command, small, repeats=3), run_process(command, large)
            report(f"matrix as {format}, 500 rows", few.seconds, "s", at_most=target_s)
            ratio = many.seconds / few.seconds
            report(f"matrix as {format}, 5,000 rows over 500", ratio, "times", at_most=12)
            report(f"matrix as {format}, 5,000 rows, memory", many.megabytes, "MB")


if __name__ == "__main__":
    main()
