import os
import threading
import time
from dataclasses import dataclass
from pathlib import Path

from closeout.analysis.dispersions import Normal, Uniform
from closeout.analysis.errors import AnalysisError
from closeout.studies.campaign import Campaign


@dataclass(frozen=True)
class Spring:
    """A noisy model that says who flew it. Its `fatal_run` ends the first worker to try it."""

    gain: float = 1.0
    pause_s: float = 0.0
    diverges_above: float = float("inf")
    fatal_run: int = -1
    marker: Path | None = None
    home_process: int = 0

    def __call__(self, run):
        time.sleep(self.pause_s)
        away = os.getpid() != self.home_process
        if away and 0 <= self.fatal_run <= run.number and not self.marker.exists():
            self.marker.touch()
            os._exit(1)
        if run.draws["stiffness"] > self.diverges_above:
            raise AnalysisError("the state is not finite")
        force = self.gain * run.draws["stiffness"] * run.draws["offset"]
        noisy = force + run.generator().normal(size=3)
        return {"force": noisy, "process": os.getpid(), "thread": threading.get_native_id()}


def campaign(*, seed=0, releases_gil=False, **model):
    dispersions = {"stiffness": Uniform(1, 2), "offset": Normal([0.0, 1, 2], 0.1)}
    return Campaign("spring", Spring(**model), dispersions, seed, releases_gil=releases_gil)
