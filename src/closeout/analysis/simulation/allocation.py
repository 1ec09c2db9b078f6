"""Sharing a demand among the actuators that a mode may use.

The wheels take all they can. The magnetorquers take what the wheels cannot, and unload them. The
thrusters take what is still left, and unload wheels that are nearly full. Last, the wheels cancel
whatever the other two add unasked.
"""

from collections.abc import Sequence

from closeout.analysis.compiled import compiled
from closeout.analysis.simulation.actuators import wheel_torque_range
from closeout.analysis.simulation.bus import Drive
from closeout.analysis.simulation.laws import dipole_for_torque
from closeout.analysis.simulation.modes import Mode
from closeout.analysis.simulation.packing import ZERO
from closeout.analysis.simulation.software import Software, at_mid_cycle
from closeout.analysis.vectors import (
    Vec3,
    add,
    add_scaled,
    cross,
    dot,
    scale,
    store,
    subtract,
    vec3,
)

# Shares of a wheel's capacity at which thrusters start to unload it, and stop.
_FULL, _EMPTY = 0.75, 0.25
_SWEEPS = 24
# Keeps the dipole finite as the field nears the axis about which torque is wanted.
_LEAST_SINE_SQUARED = 0.01


@compiled
def share_out(drives: Sequence[Drive], demand: Vec3, keep_direction: bool) -> Vec3:
    """Command wheels or coils, and return what they should give.

    At saturation all are scaled down together, or else each is clipped alone.
    """
    excess, given = 1.0, ZERO
    if keep_direction:
        for drive in drives:
            excess = max(excess, abs(dot(vec3(drive.share), demand)) / drive.limit)
    for drive in drives:
        command = dot(vec3(drive.share), demand) / excess
        drive.command = min(max(command, -drive.limit), drive.limit)
        given = add_scaled(given, vec3(drive.effect), drive.command)
    return given


@compiled
def drive_wheels(wheels: Sequence[Drive], torque_nm: Vec3, cycle_s: float) -> Vec3:
    """Command the wheels, and return the torque that they should give."""
    share_out(wheels, torque_nm, True)
    given = ZERO
    for wheel in wheels:
        low, high = wheel_torque_range(wheel.momentum_nms, wheel.capacity_nms, wheel.limit, cycle_s)
        wheel.command = min(max(wheel.command, low), high)
        given = add_scaled(given, vec3(wheel.effect), wheel.command)
    return given


@compiled
def drive_thrusters(thrusters: Sequence[Drive], torque_nm: Vec3, cycle_s: float) -> Vec3:
    """Command the thrusters, and return the torque that they should give.

    Their times are a bounded least-squares fit, by coordinate descent. A time shorter than the
    least pulse is saved up until it makes one.
    """
    for thruster in thrusters:
        thruster.command = 0.0
    rest = torque_nm
    for _ in range(_SWEEPS):
        moved = 0.0
        for thruster in thrusters:
            effect = vec3(thruster.effect)
            if thruster.alive and dot(effect, effect) > 0.0:
                wanted = thruster.command + dot(effect, rest) / dot(effect, effect)
                change = min(max(wanted, 0.0), 1.0) - thruster.command
                thruster.command += change
                rest, moved = add_scaled(rest, effect, -change), moved + abs(change)
        if moved < 1e-4:
            break
    given = ZERO
    for thruster in thrusters:
        thruster.owed_s += thruster.command * cycle_s
        open_s = min(thruster.owed_s, cycle_s) if thruster.owed_s >= thruster.min_pulse_s else 0.0
        thruster.owed_s -= open_s
        thruster.command = open_s / cycle_s
        given = add_scaled(given, vec3(thruster.effect), thruster.command)
    return given


@compiled
def read_wheels(software: Software, wheels: Sequence[Drive]) -> None:
    """Add up the wheels' momentum, and decide whether the thrusters should unload them."""
    momentum, fullest = ZERO, 0.0
    for wheel in wheels:
        momentum = add_scaled(momentum, vec3(wheel.effect), wheel.momentum_nms)
        if wheel.alive:
            fullest = max(fullest, abs(wheel.momentum_nms) / wheel.capacity_nms)
    store(software.wheel_momentum_nms, momentum)
    software.unloading = fullest > (_EMPTY if software.unloading else _FULL)


@compiled
def _dipole(torque_nm: Vec3, field_t: Vec3, blind_axis: Vec3) -> Vec3:
    """Return a dipole for a torque that is exact about the axis where no wheel can mend it."""
    dipole, lever = dipole_for_torque(torque_nm, field_t), cross(field_t, blind_axis)
    reach = max(dot(lever, lever), _LEAST_SINE_SQUARED * dot(field_t, field_t))
    missing = dot(torque_nm, blind_axis) - dot(dipole, lever)
    return add_scaled(dipole, lever, missing / reach) if reach > 0.0 else dipole


@compiled
def allocate(
    software: Software,
    mode: Mode,
    coils: Sequence[Drive],
    wheels: Sequence[Drive],
    thrusters: Sequence[Drive],
) -> None:
    """Turn the software's demand into a command for each actuator."""
    torque, cycle_s = vec3(software.torque_nm), software.cycle_s
    field = at_mid_cycle(software, vec3(software.field_t))
    using, unload, blind_axis = 1.0 if mode.wheels else 0.0, ZERO, ZERO
    if mode.wheels:
        blind_axis, stored = vec3(software.blind_axis), vec3(software.wheel_momentum_nms)
        unload = scale(
            add_scaled(stored, blind_axis, -dot(stored, blind_axis)), -mode.unloading_per_s
        )

    from_coils = ZERO
    if not mode.magnetorquers:
        share_out(coils, ZERO, False)
    elif software.commands_dipole:
        share_out(coils, vec3(software.dipole_am2), False)
    else:
        shortfall = subtract(torque, drive_wheels(wheels, scale(torque, using), cycle_s))
        dipole = _dipole(add(shortfall, unload), field, blind_axis)
        from_coils = cross(share_out(coils, dipole, True), field)
    torque = subtract(torque, from_coils)

    wanted = ZERO
    if mode.thrusters and len(thrusters):
        wanted = subtract(torque, drive_wheels(wheels, scale(torque, using), cycle_s))
        if software.unloading and mode.wheels:
            wanted = add(wanted, subtract(unload, from_coils))
    torque = subtract(torque, drive_thrusters(thrusters, wanted, cycle_s))
    drive_wheels(wheels, scale(torque, using), cycle_s)
