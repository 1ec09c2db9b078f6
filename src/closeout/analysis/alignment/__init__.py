"""Optical alignment on the ground: from theodolite readings to a flight configuration."""

from closeout.analysis.alignment.cones import Cone, intersect_cones
from closeout.analysis.alignment.flight import (
    CameraAlignment,
    FlightConfiguration,
    align_camera,
    corrected_mounting,
    remaining_error,
    tracking_vector,
)
from closeout.analysis.alignment.propagation import Direction, Spread
from closeout.analysis.alignment.spot import Spot, find_spot
from closeout.analysis.alignment.surveys import (
    ConeSurvey,
    Prism,
    Shift,
    StatedDirection,
    Survey,
    locate,
    shift_between,
)
from closeout.analysis.alignment.theodolite import (
    Instruments,
    Setup,
    Sighting,
    TheodoliteCone,
    reduce_setups,
)

__all__ = [
    "CameraAlignment",
    "Cone",
    "ConeSurvey",
    "Direction",
    "FlightConfiguration",
    "Instruments",
    "Prism",
    "Setup",
    "Shift",
    "Sighting",
    "Spot",
    "Spread",
    "StatedDirection",
    "Survey",
    "TheodoliteCone",
    "align_camera",
    "corrected_mounting",
    "find_spot",
    "intersect_cones",
    "locate",
    "reduce_setups",
    "remaining_error",
    "shift_between",
    "tracking_vector",
]
