"""Two autocollimating theodolites that also sight each other give the angle between two mirrors."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from functools import partial

import numpy as np
from scipy.spatial.transform import Rotation
from scipy.stats import chi2

from closeout.analysis.alignment.cones import Cone
from closeout.analysis.alignment.propagation import Errors, sensitivities
from closeout.analysis.arrays import Array, Mask, Vector, Vectors
from closeout.analysis.errors import AnalysisError
from closeout.analysis.mounting import ARCSEC, angle_between, unit

_SIGNIFICANCE = 0.01


@dataclass(frozen=True, eq=False)
class Sighting:
    """One theodolite's readings on one target, in face 1, face 2 or both, once or repeatedly.

    Horizontal angles grow clockwise seen from above, and vertical angles from the zenith.
    A face 2 reading is one whose vertical angle is above 180°.
    """

    theodolite: str
    target: str
    horizontal_rad: Sequence[float]
    vertical_rad: Sequence[float]

    @property
    def in_face_two(self) -> Mask:
        return np.asarray(np.sin(self.vertical_rad) < 0)

    @property
    def has_both_faces(self) -> bool:
        return bool(self.in_face_two.any() and not self.in_face_two.all())

    def vector(self) -> Vector:
        """Return the line of sight in the theodolite's frame, whose z is up."""
        return np.asarray(self.vectors(np.zeros((1, 2 * len(self.vertical_rad))))[0])

    def vectors(self, reading_errors_rad: Array) -> Vectors:
        """Return the mean of the two faces, in which collimation and index errors cancel."""
        horizontal, vertical = np.split(reading_errors_rad, 2, axis=-1)
        each = _line_of_sight(horizontal + self.horizontal_rad, vertical + self.vertical_rad)
        faces = [each[:, face] for face in (self.in_face_two, ~self.in_face_two) if face.any()]
        return unit(np.sum([face.mean(axis=1) for face in faces], axis=0))

    def face_errors_rad(self) -> Array:
        """Return each reading's offset from the mean, to the right and down, as in face 1."""
        mean = self.vector()
        right = unit(np.cross(mean, [0.0, 0.0, 1.0]))
        each = _line_of_sight(np.array(self.horizontal_rad), np.array(self.vertical_rad))
        offsets = each @ np.array([right, np.cross(mean, right)]).T
        return np.asarray(np.where(self.in_face_two[:, None], -offsets, offsets))

    def disagreement_rad(self) -> float:
        """Return the widest angle between the first reading of a face and any other reading."""
        each = _line_of_sight(np.array(self.horizontal_rad), np.array(self.vertical_rad))
        firsts = each[np.unique(self.in_face_two, return_index=True)[1]]
        return float(angle_between(firsts[:, None], each).max())


@dataclass(frozen=True, eq=False)
class Setup:
    """One theodolite on a prism face and one on the surface, and their sightings of each other."""

    name: str
    face: Vector
    """The face's outward normal, in the prism's frame."""
    prism: Sighting
    forward: Sighting
    """From the theodolite on the prism to the other."""
    back: Sighting
    surface: Sighting

    @property
    def sightings(self) -> tuple[Sighting, ...]:
        return self.prism, self.forward, self.back, self.surface

    @property
    def levelling_residual_rad(self) -> float:
        """The sum of the mutual sightings' elevations: zero if both instruments are level."""
        return float(np.arcsin(self.forward.vector()[2]) + np.arcsin(self.back.vector()[2]))


@dataclass(frozen=True)
class Instruments:
    """Standard uncertainties, and the disagreements beyond which readings are refused."""

    reading_rad: float
    """Of one angle in one face, with the autocollimation."""
    levelling_rad: float
    """Of each theodolite's vertical, about each horizontal axis."""
    face_tolerance_rad: float = 180 * ARCSEC
    levelling_tolerance_rad: float = 180 * ARCSEC

    def __post_init__(self) -> None:
        if not all(0 < each < np.radians(5) for each in astuple(self)):
            raise AnalysisError(
                "a theodolite's uncertainties and tolerances must be above zero, and below 5°."
            )


@dataclass(frozen=True, eq=False)
class TheodoliteCone(Cone):
    """A cone that keeps its readings, so that their errors are followed to the end."""

    setup: Setup
    instruments: Instruments

    def angles(self, errors: Errors) -> Array:
        return _cone_angles(self.setup, self.instruments, errors)


def reduce_setups(
    setups: Sequence[Setup], instruments: Instruments
) -> tuple[list[TheodoliteCone], list[str]]:
    """Return each setup's cone, and warnings.

    Where the readings scatter more than the stated uncertainties allow, the scatter is used.
    """
    warnings: list[str] = []
    for setup in setups:
        check_setup(setup, instruments)
        warnings += [
            f"{setup.name}: {each.theodolite} read {each.target} in one face only, so half the "
            "face tolerance stands in for its collimation and index errors"
            for each in setup.sightings
            if not each.has_both_faces
        ]
    scatter, freedom = _reading_scatter([each for setup in setups for each in setup.sightings])
    if freedom and _exceeds(scatter, instruments.reading_rad, freedom):
        warnings.append(
            f"the readings scatter by {scatter / ARCSEC:.1f}″, which is used in place of the "
            f"stated {instruments.reading_rad / ARCSEC:.1f}″"
        )
        instruments = replace(instruments, reading_rad=scatter)

    cones = []
    for setup in setups:
        own, residual = instruments, abs(setup.levelling_residual_rad)
        if _exceeds(residual, np.hypot(2**0.5 * own.levelling_rad, own.reading_rad), 1):
            own = replace(own, levelling_rad=residual / 2**0.5)
            warnings.append(
                f"{setup.name}: the levelling residual of {residual / ARCSEC:.1f}″ is more than "
                f"the stated uncertainties explain, so {own.levelling_rad / ARCSEC:.1f}″ is used"
            )
        angle, changes, _ = sensitivities(partial(_cone_angles, setup, own))
        uncertainty = float(np.linalg.norm(changes))
        cones.append(TheodoliteCone(setup.face, float(angle), uncertainty, setup, own))
    return cones, warnings


def _line_of_sight(horizontal: Array, vertical: Array) -> Array:
    level = np.sin(vertical)
    return np.stack([level * np.cos(horizontal), -level * np.sin(horizontal), np.cos(vertical)], -1)


def _cone_angles(setup: Setup, instruments: Instruments, errors: Errors) -> Array:
    def sighted(sighting: Sighting) -> Vectors:
        count = len(sighting.vertical_rad)
        slips = instruments.reading_rad * errors("theodolite readings", sighting, 2 * count)
        if not sighting.has_both_faces:
            uncancelled = errors("single-face readings", sighting, 2).repeat(count, axis=-1)
            slips = slips + uncancelled * instruments.face_tolerance_rad / 2 / 3**0.5
        lean = instruments.levelling_rad * errors("levelling", (setup, sighting.theodolite), 2)
        upright = Rotation.from_rotvec(np.pad(lean, ((0, 0), (0, 1))))
        return np.asarray(upright.apply(sighting.vectors(slips)))

    prism, forward, back, surface = map(sighted, setup.sightings)
    # Gravity gives both frames their z. The mutual sighting gives the turn about it.
    turn = np.arctan2(-forward[:, 1], -forward[:, 0]) - np.arctan2(back[:, 1], back[:, 0])
    return angle_between(prism, Rotation.from_rotvec(np.outer(turn, [0, 0, 1])).apply(surface))


def check_setup(setup: Setup, instruments: Instruments) -> None:
    """Refuse readings that cannot all be right."""
    for sighting in setup.sightings:
        if np.any(np.abs(np.sin(sighting.vertical_rad)) < 0.05):
            raise AnalysisError(
                f"{setup.name}: {sighting.theodolite} looks within 3° of the vertical at "
                f"{sighting.target}. Vertical angles count from the zenith: level is 90°."
            )
        apart = sighting.disagreement_rad()
        if apart > instruments.face_tolerance_rad:
            raise AnalysisError(
                f"{setup.name}: the {'faces' if sighting.has_both_faces else 'readings'} of "
                f"{sighting.theodolite} on {sighting.target} disagree by {_spoken(apart)}, over "
                f"the tolerance of {_spoken(instruments.face_tolerance_rad)}. Face 2 should read "
                "horizontal + 180° and 360° − vertical: check the digits and the angle unit."
            )
    residual = abs(setup.levelling_residual_rad)
    if residual > instruments.levelling_tolerance_rad:
        raise AnalysisError(
            f"{setup.name}: the levelling residual is {_spoken(residual)}, over the tolerance of "
            f"{_spoken(instruments.levelling_tolerance_rad)}. The vertical angles of a mutual "
            "sighting should add up to 180°: level both theodolites and sight again."
        )


def _reading_scatter(sightings: Sequence[Sighting]) -> tuple[float, int]:
    """Return one reading's deviation, after each instrument's fixed errors, and its freedom."""
    by_theodolite: dict[str, list[Array]] = defaultdict(list)
    for sighting in sightings:
        if sighting.has_both_faces:
            by_theodolite[sighting.theodolite].append(sighting.face_errors_rad())
    squares, freedom = 0.0, 0
    for groups in by_theodolite.values():
        offsets = np.concatenate(groups)
        squares += float(np.sum((offsets - offsets.mean(axis=0)) ** 2))
        freedom += 2 * (len(offsets) - len(groups) - 1)
    return (squares / max(freedom, 1)) ** 0.5, freedom


def _exceeds(found: float, stated: float, freedom: int) -> bool:
    return bool(found > stated * np.sqrt(chi2.isf(_SIGNIFICANCE, freedom) / freedom) + 1e-9)


def _spoken(angle_rad: float) -> str:
    seconds = angle_rad / ARCSEC
    return f"{seconds:.0f}″" if seconds < 1000 else f"{seconds / 3600:.3f}°"
