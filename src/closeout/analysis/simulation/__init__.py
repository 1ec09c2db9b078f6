"""Closed-loop attitude simulation: describe a `Case`, `fly` it, and read its `History`."""

from closeout.analysis.simulation.actuators import Magnetorquer, Thruster, Wheel
from closeout.analysis.simulation.body import Body
from closeout.analysis.simulation.bus import Health, Senses
from closeout.analysis.simulation.case import Case, Spacecraft
from closeout.analysis.simulation.flight import fly
from closeout.analysis.simulation.guidance import Aim, Guidance, Towards
from closeout.analysis.simulation.history import History
from closeout.analysis.simulation.metrics import Metric
from closeout.analysis.simulation.modes import Command, Knowledge, Law, Mode
from closeout.analysis.simulation.sensors import DirectionSensor, Gyro, Magnetometer, StarTracker
from closeout.analysis.simulation.signals import SIGNALS

__all__ = [
    "SIGNALS",
    "Aim",
    "Body",
    "Case",
    "Command",
    "DirectionSensor",
    "Guidance",
    "Gyro",
    "Health",
    "History",
    "Knowledge",
    "Law",
    "Magnetometer",
    "Magnetorquer",
    "Metric",
    "Mode",
    "Senses",
    "Spacecraft",
    "StarTracker",
    "Thruster",
    "Towards",
    "Wheel",
    "fly",
]
