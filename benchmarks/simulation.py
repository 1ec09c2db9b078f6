"""The simulator beside Basilisk: speed, agreement, two cores, memory and conservation."""

import dataclasses
import itertools
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from harness import CLOSEOUT, best_seconds, peer, report, run_process
from scipy.spatial.transform import Rotation

from closeout.analysis import simulation as kernel
from closeout.analysis.environment import EARTH_MU, magnetic_field
from closeout.records.project import Project
from closeout.studies.ledger import Ledger
from closeout.studies.simulation import fly_campaign, load_simulation

MODELS = """
orbits:
  low: {epoch: 2026-03-21T00:00:00Z, altitude: 500 km, inclination: 97.4 deg, j2: false}
spacecraft:
  three_u:
    inertia:
      value: [[0.042, 0.0004, -0.0003], [0.0004, 0.040, 0.0002], [-0.0003, 0.0002, 0.008]]
      unit: kg m^2
    gyros:
      gyro: {rate: 10 Hz, noise: 0.005 deg/s/Hz**0.5, bias_walk: 1e-4 deg/s**1.5, bias: 0.05 deg/s}
    magnetometers:
      magnetometer: {rate: 10 Hz, noise: 100 nT}
    sun_sensors:
      sun: {faces: [+x, -x, +y, -y, +z, -z], rate: 10 Hz, half_angle: 55 deg, noise: 0.2 deg}
    magnetorquers:
      rod_x: {axis: +x, max_dipole: 0.3 A m^2}
      rod_y: {axis: +y, max_dipole: 0.3 A m^2}
      rod_z: {axis: +z, max_dipole: 0.3 A m^2}
    wheels:
      wheel_x: {axis: +x, max_torque: 1 mN m, max_momentum: 10 mN m s}
      wheel_y: {axis: +y, max_torque: 1 mN m, max_momentum: 10 mN m s}
      wheel_z: {axis: +z, max_torque: 1 mN m, max_momentum: 10 mN m s}
simulations:
  nadir:
    spacecraft: three_u
    orbit: low
    start_within: 1 day
    duration: 5677 s
    control_rate: 10 Hz
    sample_interval: 10 s
    filter: mekf
    disturbances: gravity gradient
    initial: {quaternion: [0, 0, 0, 1], rate: [0.5 deg/s, -0.3 deg/s, 0.4 deg/s]}
    modes:
      hold:
        law: pd
        point: {axis: +x, at: zenith}
        align: {axis: +z, at: orbit normal}
        bandwidth: 0.15 rad/s
        unloading_time: 200 s
    results:
      error: {of: attitude error, take: final}
"""
DIPOLE_AM2 = [0.02, -0.01, 0.015]
# With no control a slow tumble is chaotic, and no two integrators agree on it. A spin is not.
SPIN_RAD_S = np.radians([1.0, -0.6, 10.0])
# A shared machine's pace wanders, so the two sides of a ratio are timed in turn, several times.
ROUNDS = 5


def report_gains(name, gains, at_least):
    report(f"{name}: median", np.median(gains), at_least=at_least)
    report("  least", min(gains))
    report("  most", max(gains))


def wheel_torque_nm(time_s):
    return 2e-6 * np.sin(np.multiply.outer(time_s, [0.011, 0.017, 0.023]))


def scripted(knowledge, share=1):
    return kernel.Command(wheel_torque_nm(knowledge.time_s), np.multiply(share, DIPOLE_AM2))


def last_attitude(case):
    return Rotation.from_quat(kernel.fly(case, np.random.default_rng(0)).attitude[-1])


def fly_basilisk(case, folder):
    starts_s = case.cycle_s * np.arange(round(case.duration_s / case.cycle_s))
    middles = case.start_utc_s + starts_s + case.cycle_s / 2
    position, velocity = case.orbit.states(case.start_utc_s)
    inputs = {
        "step_s": case.cycle_s,
        "duration_s": case.duration_s,
        "inertia": case.spacecraft.body.inertia_kg_m2.tolist(),
        "position": position[0].tolist(),
        "velocity": velocity[0].tolist(),
        "rate": case.rate_rad_s.tolist(),
        "spin": SPIN_RAD_S.tolist(),
        "mu": EARTH_MU,
        "max_dipole": case.spacecraft.magnetorquers[0].max_dipole_am2,
        "dipole": DIPOLE_AM2,
        "torques": wheel_torque_nm(starts_s).tolist(),
        "fields": magnetic_field(middles, case.orbit.states(middles)[0]).tolist(),
    }
    (folder / "case.json").write_text(json.dumps(inputs), encoding="utf-8")
    command = [peer("python"), Path(__file__).with_name("basilisk_cases.py"), folder / "case.json"]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return json.loads(output.splitlines()[-1])


def beside_basilisk(simulation, folder):
    campaign = simulation.campaign()
    case, error_rad = simulation.case(campaign.run(0)), campaign.fly(0).results["error"]
    steps = case.duration_s / case.cycle_s
    # Each run has its own start, so none finds its environment tabulated by an earlier one.
    numbers = itertools.count(1)
    pairs_s = []
    for _ in range(ROUNDS):
        theirs = fly_basilisk(case, folder)
        ten_s = best_seconds(lambda: [campaign.fly(next(numbers)) for _ in range(10)], 1)
        pairs_s.append((theirs["seconds"], ten_s / 10))
    theirs_us, ours_us = 1e6 * np.transpose(pairs_s) / steps
    report("Basilisk, a step", np.median(theirs_us), "µs")
    report("closeout, a step, with sensors, the MEKF and a run's set-up", np.median(ours_us), "µs")
    report_gains("Steps a second, over Basilisk's, on one core", theirs_us / ours_us, at_least=10)
    report("Basilisk's last attitude error", np.degrees(theirs["error_rad"]), "deg", at_most=1)
    report("closeout's last attitude error", np.degrees(error_rad), "deg", at_most=1)

    mode = kernel.Mode(law=kernel.Law.CUSTOM, function=scripted)
    spin = dataclasses.replace(case, modes=[mode], sample_interval_s=1.0, rate_rad_s=SPIN_RAD_S)
    ours = last_attitude(spin)
    apart = np.degrees((Rotation.from_mrp(theirs["final_mrp"]).inv() * ours).magnitude())
    report("Attitude from Basilisk's after one orbit, same torques", apart, "deg", at_most=0.001)
    no_dipole = kernel.Mode(law=kernel.Law.CUSTOM, function=lambda known: scripted(known, 0))
    other = last_attitude(dataclasses.replace(spin, modes=[no_dipole]))
    moved = np.degrees((other.inv() * ours).magnitude())
    report("The same, for scale: how far leaving out the dipole moves it", moved, "deg")


def at_scale(simulation, folder):
    def seconds(jobs):
        return best_seconds(lambda: fly_campaign(simulation, 200, jobs=jobs), 1)

    gains = [seconds(1) / seconds(2) for _ in range(ROUNDS)]
    report_gains("Two cores over one, 200 orbits", gains, at_least=1.8)

    def simulate(runs, *options):
        command = [*CLOSEOUT, "simulate", "nadir", "--runs", runs, "--seed", runs, *options]
        return run_process(command, folder)

    many = simulate(1000)
    report("1,000 orbits, the whole command", many.seconds, "s")
    report("1,000 orbits, peak memory with the workers", many.megabytes, "MB", at_most=1000)
    growth = simulate(400, "--jobs", 1).megabytes / simulate(40, "--jobs", 1).megabytes
    report("Peak memory of 400 orbits over that of 40, on one core", growth, at_most=1.1)


def conservation(case):
    body = kernel.Body(inertia_kg_m2=case.spacecraft.body.inertia_kg_m2, gravity_gradient=False)
    for rate_deg_s, target in ((10, 1e-9), (360, 1e-6)):
        free = dataclasses.replace(
            case,
            spacecraft=kernel.Spacecraft(body=body),
            modes=[kernel.Mode()],
            filter=None,
            rate_rad_s=np.radians(rate_deg_s) * np.array([6, 2, 3]) / 7,
            step_s=min(0.1, 3.6 / rate_deg_s),
        )
        history = kernel.fly(free, np.random.default_rng(0))
        in_body = history.rate_rad_s @ body.inertia_kg_m2
        momentum = Rotation.from_quat(history.attitude).apply(in_body)
        energy = np.sum(in_body * history.rate_rad_s, axis=1)
        drift = np.linalg.norm(momentum - momentum[0], axis=1).max() / np.linalg.norm(momentum[0])
        what = f"free tumble at {rate_deg_s} °/s, step {free.step_s:g} s, one orbit"
        report(f"Momentum vector, {what}", drift, at_most=target)
        report(f"Energy, {what}", np.abs(energy / energy[0] - 1).max(), at_most=target)


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "models" / "bench").mkdir(parents=True)
        (folder / "models" / "bench" / "case.yaml").write_text(MODELS, encoding="utf-8")
        settings = "format: 1\nmissions:\n  bench: {title: Benchmark}\n"
        (folder / "closeout.yaml").write_text(settings, encoding="utf-8")
        simulation = load_simulation(Ledger(Project.find(folder).mission()), "nadir")
        beside_basilisk(simulation, folder)
        conservation(simulation.case())
        at_scale(simulation, folder)


if __name__ == "__main__":
    main()
