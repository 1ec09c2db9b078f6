"""What `closeout align` was given: an alignment's record, a table of readings, or an image."""

from __future__ import annotations

from pathlib import Path

from closeout.analysis.alignment import Instruments
from closeout.analysis.mounting import ARCSEC
from closeout.records.angles import AngleUnit
from closeout.records.errors import InputError
from closeout.records.images import IMAGE_SUFFIXES
from closeout.records.loading import YAML_SUFFIXES
from closeout.studies.optics.alignment import (
    AlignmentStudy,
    SpotImage,
    study_alignment,
    study_field_book,
    study_image,
)
from closeout.workflows.sources import open_record

_TYPICAL_RAD = 10 * ARCSEC


def align(
    source: str | None,
    mission: str | None,
    name: str | None,
    angle_unit: AngleUnit | None,
    reading_rad: float | None,
    levelling_rad: float | None,
    side: str | None,
    saturation: float | None,
) -> AlignmentStudy | SpotImage:
    path = Path(source or "")
    suffix = path.suffix.lower()
    is_image = suffix in IMAGE_SUFFIXES
    is_file = path.is_file() or suffix in (".csv", ".tsv", ".txt", ".xlsx")
    is_table = is_file and not is_image and suffix not in YAML_SUFFIXES
    if not is_table and {angle_unit, reading_rad, levelling_rad, side} != {None}:
        raise InputError(
            "--angle-unit, --side and the uncertainties are options for a table of readings",
            "A record states them under `theodolites` and `expected_direction`.",
        )
    if not is_image and saturation is not None:
        raise InputError("--saturation is for an image", "A record states it under `camera`.")
    if is_image:
        return study_image(path, saturation)
    if not is_table:
        return study_alignment(*open_record("alignments", source, mission, name))
    reading, levelling = (
        _TYPICAL_RAD if rad is None else rad for rad in (reading_rad, levelling_rad)
    )
    study = study_field_book(
        path, angle_unit or "deg", Instruments(reading, levelling), side or "+z"
    )
    if None in (reading_rad, levelling_rad):
        study.warnings.append(
            "10″ is assumed where --reading-uncertainty or --levelling-uncertainty is not given"
        )
    return study
