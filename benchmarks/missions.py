"""`verify` on all the example missions: cold, with compilation, and with nothing changed."""

import os
import shutil
import tempfile
from pathlib import Path

from harness import CLOSEOUT, report, run_process

from closeout.records.mission import SOURCE_FOLDERS

ROOT = Path(__file__).parents[1]


def copy_examples(folder):
    shutil.copy(ROOT / "closeout.yaml", folder)
    for name in SOURCE_FOLDERS:
        shutil.copytree(ROOT / name, folder / name)


def main():
    with tempfile.TemporaryDirectory() as project, tempfile.TemporaryDirectory() as machine_code:
        os.environ["NUMBA_CACHE_DIR"] = machine_code
        copy_examples(Path(project))
        cold = run_process([*CLOSEOUT, "verify"], Path(project))
        report("verify, all missions, cold with compilation", cold.seconds, "s", at_most=300)
        report("verify, all missions, cold, peak memory with the workers", cold.megabytes, "MB")
        cached = run_process([*CLOSEOUT, "verify"], Path(project), repeats=2)
        report("verify, all missions, nothing changed", cached.seconds, "s", at_most=10)


if __name__ == "__main__":
    main()
