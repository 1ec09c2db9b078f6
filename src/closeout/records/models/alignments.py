"""Optical alignments: what was measured on the ground between a star tracker and a camera."""

from __future__ import annotations

import re
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from closeout.records.angles import AngleUnit
from closeout.records.base import Basis, Many, Model, Record, RecordError, Text, any_case
from closeout.records.errors import shortened
from closeout.records.models._optics import Angle, Direction, Mounting, Pixel, Ratio
from closeout.records.parameters import Input, InUnit, NameIn

OWN_CONFIGURATIONS = ("no correction", "tracking vector", "corrected mounting")

_FACE = re.compile(r"(?:(?:prism|(?:mirror )?cube)[ _]?)?([-+−]) ?([xyz])", re.IGNORECASE)


def prism_face(text: str) -> str | None:
    """Return `+x` for text such as `prism +X`, and None for text that names no face."""
    found = _FACE.fullmatch(text.strip())
    return (found[1].replace("−", "-") + found[2].lower()) if found else None


def _face(text: str) -> str:
    if face := prism_face(text):
        return face
    raise RecordError(f"`{shortened(text)}` is no face of a prism", "Write it like +x or -z.")


def _one_of(model: Model, *keys: str) -> None:
    if sum(bool(getattr(model, key)) for key in keys) != 1:
        raise RecordError(f"give exactly one of `{'` and `'.join(keys)}`", "Add or remove one.")


class Reading(Model):
    """One theodolite's reading on one target. A vertical angle above 180° is of face 2."""

    survey: str = Field(default="", description="Such as `before vibration`.")
    setup: Text = Field(description="Names one placing of the two theodolites.")
    theodolite: Text = Field(description="The instrument's name.")
    target: Text = Field(description="`prism +x`, the other theodolite, or a surface's name.")
    horizontal: Text = Field(description="The horizontal circle.")
    vertical: Text = Field(description="From the zenith.")
    horizontal_2: str = Field(default="", description="The same in the other face.")
    vertical_2: str = Field(default="", description="The same in the other face.")


class Theodolites(Model):
    """How good the instruments are."""

    reading_uncertainty: Angle = Field(description="Of one angle, with the autocollimation.")
    levelling_uncertainty: Angle = Field(description="Of each one's vertical, about each axis.")
    face_tolerance: Angle | None = Field(
        default=None, description="Faces further apart are refused. The default is 3 arcmin."
    )
    levelling_tolerance: Angle | None = Field(
        default=None, description="A larger levelling residual is refused. Default 3 arcmin."
    )
    angle_unit: Annotated[AngleUnit, any_case(AngleUnit)] = Field(
        default="deg", description="That of bare numbers. `dms` reads 90.0756 as 90°07′56″."
    )


class Normal(Model):
    """A surface's outward normal, already reduced from its readings."""

    cones: dict[Annotated[str, AfterValidator(_face)], Angle] = Field(
        default_factory=dict, description="Its angle to each prism face, with the uncertainty."
    )
    direction: Direction | None = Field(
        default=None, description="In place of `cones`: the unit vector in the body frame."
    )
    uncertainty: Angle | None = Field(default=None, description="Of `direction`, about each axis.")

    @model_validator(mode="before")
    @classmethod
    def _names_each_face_once(cls, data: Any) -> Any:
        cones = data.get("cones") if isinstance(data, dict) else None
        faces = [prism_face(key) or key for key in cones] if isinstance(cones, dict) else []
        if len(set(faces)) < len(faces):
            raise RecordError("a face has two cones", "Put a repeat in a survey of its own.")
        return data

    @model_validator(mode="after")
    def _is_given_once(self) -> Self:
        _one_of(self, "cones", "direction")
        if self.cones and self.uncertainty:
            raise RecordError("`uncertainty` is that of a `direction`", "Give each cone its own.")
        return self


class CameraTie(Model):
    """Where a beam along a surveyed surface's normal falls in the camera."""

    name: Annotated[str, NameIn("cameras")] = Field(description="The camera.")
    surface: Text = Field(description="The surface.")
    survey: Text | None = Field(default=None, description="The default is the surface's last.")
    pixel: Pixel | None = Field(default=None, description="The pixel, with its uncertainty.")
    image: Text | None = Field(default=None, description="In place of `pixel`: an image of it.")
    image_origin: Pixel | None = Field(
        default=None, description="The sensor's pixel at the first pixel of a cropped image."
    )
    saturation: Ratio | None = Field(default=None, description="The image's highest count.")
    beam_uncertainty: Angle | None = Field(
        default=None, description="Of the beam along the normal, about each axis."
    )
    roll_uncertainty: Angle | None = Field(
        default=None, description="Of the camera's `mounting`, about its line of sight."
    )

    @model_validator(mode="after")
    def _is_given_once(self) -> Self:
        _one_of(self, "pixel", "image")
        if self.pixel and (self.image_origin or self.saturation):
            raise RecordError("`image_origin` and `saturation` need `image`", "Remove them.")
        return self


class Configuration(Model):
    """A flight configuration to be checked by applying it."""

    tracker_mounting: Mounting | None = Field(
        default=None, description="Tracker to body. The default is the surveyed one."
    )
    tracking_vector: Direction | None = Field(
        default=None, description="In the body frame. The default is the camera's axis as drawn."
    )


_Readings = Annotated[
    Annotated[Text, Tag("<file>")] | Annotated[Many[Reading], Tag("<rows>")],
    Discriminator(lambda typed: "<file>" if isinstance(typed, str) else "<rows>"),
]


class Alignment(Record):
    """Surveys of reflective surfaces against a star tracker's prism, and the camera behind one."""

    tracker_mounting: Mounting | None = Field(
        default=None,
        description="Tracker to body as configured: 3-2-1 yaw, pitch, roll. Default 0.",
    )
    prism_to_tracker: Annotated[Input, InUnit("", shapes=((3, 3),))] | None = Field(
        default=None, description="The maker's matrix, by rows. The default is the identity."
    )
    prism_uncertainty: Angle | None = Field(
        default=None, description="Of `prism_to_tracker`, about each axis."
    )
    expected_direction: Direction | None = Field(
        default=None,
        description="Picks between two cones' intersections. The default is the camera's axis "
        "as drawn, or else body +z.",
    )
    readings: _Readings | None = Field(
        default=None, description="Theodolite readings: a CSV or XLSX file, or a list of them."
    )
    theodolites: Theodolites | None = Field(default=None, description="Needed with `readings`.")
    surveys: dict[Text, dict[Text, Normal]] = Field(
        default_factory=dict,
        description="Reduced results: by survey, earliest first, then surface.",
    )
    camera: CameraTie | None = Field(default=None, description="Ties a camera to one surface.")
    configurations: dict[Text, Configuration] = Field(
        default_factory=dict, description="Other flight configurations to check, by name."
    )
    basis: Basis | None = Field(
        default=None, description="What readings listed here rest on. The default is `assumed`."
    )
    source: str = Field(default="", description="Where readings listed here come from.")
    description: str = Field(default="", description="What was measured.")

    @model_validator(mode="before")
    @classmethod
    def _listed_readings_have_a_basis(cls, data: Any) -> Any:
        listed = isinstance(data, dict) and isinstance(data.get("readings"), list | dict)
        return {"basis": "assumed"} | data if listed else data

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if not (self.readings or any(self.surveys.values())):
            raise RecordError("nothing is measured", "Give `readings`, or `surveys`.")
        if self.readings and not self.theodolites:
            raise RecordError(
                "`readings` need `theodolites`",
                "Give their `reading_uncertainty` and `levelling_uncertainty` there.",
                ("readings",),
            )
        if self.configurations and not self.camera:
            raise RecordError("`configurations` need `camera`", "Add it.", ("configurations",))
        for name in self.configurations.keys() & OWN_CONFIGURATIONS:
            raise RecordError(
                f"`{name}` is the name of a computed configuration",
                "Choose another.",
                ("configurations", name),
            )
        return self


RECORD = Alignment
