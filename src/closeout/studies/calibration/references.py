"""Fits one log against its reference: a constant, a column, or the Earth's field along an orbit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.calibration import Fit, RateTableFit, fit_magnitude, fit_rate_table
from closeout.analysis.calibration.model import lengths, rows_of
from closeout.records.errors import InputError
from closeout.records.tables.log import Column, Log
from closeout.records.tle import nearest_element_set, read_element_sets
from closeout.records.units import Quantity, Unit, parse_unit
from closeout.studies.calibration import channels
from closeout.studies.calibration.request import Request, Source

_DAY_S = 86_400.0
_STALE_DAYS = 3
_TOO_OLD_DAYS = 30
_FIELD_STEP_S = 2.0


@dataclass(frozen=True)
class Fitted:
    """A fit, with the rows and units behind it. `clock` is in seconds, or in rows without times."""

    fit: Fit
    log: Log
    columns: Sequence[Column]
    reading_unit: Unit
    output_unit: Unit
    against: str
    reference_log: Log | None = None
    clock: RateTableFit | None = None
    clock_unit: str = "s"
    warnings: list[str] = field(default_factory=list)


def fit_log(log: Log, request: Request, temperature: Column | None = None) -> Fitted:
    """Fit the gain and bias that `request` asks for to one log."""
    time = channels.time_column(log, request.time)
    own = request.reference_columns and not request.reference_log
    compared = log.named(request.reference_columns or "") if own else []
    hint = "m" if request.tle else ""
    columns = channels.sensor_columns(log, request.columns, [time, temperature, *compared], hint)
    if request.tle:
        fitted = _along_orbit(log, columns, request, request.tle)
    elif request.reference_columns:
        fitted = _against_columns(log, columns, request, request.reference_columns)
    else:
        log = channels.in_logged_order(log, time).complete(columns)
        readings, unit = channels.read_in_one_unit(log, columns, request.unit)
        reference = request.reference or Quantity(1.0)
        fit = fit_magnitude(
            readings,
            reference.magnitude,
            model=request.model or "full",
            samples=request.samples or "auto",
        )
        against = str(reference) if request.reference else "a unit sphere"
        fitted = Fitted(fit, log, columns, unit, reference.unit, against)
    return in_reference_unit(_with_reference_uncertainty(fitted, request))


def in_reference_unit(fitted: Fitted) -> Fitted:
    """Compare raw readings with the reference in its unit, and doubt a gain far from that ratio."""
    raw, output, fit = fitted.reading_unit, fitted.output_unit, fitted.fit
    if not (any(raw.dimension) and any(output.dimension)):
        return fitted
    raw.require_dimension(output)
    ratio = raw.scale / output.scale
    gain = float(np.trace(fit.calibration.gain)) / 3 / ratio
    doubt = (
        f"the readings need a gain of {gain:.3g} to match the reference. Are they really in {raw}?"
    )
    return replace(
        fitted,
        fit=replace(fit, before=(fit.before + fit.reference) * ratio - fit.reference),
        warnings=[*fitted.warnings, *([] if 0.5 < gain < 2 else [doubt])],
    )


def _with_reference_uncertainty(fitted: Fitted, request: Request) -> Fitted:
    """An error in the reference's scale goes whole into the gain, and no residual shows it."""
    shares = [request.reference_uncertainty.to("")] if request.reference_uncertainty else []
    if reference := request.reference:
        shares.append(reference.uncertainty(reference.unit) / reference.magnitude)
    calibration = fitted.fit.calibration
    gains = np.concatenate([calibration.parameters[:6], np.zeros(3)])
    covariance = calibration.covariance + np.sum(np.square(shares)) * np.outer(gains, gains)
    widened = replace(fitted.fit, calibration=replace(calibration, covariance=covariance))
    return replace(fitted, fit=widened)


def _against_columns(log: Log, columns: Sequence[Column], request: Request, names: str) -> Fitted:
    other = request.reference_log.read() if request.reference_log else None
    if other is None:
        time = channels.time_column(log, request.time)
        log = log.in_time_order(time) if time else log
        times, clock_unit = _clock_of(log, time)
        values, output = _reference_values(log, names)
        reference_times, values = (rows_of(each, np.isfinite(values)) for each in (times, values))
        times = rows_of(times, np.isfinite(log.values(columns).sum(axis=1)))
        log = log.complete(columns)
    else:
        purpose, clock_unit = "a reference in a log of its own", "s"
        time = channels.required_time(log, request.time, purpose)
        its_time = (request.time and other.find(request.time)) or channels.required_time(
            other, None, purpose
        )
        log = log.in_time_order(time).complete(columns)
        other = other.in_time_order(its_time).complete(other.named(names))
        times, reference_times = log.seconds(time), other.seconds(its_time)
        values, output = _reference_values(other, names)
    if request.clock_offset and request.clock_offset.magnitude and clock_unit != "s":
        raise InputError(
            "a clock offset needs distinct times", "Name their column with --time.", log.place
        )

    readings, unit = channels.read_in_one_unit(log, columns, request.unit)
    offset_s = request.clock_offset.to("s") if request.clock_offset else None
    clock = fit_rate_table(
        times,
        readings,
        reference_times,
        values,
        model=request.model or "full",
        clock_offset_s=offset_s,
    )
    log = log.without(~clock.covered, "at a time that the reference does not span")
    against = (
        f"{names} in {request.reference_log.path.name}"
        if request.reference_log
        else f"the column {names}"
    )
    return Fitted(clock.fit, log, columns, unit, output, against, other, clock, clock_unit)


def _clock_of(log: Log, time: Column | None) -> tuple[Array, str]:
    """Return each row's time, or its number where a coarse clock gives many rows the same."""
    if time and np.mean(np.diff(seconds := log.seconds(time)) == 0) <= 0.01:
        return seconds, "s"
    rows = np.arange(len(log), dtype=float)
    return (rows / log.rate_hz, "s") if log.rate_hz else (rows, "rows")


def _reference_values(log: Log, names: str) -> tuple[Array, Unit]:
    columns = log.named(names)
    if len(columns) not in (1, 3):
        raise InputError(
            "the reference is one column, or the three of a vector", log.listing(), log.place
        )
    values, unit = channels.read_in_one_unit(log, columns, None)
    return values[:, 0] if len(columns) == 1 else lengths(values), unit


def _along_orbit(log: Log, columns: Sequence[Column], request: Request, tle: Source) -> Fitted:
    time = channels.required_time(log, request.time, "the field along an orbit")
    log = log.in_time_order(time).complete(columns)
    readings, unit = channels.read_in_one_unit(log, columns, request.unit)
    output = unit if any(unit.dimension) else parse_unit("nT")
    output.require_dimension(parse_unit("T"))
    field_t, warnings = _field_strength(log.unix_seconds(time), tle, request.satellite)
    if not unit.text:
        warnings.append("the log states no unit, so it is taken as counts. --unit gives one")
    fit = fit_magnitude(readings, field_t / output.scale, model=request.model or "full")
    against = f"IGRF-14 along the orbit in {tle.path.name}"
    return Fitted(fit, log, columns, unit, output, against, warnings=warnings)


def _field_strength(utc_s: Array, tle: Source, satellite: str | None) -> tuple[Array, list[str]]:
    """Return the field in tesla. Each day of the log takes the element set nearest to it."""
    # The field's model is compiled, and no other calibration should wait for numba.
    from closeout.analysis.environment import TleOrbit, iso_utc, magnetic_field

    sets = read_element_sets(tle.path, name=tle.name)
    field_t, oldest_days = np.empty(len(utc_s)), 0.0
    new_days = np.flatnonzero(np.diff((utc_s - utc_s[0]) // _DAY_S)) + 1
    for rows in np.split(np.arange(len(utc_s)), new_days):
        middle = float(np.clip(np.median(utc_s[rows]), 0, 2**33))
        elements = nearest_element_set(sets, datetime.fromtimestamp(middle, UTC), satellite)
        age_days = abs(elements.epoch.timestamp() - middle) / _DAY_S
        if age_days > _TOO_OLD_DAYS:
            raise InputError(
                f"the nearest element set is {age_days:,.0f} days from {iso_utc(middle)}",
                "Give one from the same days, or remove rows whose time is wrong.",
                elements.place,
            )
        oldest_days = max(oldest_days, age_days)
        # The strength changes over minutes, so a fast log needs it at only some of its times.
        knots = utc_s[rows][np.diff(utc_s[rows] // _FIELD_STEP_S, prepend=-1) > 0]
        ends = utc_s[rows][np.diff(utc_s[rows], append=np.inf) > _FIELD_STEP_S]
        knots = np.union1d(knots, ends)
        positions = TleOrbit(*elements.lines()).states(knots)[0]
        field_t[rows] = np.interp(utc_s[rows], knots, lengths(magnetic_field(knots, positions)))
    stale = f"the nearest element set is {oldest_days:.0f} days from the samples. Use a closer one"
    return field_t, [stale] if oldest_days > _STALE_DAYS else []
