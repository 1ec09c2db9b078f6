"""Timing and reporting that every benchmark shares."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import psutil

CLOSEOUT = [sys.executable, "-m", "closeout"]


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """Return the shortest of several runs: the one least disturbed by other work."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def run_process(command: Sequence[object], cwd: Path, repeats: int = 1) -> Usage:
    """Return the best wall time of a whole process, and the peak memory of it and its children."""
    runs = [_run_once([str(word) for word in command], cwd) for _ in range(repeats)]
    return Usage(min(run.seconds for run in runs), max(run.megabytes for run in runs))


def _run_once(command: list[str], cwd: Path) -> Usage:
    peak_bytes, polls, family = 0, 0, []
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = psutil.Popen(command, cwd=cwd, stdout=output, stderr=subprocess.STDOUT)
        while process.poll() is None:
            try:
                # Listing children scans every process, so it is done seldom.
                family = family if polls % 40 else [process, *process.children(recursive=True)]
                peak_bytes = max(peak_bytes, sum(p.memory_info().rss for p in family))
                polls += 1
            except psutil.Error:
                polls = 0
            time.sleep(0.005)
        seconds = time.perf_counter() - start
        if process.returncode:
            output.seek(0)
            sys.exit(f"{command} failed:\n{output.read().decode(errors='replace')[-3000:]}")
    return Usage(seconds, peak_bytes / 1e6)


def peer(command: str) -> str:
    """Return the path of a peer's command. `nox -s bench` installs the peers."""
    folders = [os.environ.get("CLOSEOUT_PEERS"), str(Path(sys.executable).parent)]
    found = shutil.which(command, path=os.pathsep.join(filter(None, folders)))
    return found or sys.exit(f"{command} is not installed: run `nox -s bench`")


def real_data() -> Path | None:
    """Return the folder of real data, or None, saying so, where there is none."""
    folder = Path(os.environ.get("CLOSEOUT_TEST_DATA", ""))
    if folder.name and folder.is_dir():
        return folder.resolve()
    print("skipped: set CLOSEOUT_TEST_DATA for the figures on real data")
    return None


def report(
    name: str,
    value: float,
    unit: str = "",
    *,
    at_most: float | None = None,
    at_least: float | None = None,
) -> None:
    """Print one figure, and whether it meets its target if it has one."""
    line = f"{name:<68} {value:>10.4g} {unit:<6}"
    if at_most is not None:
        line += f" {'met' if value <= at_most else 'MISSED'} (at most {at_most:g})"
    if at_least is not None:
        line += f" {'met' if value >= at_least else 'MISSED'} (at least {at_least:g})"
    print(line.rstrip(), flush=True)
