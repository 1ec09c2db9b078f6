"""Runs the kind of fit that a request names, and makes a request of a mission's record."""

from __future__ import annotations

from closeout.analysis.errors import AnalysisError
from closeout.records.errors import InputError, Place
from closeout.records.models.calibrations import Calibration
from closeout.records.parameters import Input
from closeout.records.units import Quantity
from closeout.studies.calibration.alignment import calibrate_alignment
from closeout.studies.calibration.gain import calibrate_centripetal, calibrate_gain
from closeout.studies.calibration.outcome import Outcome
from closeout.studies.calibration.request import Request, Source
from closeout.studies.calibration.shift import calibrate_shift
from closeout.studies.calibration.sun_scan import calibrate_sun_scan
from closeout.studies.calibration.thermal import calibrate_over_temperature
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger
from closeout.studies.progress import working

_FITS = {
    "gain": calibrate_gain,
    "shift": calibrate_shift,
    "alignment": calibrate_alignment,
    "centripetal": calibrate_centripetal,
    "sun-scan": calibrate_sun_scan,
}


def calibrate(request: Request) -> Outcome:
    """Return the fit, or raise `InputError` saying what the log lacks."""
    thermal = request.temperature or request.temperatures
    try:
        with working("Calibrating"):
            outcome = (calibrate_over_temperature if thermal else _FITS[request.fit])(request)
    except AnalysisError as error:
        cause, _, remedy = str(error).partition(". ")
        raise InputError(cause, remedy and f"{remedy}.", Place(request.logs[0].name)) from None
    outcome.facts = {"fit": request.fit, **outcome.facts}
    return outcome


def request_for(ledger: Ledger, name: str) -> Request:
    """Return the request that a record under `calibrations` makes, reading all that it names."""
    record = ledger.model("calibrations", name)
    assert isinstance(record, Calibration)

    def source(file: str) -> Source:
        return Source(
            ledger.data_file(file, beside=record.place.file),
            ledger.mission.data[file].path if file in ledger.mission.data else file,
        )

    def value(given: Input | None) -> Quantity | None:
        return ledger.parameter(given) if given else None

    lever_arm = None
    if record.lever_arm:
        parts = zip(
            ledger.array(record.lever_arm), ledger.uncertainty_si(record.lever_arm), strict=True
        )
        lever_arm = tuple(Quantity.of(metres, "m", doubt) for metres, doubt in parts)
    with blamed_on(f"in the calibration `{name}`", record.place):
        return Request(
            tuple(map(source, record.log)),
            record.fit,
            columns=",".join(record.columns) or None,
            unit=record.unit,
            time=record.time,
            reference=value(record.reference),
            reference_columns=",".join(record.reference_columns) or None,
            reference_log=source(record.reference_log) if record.reference_log else None,
            reference_uncertainty=value(record.reference_uncertainty),
            clock_offset=value(record.clock_offset),
            tle=source(record.tle) if record.tle else None,
            satellite=record.satellite,
            model=record.model,
            samples=record.samples,
            temperature=record.temperature,
            temperatures=tuple(map(ledger.parameter, record.temperatures)) or None,
            lever_arm=lever_arm,
            step=value(record.step),
            threshold=record.threshold,
            full_scale=record.full_scale,
            stages=record.stages,
            half_angle=value(record.half_angle),
        )
