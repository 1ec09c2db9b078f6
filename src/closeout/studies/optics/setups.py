"""Sorts readings into setups: who looked at the prism, at the surface, and at each other."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from closeout.analysis.alignment import Setup, Sighting
from closeout.analysis.arrays import Vector
from closeout.records.errors import InputError, Place
from closeout.records.field_book import Reading
from closeout.records.models.alignments import prism_face

MAX_SETUPS = 100

_A_SETUP = (
    "In a setup, one theodolite sights a prism face, such as `prism +x`, the other sights a "
    "surface, and each sights the other by its name."
)


@dataclass(frozen=True)
class PlacedSetup:
    survey: str
    surface: str
    face: str
    setup: Setup
    place: Place


def face_normal(face: str) -> Vector:
    """Return the outward normal of a face such as `-x`."""
    return np.asarray(np.eye(3)["xyz".index(face[1])] * (-1 if face[0] == "-" else 1))


def sort_into_setups(readings: Sequence[Reading]) -> list[PlacedSetup]:
    """Return a setup for each surface that was sighted. Names match in any letter case."""
    spellings: dict[str, str] = {}

    def spelt(name: str) -> str:
        return spellings.setdefault(name.casefold(), name)

    groups: dict[tuple[str, str], dict[tuple[str, str], list[Reading]]] = {}
    for each in readings:
        sightings = groups.setdefault((spelt(each.survey), spelt(each.setup)), defaultdict(list))
        sightings[spelt(each.theodolite), prism_face(each.target) or spelt(each.target)] += [each]
    setups = [setup for names, group in groups.items() for setup in _setups(*names, group)]
    if len(setups) > MAX_SETUPS:
        raise InputError(f"there are over {MAX_SETUPS} setups", "Split them.", setups[-1].place)
    return setups


def _setups(
    survey: str, name: str, group: dict[tuple[str, str], list[Reading]]
) -> Iterator[PlacedSetup]:
    label = ", ".join(filter(None, (survey, f"setup {name}")))
    place = next(iter(group.values()))[0].place

    def refuse(fault: str) -> InputError:
        return InputError(f"{label} {fault}", _A_SETUP, place)

    theodolites = list(dict.fromkeys(theodolite for theodolite, _ in group))
    if len(theodolites) != 2:
        raise refuse(f"needs two theodolites, and has {', '.join(theodolites)}")
    on_faces = [(theodolite, target) for theodolite, target in group if prism_face(target)]
    if len(on_faces) != 1:
        raise refuse(f"sights {len(on_faces)} prism faces")
    first, face = on_faces[0]
    (second,) = set(theodolites) - {first}
    for pair in ((first, second), (second, first)):
        if pair not in group:
            raise refuse(f"has no reading of {pair[0]} on {pair[1]}")
    sightings = {
        pair: Sighting(*pair, [r.horizontal_rad for r in rows], [r.vertical_rad for r in rows])
        for pair, rows in group.items()
    }
    shared = [sightings.pop(pair) for pair in (on_faces[0], (first, second), (second, first))]
    if not sightings:
        raise refuse("sights no surface")
    for (theodolite, surface), sighting in sightings.items():
        if theodolite == first or surface == second:
            raise refuse(f"has a stray reading of {theodolite} on {surface}")
        setup = Setup(label, face_normal(face), shared[0], shared[1], shared[2], sighting)
        yield PlacedSetup(survey, surface, face, setup, place)
