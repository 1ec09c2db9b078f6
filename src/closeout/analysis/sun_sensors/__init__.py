"""Sun sensors: the spot on a line of pixels, a two-axis scan, and angles to a vector."""

from closeout.analysis.sun_sensors.angles import angles_from_vector, stage_vector, sun_vector
from closeout.analysis.sun_sensors.centroid import Peak, Spots, line_centroids
from closeout.analysis.sun_sensors.scan import AngleCalibration, FieldOfView, Scan, analyse_scan

__all__ = [
    "AngleCalibration",
    "FieldOfView",
    "Peak",
    "Scan",
    "Spots",
    "analyse_scan",
    "angles_from_vector",
    "line_centroids",
    "stage_vector",
    "sun_vector",
]
