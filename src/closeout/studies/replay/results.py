"""Running the filter over a log, and judging what comes of it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from closeout.analysis.estimation import REJECTED, RESTARTED, SKIPPED, USED, Estimate, replay
from closeout.studies.compiling import compiling_notice
from closeout.studies.progress import progress
from closeout.studies.replay.reading import SensorLog
from closeout.studies.replay.tuning import StatedNoise, Tuning

_OUTCOMES = {"used": USED, "rejected": REJECTED, "starts": RESTARTED, "skipped": SKIPPED}
_TOO_MANY_REJECTED = 0.05


@dataclass(frozen=True)
class Replay:
    """A log, the filter's settings for it, and the estimate at each of its rows."""

    log: SensorLog
    tuning: Tuning
    estimate: Estimate

    def counts(self) -> dict[str, dict[str, int]]:
        """Return, for each sensor, how many of its samples had each outcome."""
        return {
            sensor: {word: int(np.sum(outcomes == code)) for word, code in _OUTCOMES.items()}
            for sensor, outcomes in zip(self.log.sensors, self.estimate.outcomes.T, strict=True)
        }

    def warnings(self) -> Iterator[str]:
        """Yield a sentence for each reason to doubt the log or the estimate."""
        yield from self.log.warnings()
        yield from self.tuning.warnings
        for sensor, counts in self.counts().items():
            share = counts["rejected"] / max(len(self.log.time_s) - counts["skipped"], 1)
            if share > _TOO_MANY_REJECTED:
                yield (
                    f"{100 * share:.0f} % of the `{sensor}` samples were rejected as outliers. "
                    "Check that all sensors share one set of body axes, that the references share "
                    f"one frame, and that --{sensor}-noise covers the sensor's whole error."
                )
        if len(self.log.sensors) == 1:
            yield (
                f"only `{next(iter(self.log.sensors))}` was measured. The turn about one direction "
                "shows only as its reference moves, and the estimate may settle on a wrong one."
            )

    def summary(self) -> dict[str, Any]:
        """Return the settings, the counts and the last estimate, in SI, for JSON."""
        estimate = self.estimate
        return {
            "filter": self.tuning.settings.kind,
            "samples": len(self.log.time_s),
            "duration_s": float(np.ptp(self.log.time_s)),
            "noise": {
                name: {"value": str(noise.quantity), "origin": noise.origin}
                for name, noise in self.tuning.noise.items()
            },
            "sensors": self.counts(),
            "final": {
                "attitude": estimate.attitude[-1].tolist(),
                "attitude_sd_rad": estimate.attitude_sd_rad[-1].tolist(),
                "bias_rad_s": estimate.bias_rad_s[-1].tolist(),
                "bias_sd_rad_s": estimate.bias_sd_rad_s[-1].tolist(),
            },
            "warnings": list(self.warnings()),
        }


def replay_log(
    log: SensorLog, kind: Literal["mekf", "ukf"] = "mekf", noise: StatedNoise | None = None
) -> Replay:
    """Run a filter over a log."""
    tuning = Tuning(log, kind, noise or StatedNoise())
    with compiling_notice(), progress("filtering samples", len(log.time_s)) as advance:
        estimate = replay(
            tuning.settings, log.time_s, log.gyro_rad_s, tuning.sensors, advance=advance
        )
    return Replay(log, tuning, estimate)
