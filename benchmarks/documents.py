"""How long `closeout report` takes to write the compliance matrix, as a whole process."""

import tempfile
from pathlib import Path

import synthetic
from harness import CLOSEOUT, report, run_process

TARGETS_S = {"pdf": 2, "docx": 3, "xlsx": 3, "html": 3, "md": 3}


def verified_project(root: Path, rows: int) -> Path:
    synthetic.write_closeout(synthetic.project(rows), root)
    run_process([*CLOSEOUT, "verify"], root)
    return root


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (verified_project(Path(folder, str(n)), n) for n in (500, 5000))
        for format, target_s in TARGETS_S.items():
            command = [*CLOSEOUT, "report", "--doc", "compliance-matrix", "--format", format]
            few, many = run_process(command, small, repeats=3), run_process(command, large)
            report(f"matrix as {format}, 500 rows", few.seconds, "s", at_most=target_s)
            ratio = many.seconds / few.seconds
            report(f"matrix as {format}, 5,000 rows over 500", ratio, "times", at_most=12)
            report(f"matrix as {format}, 5,000 rows, memory", many.megabytes, "MB")


if __name__ == "__main__":
    main()
