"""Passes of a satellite over a ground station."""

from closeout.analysis.passes.launch_window import NodeTimePasses, passes_by_node_time
from closeout.analysis.passes.lighting import Lighting, lighting_of
from closeout.analysis.passes.search import Pass, find_passes
from closeout.analysis.passes.station import Station, look_angles

__all__ = [
    "Lighting",
    "NodeTimePasses",
    "Pass",
    "Station",
    "find_passes",
    "lighting_of",
    "look_angles",
    "passes_by_node_time",
]
