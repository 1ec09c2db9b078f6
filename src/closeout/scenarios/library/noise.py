"""Steps for a sensor's noise."""

from __future__ import annotations

from closeout.records.errors import InputError
from closeout.records.units import Quantity, parse_unit
from closeout.scenarios.steps import Worksheet, when

_STEP = 'the Allan deviation of "{columns}" in "{log}" is taken'
# The same samples at another rate give the same curve, moved along its axis of time.
_POWERS_OF_RATE = {"random_walk": -0.5, "bias_instability": 0.0, "rate_random_walk": 0.5}


@when(_STEP, example='When the Allan deviation of "gx,gy,gz" in "rest.csv" is taken')
@when(
    _STEP + ' at "{rate}"',
    example='When the Allan deviation of "gx,gy,gz" in "rest.csv" is taken at "gyro_rate"',
)
def take_allan_deviation(sheet: Worksheet, columns: str, log: str, rate: str = "") -> None:
    """Fits noise terms to a log at rest, whose headers state units. Records the worst column's
    "random walk", "bias instability" and "rate random walk". One that does not show is recorded
    as the range from zero to its upper bound."""
    from closeout.studies.allan import TERMS, study_noise
    from closeout.studies.logs import read_showing_progress
    from closeout.studies.plots.allan import allan_figure

    samples = read_showing_progress(sheet.data_file(log), log)
    stated = sheet.evaluate(rate) if rate else None
    rate_hz = stated.to("Hz") if stated else None
    study = study_noise(samples, rate_hz=rate_hz, columns=columns)
    if misfits := [name for name, each in study.channels.items() if not each.follows_model]:
        raise InputError(
            f"the noise terms do not fit the curve of {', '.join(misfits)}, so are no evidence",
            "Look at it with `closeout allan --plot`, and remove the vibration or the drift.",
            samples.place,
        )
    for key in TERMS:
        name, (term, unit) = key.replace("_", " "), study.worst(key)
        by_rate = (stated.shares if stated else {}).items()
        slope = _POWERS_OF_RATE[key] * term.value * parse_unit(unit).scale / study.rate_hz
        value = Quantity(term.value, parse_unit(unit), {s: slope * share for s, share in by_rate})
        if term.uncertainty is None:
            sheet.record_range(name, 0.0, value, unit)
        else:
            sheet.record(name, value, uncertainty=term.uncertainty)
    sheet.method(
        "White noise, flicker noise and a random walk are fitted to the overlapping Allan variance "
        "at octaves of the sample time, each point weighted by its expected scatter."
    )
    for warning in study.warnings:
        sheet.assume(f"In {log}, {warning}")
    terms = study.tables()[-1]
    sheet.table(terms.title, terms.header, terms.rows)
    sheet.figure(f"Allan deviation of {log}", allan_figure(study))
