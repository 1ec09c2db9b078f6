"""Figures that do not fit the limit that they name."""

from __future__ import annotations

from collections.abc import Iterator

from closeout.records.departures import Departure
from closeout.records.errors import Finding, InputError
from closeout.records.limits import Limit
from closeout.records.mission import Mission
from closeout.records.plan import Measurement
from closeout.trace.graph import TraceGraph, find_limit
from closeout.trace.limit_text import MISMATCH


def measured_values(graph: TraceGraph) -> Iterator[Finding]:
    for entry in graph.mission.tests.values():
        # With a link missing, the limit may be there, and the link has its own finding.
        if not entry.measured or any(k not in graph.mission.requirements for k in entry.verifies):
            continue
        linked = graph.verified_by(entry)
        for name, measurement in entry.measured.items():
            try:
                requirement, limit = find_limit(name, linked)
                _require_fit(measurement, requirement.limits[limit])
            except InputError as error:
                code = "unknown-reference" if "is not a limit" in error.message else "invalid"
                message = f"{entry.id} (measured.{name}): {error.message}"
                place = entry.place_of("measured", name)
                yield Finding(code, place, message, error.remedy, entry.id)


def _require_fit(measurement: Measurement, limit: Limit) -> None:
    for end in measurement.ends:
        limit.require_comparable(end)
    if measurement.value is None:
        for bound in limit.bounds:
            key = "min" if bound.end == "low" else "max"
            if getattr(measurement, key) is None:
                raise InputError(f"the limit is {limit}, but the range has no `{key}`", "Add it.")


def departure_limits(graph: TraceGraph) -> Iterator[Finding]:
    for departure in graph.mission.departures:
        if departure.requirement in graph.mission.requirements:
            yield from _departure_faults(graph.mission, departure)


def _departure_faults(mission: Mission, departure: Departure) -> Iterator[Finding]:
    requirement, key = mission.requirements[departure.requirement], departure.id
    entry = mission.tests.get(departure.test or "")
    if entry and requirement.id not in entry.verifies:
        message = f"{key} names {entry.id}, which does not verify {requirement.id}"
        yield Finding("invalid", departure.place_of("test"), message, "Correct one ID.", key)
    if departure.limit and departure.up_to:
        code, field = "unknown-reference", "limit"
        try:
            _, name = find_limit(departure.limit, [requirement])
            code, field = "invalid", "up_to"
            requirement.limits[name].require_comparable(departure.up_to)
        except InputError as error:
            message = f"{key} ({field}): {error.message}"
            yield Finding(code, departure.place_of(field), message, error.remedy, key)


def limits_against_text(graph: TraceGraph) -> Iterator[Finding]:
    for key, mismatches in graph.mismatches.items():
        requirement = graph.mission.requirements[key]
        for name, stated in mismatches:
            figures = ", ".join(list(dict.fromkeys(map(str, stated)))[:6])
            yield Finding(
                MISMATCH,
                requirement.place_of("limits", name),
                f"{requirement.id} limits `{name}` to {requirement.limits[name]}, but its text "
                f"states {figures}",
                "Make them agree: until then it cannot be compliant. If both are right, add "
                f"`silence: {{{MISMATCH}: the reason}}`.",
                requirement.id,
            )
