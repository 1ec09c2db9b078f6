"""Basilisk's side of `simulation.py`, which runs this in the peers' environment.

It is given the name of a JSON file, and prints JSON.
"""

# ruff: noqa: E402
import json
import sys
import time
from pathlib import Path


def stay_offline(event, _):
    """Basilisk looks for its data files on the network when it is imported."""
    if event in ("socket.getaddrinfo", "socket.connect"):
        raise OSError("the benchmark runs offline")


sys.addaudithook(stay_offline)

import numpy as np
from Basilisk.architecture import messaging, sysModel
from Basilisk.fswAlgorithms import (
    attTrackingError,
    dipoleMapping,
    hillPoint,
    mrpFeedback,
    mtbMomentumManagementSimple,
    rwMotorTorque,
    tamComm,
    torque2Dipole,
)
from Basilisk.simulation import (
    GravityGradientEffector,
    MtbEffector,
    gravityEffector,
    magneticFieldCenteredDipole,
    magnetometer,
    reactionWheelStateEffector,
    simpleNav,
    spacecraft,
)
from Basilisk.utilities import SimulationBaseClass, macros, simIncludeRW

CASE = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
AXES = np.eye(3)
ROTOR_KG_M2 = 2e-5


class Plant:
    """The body, its wheels and its rods, in orbit under the gravity gradient."""

    def __init__(self, rates):
        self.sim = SimulationBaseClass.SimBaseClass()
        task = self.sim.CreateNewTask("task", macros.sec2nano(CASE["step_s"]))
        self.sim.CreateNewProcess("process").addTask(task)

        self.craft = spacecraft.Spacecraft()
        hub, inertia = self.craft.hub, np.array(CASE["inertia"])
        # Basilisk counts the rotors' spin inertia in the hub's, and closeout does not.
        hub.mHub, hub.IHubPntBc_B = 4.0, (inertia + ROTOR_KG_M2 * AXES).tolist()
        hub.r_CN_NInit, hub.v_CN_NInit = CASE["position"], CASE["velocity"]
        hub.omega_BN_BInit = rates
        self.earth = gravityEffector.GravBodyData()
        self.earth.planetName, self.earth.mu, self.earth.isCentralBody = "earth", CASE["mu"], True
        self.craft.gravField.setGravBodies(gravityEffector.GravBodyVector([self.earth]))

        self.factory = simIncludeRW.rwFactory()
        for axis, rate in zip(AXES, rates, strict=True):
            rpm = -rate / macros.RPM  # At rest in space, so with no momentum.
            self.factory.create("custom", axis.tolist(), Js=ROTOR_KG_M2, u_max=1e-3, Omega=rpm)
        self.wheels = reactionWheelStateEffector.ReactionWheelStateEffector()
        self.factory.addToSpacecraft("wheels", self.wheels, self.craft)

        layout = messaging.MTBArrayConfigMsgPayload()
        layout.numMTB, layout.GtMatrix_B = 3, AXES.ravel().tolist()
        layout.maxMtbDipoles = [CASE["max_dipole"]] * 3
        self.rod_layout = messaging.MTBArrayConfigMsg().write(layout)
        self.rods = MtbEffector.MtbEffector()
        self.rods.mtbParamsInMsg.subscribeTo(self.rod_layout)
        self.gradient = GravityGradientEffector.GravityGradientEffector()
        self.gradient.addPlanetName("earth")
        self.craft.addDynamicEffector(self.rods)
        self.craft.addDynamicEffector(self.gradient)

    def run(self, *models):
        for model in models:
            self.sim.AddModelToTask("task", model)
        self.sim.InitializeSimulation()
        self.sim.ConfigureStopTime(macros.sec2nano(CASE["duration_s"]))
        start = time.perf_counter()
        self.sim.ExecuteSimulation()
        return time.perf_counter() - start


class Script(sysModel.SysModel):
    """Plays back the wheels' torques, the dipole and the field of the step that ends now."""

    def __init__(self, plant):
        super().__init__()
        self.torques = messaging.ArrayMotorTorqueMsg()
        self.field = messaging.MagneticFieldMsg()
        dipole = messaging.MTBCmdMsgPayload(mtbDipoleCmds=CASE["dipole"])
        self.dipole = messaging.MTBCmdMsg().write(dipole)
        plant.wheels.rwMotorCmdInMsg.subscribeTo(self.torques)
        plant.rods.magInMsg.subscribeTo(self.field)
        plant.rods.mtbCmdInMsg.subscribeTo(self.dipole)

    def UpdateState(self, now_ns):
        step = max(round(now_ns * 1e-9 / CASE["step_s"]) - 1, 0)
        motors = [-torque for torque in CASE["torques"][step]]
        self.torques.write(messaging.ArrayMotorTorqueMsgPayload(motorTorque=motors), now_ns)
        self.field.write(messaging.MagneticFieldMsgPayload(magField_N=CASE["fields"][step]), now_ns)


def open_loop():
    plant = Plant(CASE["spin"])
    plant.run(Script(plant), plant.wheels, plant.rods, plant.craft)
    return list(plant.craft.scStateOutMsg.read().sigma_BN)


def closed_loop():
    """Point at the nadir on wheels, and unload them with rods. The attitude is known exactly."""
    plant, identity = Plant(CASE["rate"]), AXES.ravel().tolist()
    state, wheel_layout = plant.craft.scStateOutMsg, plant.factory.getConfigMessage()
    field = magneticFieldCenteredDipole.MagneticFieldCenteredDipole()
    field.g10, field.g11, field.h11, field.planetRadius = -29350e-9, -1410e-9, 4545e-9, 6371.2e3
    field.addSpacecraftToModel(state)
    sensor, reading = magnetometer.Magnetometer(), tamComm.tamComm()
    sensor.stateInMsg.subscribeTo(state)
    sensor.magInMsg.subscribeTo(field.envOutMsgs[0])
    reading.dcm_BS = identity
    reading.tamInMsg.subscribeTo(sensor.tamDataOutMsg)

    navigation, guidance = simpleNav.SimpleNav(), hillPoint.hillPoint()
    navigation.scStateInMsg.subscribeTo(state)
    guidance.transNavInMsg.subscribeTo(navigation.transOutMsg)
    error = attTrackingError.attTrackingError()
    error.attNavInMsg.subscribeTo(navigation.attOutMsg)
    error.attRefInMsg.subscribeTo(guidance.attRefOutMsg)
    inertia = messaging.VehicleConfigMsgPayload(ISCPntB_B=np.ravel(CASE["inertia"]).tolist())
    vehicle = messaging.VehicleConfigMsg().write(inertia)
    law, motors = mrpFeedback.mrpFeedback(), rwMotorTorque.rwMotorTorque()
    law.K, law.P, law.Ki = 0.004, 0.012, -1.0
    law.guidInMsg.subscribeTo(error.attGuidOutMsg)
    law.vehConfigInMsg.subscribeTo(vehicle)
    law.rwParamsInMsg.subscribeTo(wheel_layout)
    law.rwSpeedsInMsg.subscribeTo(plant.wheels.rwSpeedOutMsg)
    motors.controlAxes_B = identity
    motors.vehControlInMsg.subscribeTo(law.cmdTorqueOutMsg)
    motors.rwParamsInMsg.subscribeTo(wheel_layout)
    plant.wheels.rwMotorCmdInMsg.subscribeTo(motors.rwMotorTorqueOutMsg)

    unloading = mtbMomentumManagementSimple.mtbMomentumManagementSimple()
    unloading.Kp = 0.005
    unloading.rwParamsInMsg.subscribeTo(wheel_layout)
    unloading.rwSpeedsInMsg.subscribeTo(plant.wheels.rwSpeedOutMsg)
    dipole, mapping = torque2Dipole.torque2Dipole(), dipoleMapping.dipoleMapping()
    dipole.tamSensorBodyInMsg.subscribeTo(reading.tamOutMsg)
    dipole.tauRequestInMsg.subscribeTo(unloading.tauMtbRequestOutMsg)
    mapping.steeringMatrix = identity
    mapping.dipoleRequestBodyInMsg.subscribeTo(dipole.dipoleRequestOutMsg)
    mapping.mtbArrayConfigParamsInMsg.subscribeTo(plant.rod_layout)
    plant.rods.mtbCmdInMsg.subscribeTo(mapping.dipoleRequestMtbOutMsg)
    plant.rods.magInMsg.subscribeTo(field.envOutMsgs[0])

    seconds = plant.run(
        *(plant.wheels, plant.rods, plant.craft, field, sensor, reading, navigation, guidance),
        *(error, law, motors, unloading, dipole, mapping),
    )
    return seconds, 4 * float(np.arctan(np.linalg.norm(error.attGuidOutMsg.read().sigma_BR)))


seconds, error_rad = min(closed_loop() for _ in range(3))
print(json.dumps({"seconds": seconds, "error_rad": error_rad, "final_mrp": open_loop()}))
