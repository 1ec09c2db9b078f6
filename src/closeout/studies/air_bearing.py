"""An air-bearing trial, reduced and scaled to an orbit."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from closeout.analysis.air_bearing import added_braking, rate_removed, time_to_remove
from closeout.analysis.arrays import Array
from closeout.analysis.environment import Orbit, magnetic_field
from closeout.records.errors import InputError
from closeout.records.models.bearing_trials import BearingTrial
from closeout.records.units import Quantity, parse_unit
from closeout.records.units.quantity import derived
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger
from closeout.studies.logs import read_showing_progress
from closeout.studies.orbits import load_orbit, start_utc_s
from closeout.studies.stated_units import stated_si
from closeout.studies.variations import vary

__all__ = ["MAX_ORBITS", "ScaledTrial", "scale_trial", "trial_braking"]

MAX_ORBITS = 256

# Even a transfer orbit's pass of perigee then holds tens of samples.
_STEP_S = 20.0
_MOST_SAMPLES = 2**19


@dataclass(frozen=True)
class ScaledTrial:
    """The rate along an orbit, if the coils brake there as they did on the bearing."""

    orbits: Array
    field_t: Array
    rate_rad_s: Array
    orbits_needed: Quantity
    time_needed: Quantity
    removed_per_orbit: Quantity
    trial_time: Quantity
    """The time that it would take at the trial's own field and duty."""
    notes: list[str]


class _Flown(NamedTuple):
    time_s: Array
    field_t: Array
    removed_rad_s: Array
    period_s: float
    needed_s: float

    @property
    def removed_per_orbit_rad_s(self) -> float:
        return float(self.removed_rad_s[-1] * self.period_s / self.time_s[-1])


def trial_braking(ledger: Ledger, name: str) -> tuple[Quantity, list[str]]:
    """Return the deceleration that the coils added, and notes on any rows left out of the logs."""
    trial: BearingTrial = ledger.model("bearing_trials", name)
    if trial.deceleration:
        return ledger.parameter(trial.deceleration), []
    assert trial.driven_log and trial.free_log and trial.column
    spins, notes = [], []
    with blamed_on(f"the trial `{name}`", trial.place):
        for file in (trial.driven_log, trial.free_log):
            log = read_showing_progress(ledger.data_file(file, beside=trial.place.file), file)
            if (clock := log.time_column()) is None:
                raise InputError("the log has no column of times", "Name it `time`.", log.place)
            log = log.in_time_order(clock).complete([trial.column])
            spins += [log.seconds(clock), stated_si(log, [trial.column], "deg/s")[:, 0]]
            notes += [f"{file}: {note}." for note in log.notes()]
        braking = added_braking(*spins)
    shares: dict[Hashable, float] = {("bearing_trials", name): braking.uncertainty}
    return Quantity(braking.value, parse_unit("rad/s^2"), shares), notes


def scale_trial(
    ledger: Ledger, name: str, orbit_name: str, duty: Quantity, start: Quantity, end: Quantity
) -> ScaledTrial:
    """Follow the rate from `start` to `end`, beginning at the orbit's epoch."""
    trial: BearingTrial = ledger.model("bearing_trials", name)
    braking, notes = trial_braking(ledger, name)
    field, trial_duty = ledger.parameter(trial.field), ledger.parameter(trial.duty)
    if not start.to("rad/s") > end.to("rad/s") >= 0:
        raise InputError(f"a spin cannot slow from {start} to {end}", "Give the faster rate first.")
    change, scaling = start - end, (duty.to(""), braking.si, field.si, trial_duty.si)

    strength = braking * duty / (field * trial_duty) if min(scaling) > 0 else Quantity(1.0)
    effort = change / strength
    doubt = math.hypot(*effort.shares.values())
    # The time jumps from one perigee to the next, which a slope would not show.
    worst = change.si * (1 + 2 * doubt / effort.si)

    def fly(reader: Ledger) -> _Flown:
        orbit, epoch_s = load_orbit(reader, orbit_name), start_utc_s(reader, orbit_name)
        for orbits in (4, 32, MAX_ORBITS):
            time_s, field_t = _along(orbit, epoch_s, orbits)
            removed = rate_removed(time_s, field_t, *scaling)
            if removed[-1] >= worst:
                needed_s = time_to_remove(change.si, time_s, removed)
                return _Flown(time_s, field_t, removed, orbit.period_s, needed_s)
        raise InputError(f"it does not slow the spin to {end} in {MAX_ORBITS} orbits")

    with blamed_on(f"the trial `{name}`", trial.place):
        varied = vary(ledger, fly)
    time_s, field_t, removed, period_s, needed_s = varied.nominal
    delay_s = (time_to_remove(worst, time_s, removed) - needed_s) / 2
    by_orbit = varied.quantity(lambda flown: flown.needed_s, "s")
    needed = derived(needed_s, by_orbit.unit, (by_orbit, 1.0), (effort, delay_s / (doubt or 1)))
    per_orbit = varied.quantity(lambda flown: flown.removed_per_orbit_rad_s, "rad/s")
    shown = time_s <= needed_s + period_s / 2
    return ScaledTrial(
        time_s[shown] / period_s,
        field_t[shown],
        np.maximum(start.si - removed[shown], end.si),
        needed / varied.quantity(lambda flown: flown.period_s, "s"),
        needed,
        derived(
            per_orbit.si, per_orbit.unit, (per_orbit, 1.0), (strength, per_orbit.si / strength.si)
        ),
        change / braking,
        notes,
    )


def _along(orbit: Orbit, epoch_s: float, orbits: int) -> tuple[Array, Array]:
    """Return times from the epoch, and the field's strength at each."""
    span_s = orbits * orbit.period_s
    time_s = np.linspace(0, span_s, min(math.ceil(span_s / _STEP_S), _MOST_SAMPLES))
    position, _ = orbit.states(epoch_s + time_s)
    return time_s, np.linalg.norm(magnetic_field(epoch_s + time_s, position), axis=1)
