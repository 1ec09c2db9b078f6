# Reaction wheels, magnetorquers and cold gas thrusters. See plan-imu.yaml for how to read these
# entries.
tests:
  - id: 3.1.111
    title: Sample wheel function
    level: equipment
    model: prototype
    status: done
    date: 2019-07-20
    item: Hyperion RW210.15 sample wheel
    equipment: [EQ-WHEEL-EGSE]
    goal: Check that the wheel runs from an Arduino and its support board.
    outcome: The wheel worked, before and after its repair.
    anomalies: >-
      Wires came loose in a connector. The maker took the wheel back and remade the connectors.
    source: Teras (2020), appendix B

  - id: 3.1.211
    title: Sensor disturbance from a wheel
    level: equipment
    stage: qualification
    model: EM
    status: done
    date: 2020-08-11
    item: Hyperion RW210.15 sample wheel, in a mock-up of the bus
    equipment: [EQ-WHEEL-EGSE]
    goal: Measure how a running wheel disturbs the sensors.
    further_work: Analyse the data.
    source: Teras (2020), appendix B and section 1.3.1

  - id: 3.1.271
    title: Wheel control from the on-board computer
    verifies: [R-AOCS-007]
    level: equipment
    stage: qualification
    model: EM
    status: planned
    date: 2020-08
    goal: Show that the on-board computer can command a wheel.
    source: Teras (2020), appendix B
    notes: Work on the driver has begun.

  - id: 3.1.212
    title: Wheel torque
    verifies: [R-CDP-020]
    level: equipment
    stage: qualification
    model: EM
    status: planned
    date: 2020-09
    goal: Measure the wheel's torque, with the control algorithms on an Arduino.
    source: Teras (2020), appendix B
    notes: It needs a frame to mount the wheel in, and a way to fix and balance that frame.

  - id: 3.1.272
    title: Simple closed loop with a wheel
    verifies: [R-CAM-010]
    level: equipment
    stage: qualification
    model: EM
    status: planned
    date: 2020-09
    goal: Close a simple loop through the sensor board, an Arduino and a wheel.
    source: Teras (2020), appendix B
    notes: The software is not written yet.

  - id: 3.1.213
    title: Closed loop with wheels and the on-board computer
    verifies: [R-CDP-021]
    level: subsystem
    stage: qualification
    model: EM
    status: planned
    date: 2020-10
    goal: Close the loop through the sensors, the on-board computer and the wheels.
    source: Teras (2020), appendix B
    notes: Waits for the engineering-model computer.

  - id: 3.1.311
    title: Flight wheel function
    level: equipment
    stage: acceptance
    model: FM
    status: planned
    date: 2020-11
    goal: Check that the flight wheels work.
    source: Teras (2020), appendix B

  - id: 3.1.371
    title: Flight wheels in closed loop
    verifies: [R-CAM-010]
    level: subsystem
    stage: acceptance
    model: FM
    status: planned
    date: 2020-12
    goal: Run the flight wheels under the AOCS algorithms.
    source: Teras (2020), appendix B

  - id: 3.1.312
    title: Wheel desaturation
    level: subsystem
    stage: acceptance
    model: FM
    status: planned
    date: 2020-11
    goal: Unload the wheels' momentum with the magnetorquers.
    source: Teras (2020), appendix B

  - id: 3.3.211
    title: Coil driver function
    verifies: [R-AOCS-334]
    level: equipment
    stage: qualification
    model: EM
    status: planned
    date: 2020-09
    goal: Check that the coil driver works.
    source: Teras (2020), appendix B
    notes: Waits for the engineering-model side panel.

  - id: 3.3.221
    title: Coil and driver thermal calibration
    verifies: [R-AOCS-333]
    level: equipment
    stage: qualification
    model: EM
    status: planned
    date: 2020-10
    goal: Find how the magnetic moment depends on voltage and temperature.
    source: Teras (2020), appendix B and section 1.3.1
    notes: Waits for the engineering-model side panel.

  - id: 3.3.271
    title: Magnetorquer control from the on-board computer
    level: equipment
    stage: qualification
    model: EM
    status: planned
    date: 2020-09
    goal: Show that the on-board computer can command the magnetorquers.
    source: Teras (2020), appendix B
    notes: Waits for the engineering-model side panel.

  - id: 3.3.212
    title: Closed loop with magnetorquers and the on-board computer
    verifies: [R-CDP-021]
    level: subsystem
    stage: qualification
    model: EM
    status: planned
    date: 2020-10
    goal: Close the loop through the sensors, the on-board computer and the magnetorquers.
    source: Teras (2020), appendix B
    notes: Waits for the FlatSat.

  - id: 3.3.311
    title: Flight magnetorquer function
    level: equipment
    stage: acceptance
    model: FM
    status: planned
    date: 2020-11
    goal: Check that the flight magnetorquers work.
    source: Teras (2020), appendix B

  - id: 3.3.371
    title: Flight magnetorquers in closed loop
    verifies: [R-CAM-010]
    level: subsystem
    stage: acceptance
    model: FM
    status: planned
    date: 2020-12
    goal: Run the flight magnetorquers under the AOCS algorithms.
    source: Teras (2020), appendix B

  - id: 3.2.311
    title: Cold gas module function
    level: equipment
    stage: acceptance
    model: FM
    status: planned
    date: 2020-10
    item: GomSpace NanoProp CGP3
    goal: Check that the propulsion module works.
    source: Teras (2020), appendix B
    notes: Waits for the engineering-model computer, its software and propellant.

  - id: 3.2.312
    title: Cold gas module in closed loop
    verifies: [R-CDP-020]
    level: subsystem
    stage: acceptance
    model: FM
    status: planned
    date: 2020-12
    item: GomSpace NanoProp CGP3
    goal: Run the thrusters under the AOCS algorithms.
    source: Teras (2020), appendix B
