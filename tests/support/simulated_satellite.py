"""A small, quick simulation case, which tests edit by replacing its text."""

import re

PARAMETERS = {
    "inertia": "[0.04 kg m^2, 0.035 kg m^2, 0.01 kg m^2]",
    "rate": "5 Hz",
    "altitude": "500 km",
    "inclination": "97 deg",
    "gyro_noise": "0.09 deg/h**0.5",
    "tracker_noise": "10 arcsec",
    "tracker_tilt": "0.1 deg",
    "wheel_torque": "1 mN m",
    "wheel_momentum": "10 mN m s",
    "bandwidth": "0.5 rad/s",
    "offset": "2 deg",
}
CASE = """\
orbits:
  low: {epoch: 2026-03-21T00:00:00Z, altitude: altitude, inclination: inclination}
spacecraft:
  sat:
    inertia: inertia
    gyros:
      gyro: {rate: rate, noise: gyro_noise}
    star_trackers:
      tracker:
        rate: rate
        boresight: -z
        cross_noise: tracker_noise
        roll_noise: tracker_noise
        misalignment: tracker_tilt
    wheels:
      wheel_x: &wheel {axis: +x, max_torque: wheel_torque, max_momentum: wheel_momentum}
      wheel_y: {<<: *wheel, axis: +y}
      wheel_z: {<<: *wheel, axis: +z}
simulations:
  hold:
    spacecraft: sat
    orbit: low
    duration: 40 s
    control_rate: rate
    initial: {attitude: on target, offset: offset}
    modes:
      down:
        law: pd
        bandwidth: bandwidth
        point: {axis: +z, at: nadir}
        align: {axis: +x, at: velocity}
    results:
      error: {of: pointing error, after: 30 s}
"""
OWN_LAW = ("law: pd\n        bandwidth: bandwidth", "law: custom\n        function: laws.py:steer")
LAW_FROM_FILE = """\
from pathlib import Path

from closeout.analysis.simulation import Command

TORQUE_NM = float(Path("models/demo/torque.txt").read_text(encoding="utf-8"))


def steer(knowledge):
    return Command(torque_nm=[0, 0, TORQUE_NM])
"""


def models(*edits, basis="design", **parameters):
    """Return the YAML. An edit is a pair to replace, or a line to add to the case."""
    text = CASE
    for edit in edits:
        if isinstance(edit, str):
            text += f"    {edit}\n"
        else:
            assert edit[0] in text
            text = text.replace(*edit)
    values = (PARAMETERS | parameters).items()
    listed = (f"  {name}: {{value: {value}, basis: {basis}}}\n" for name, value in values)
    return f"{text}parameters:\n{''.join(listed)}"


def line_of(text, pattern):
    return text.count("\n", 0, re.search(pattern, text).start()) + 1
