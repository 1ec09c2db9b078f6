"""From a sensor's log to its calibration, for `closeout calibrate` and for scenarios alike."""

from closeout.studies.calibration.outcome import Outcome
from closeout.studies.calibration.request import Request, Source
from closeout.studies.calibration.running import calibrate, request_for

__all__ = ["Outcome", "Request", "Source", "calibrate", "request_for"]
