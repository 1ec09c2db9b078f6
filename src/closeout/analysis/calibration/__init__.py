"""Calibration of three-axis sensors: gain and bias, temperature, shifts and alignment."""

from closeout.analysis.calibration.centripetal import fit_centripetal, spin_acceleration
from closeout.analysis.calibration.coverage import Coverage
from closeout.analysis.calibration.magnitude import Samples, fit_magnitude
from closeout.analysis.calibration.model import PARAMETER_NAMES, Calibration, Fit, GainModel, Role
from closeout.analysis.calibration.paired import SensorAlignment, align_sensors
from closeout.analysis.calibration.rate_table import RateTableFit, fit_rate_table
from closeout.analysis.calibration.shift import Shift, find_step, measure_shift, sides_of
from closeout.analysis.calibration.thermal import ThermalCalibration, find_plateaus

__all__ = [
    "PARAMETER_NAMES",
    "Calibration",
    "Coverage",
    "Fit",
    "GainModel",
    "RateTableFit",
    "Role",
    "Samples",
    "SensorAlignment",
    "Shift",
    "ThermalCalibration",
    "align_sensors",
    "find_plateaus",
    "find_step",
    "fit_centripetal",
    "fit_magnitude",
    "fit_rate_table",
    "measure_shift",
    "sides_of",
    "spin_acceleration",
]
