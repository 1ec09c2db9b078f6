"""An alignment's surveys, from its readings, its cones and its stated directions."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from closeout.analysis.alignment import (
    Cone,
    ConeSurvey,
    Instruments,
    Prism,
    StatedDirection,
    Survey,
    reduce_setups,
)
from closeout.analysis.alignment.theodolite import check_setup
from closeout.analysis.arrays import Vector
from closeout.analysis.mounting import FrameRotation
from closeout.records.angles import AngleUnit
from closeout.records.errors import InputError, Place
from closeout.records.field_book import Reading, read_field_book, readings_in
from closeout.records.models.alignments import Alignment, Theodolites
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger
from closeout.studies.optics.hardware import load_direction, load_mounting, si_or
from closeout.studies.optics.setups import face_normal, sort_into_setups


class Sight(NamedTuple):
    """One surface in one survey."""

    survey: str
    surface: str

    def __str__(self) -> str:
        return f"{self.surface} ({self.survey})" if self.survey else self.surface


@dataclass
class Surveys:
    """What was measured, earliest first."""

    prism: Prism
    near: Vector
    found: dict[Sight, Survey] = field(default_factory=dict)
    places: dict[Sight, Place] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def add(self, sight: Sight, survey: Survey, place: Place) -> None:
        if sight in self.found:
            raise InputError(
                f"{sight} is under `surveys`, and in the readings too",
                "Remove one, or give its survey another name.",
                place,
            )
        self.found[sight], self.places[sight] = survey, place

    def add_readings(self, readings: list[Reading], instruments: Instruments) -> None:
        setups = sort_into_setups(readings)
        for each in setups:
            with blamed_on("theodolite readings", each.place):
                check_setup(each.setup, instruments)
        cones, warnings = reduce_setups([each.setup for each in setups], instruments)
        self.warnings += warnings
        by_sight: dict[Sight, list[Cone]] = defaultdict(list)
        places: dict[Sight, Place] = {}
        for each, cone in zip(setups, cones, strict=True):
            by_sight[Sight(each.survey, each.surface)].append(cone)
            places.setdefault(Sight(each.survey, each.surface), each.place)
        for sight, its_cones in by_sight.items():
            self.add(sight, ConeSurvey(its_cones, self.prism, self.near), places[sight])


def load_surveys(ledger: Ledger, record: Alignment, near: Vector) -> Surveys:
    surveys = Surveys(_prism(ledger, record), near)
    for name, normals in record.surveys.items():
        for surface, normal in normals.items():
            sight, place = Sight(name, surface), record.place_of("surveys", name, surface)
            if normal.direction:
                with blamed_on(str(sight), place):
                    vector = load_direction(ledger, normal.direction)
                # A vector's own uncertainty, for each component, is one in radians about each axis.
                own = float(ledger.uncertainty_si(normal.direction).max())
                uncertainty = si_or(ledger, normal.uncertainty, own)
                surveys.add(sight, StatedDirection(vector, uncertainty), place)
            else:
                cones = [
                    Cone(face_normal(face), ledger.si(angle), float(ledger.uncertainty_si(angle)))
                    for face, angle in normal.cones.items()
                ]
                surveys.add(sight, ConeSurvey(cones, surveys.prism, near), place)
    if record.theodolites and record.readings:
        readings = _readings(ledger, record, record.theodolites)
        surveys.add_readings(readings, _instruments(ledger, record.theodolites))
    return surveys


def _prism(ledger: Ledger, record: Alignment) -> Prism:
    matrix = ledger.array(record.prism_to_tracker) if record.prism_to_tracker else np.eye(3)
    with blamed_on("prism", record.place_of("prism_to_tracker")):
        to_tracker = FrameRotation.from_matrix("prism", "tracker", matrix)
    to_body = load_mounting(ledger, record.tracker_mounting, "tracker")
    normals = (normal for survey in record.surveys.values() for normal in survey.values())
    if not (record.tracker_mounting or record.camera or any(each.direction for each in normals)):
        # Nothing ties these results to the body, so they are not said to be in its frame.
        to_body = replace(to_body, target="tracker" if record.prism_to_tracker else "prism")
    # The uncertainty of a rotation matrix's elements is one in radians about each axis.
    own = ledger.uncertainty_si(record.prism_to_tracker).max() if record.prism_to_tracker else 0.0
    return Prism(to_tracker, to_body, si_or(ledger, record.prism_uncertainty, float(own)))


def _instruments(ledger: Ledger, stated: Theodolites) -> Instruments:
    return Instruments(
        ledger.si(stated.reading_uncertainty),
        ledger.si(stated.levelling_uncertainty),
        si_or(ledger, stated.face_tolerance, Instruments.face_tolerance_rad),
        si_or(ledger, stated.levelling_tolerance, Instruments.levelling_tolerance_rad),
    )


def _readings(ledger: Ledger, record: Alignment, theodolites: Theodolites) -> list[Reading]:
    if isinstance(record.readings, str):
        path = ledger.data_file(record.readings, beside=record.place.file)
        name = path.relative_to(ledger.mission.root).as_posix()
        return read_field_book(path, theodolites.angle_unit, name=name)
    units = defaultdict[str, AngleUnit](lambda: theodolites.angle_unit)
    return [
        reading
        for index, row in enumerate(record.readings or ())
        for reading in readings_in(row.model_dump(), units, record.place_of("readings", index))
    ]
