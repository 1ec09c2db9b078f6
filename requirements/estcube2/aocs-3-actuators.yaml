# The actuators. See aocs.yaml for where these come from.
requirements:
  - id: R-AOCS-301
    title: Momentum for the tether
    text: >-
      The actuators shall supply the angular momentum that the Coulomb drag experiment needs to pay
      out its first 11 m of tether.
    parents: [R-CDP-020]
    limits:
      tether length: {min: 11 m}
    verification:
      - method: analysis
        level: subsystem
        stage: qualification
        risk: major
        mitigation: Test 3.1.212 measures the wheels' torque, and 3.2.312 runs the thrusters.
    source: Teras (2020), appendix A

  - id: R-AOCS-302
    title: Tether motor torque
    text: The actuators shall be able to cancel the residual magnetic torque of the tether's motor.
    parents: [R-CDP-120]
    limits:
      motor torque ratio: {max: 1}
    verification:
      - {method: analysis, level: subsystem, stage: qualification, risk: minor}
    source: Teras (2020), appendix A
    notes: >-
      The thesis gives no figure. The limit is on the motor's torque divided by the torque that the
      actuators can set against it.

  - id: R-AOCS-311
    title: Reaction wheel size
    text: Each reaction wheel shall fit within 25 mm by 25 mm by 15 mm.
    parents: [R-PHY-020]
    limits:
      wheel length: {max: 25 mm}
      wheel width: {max: 25 mm}
      wheel height: {max: 15 mm}
    verification:
      - {method: inspection, level: equipment, stage: acceptance, model: FM}
    source: Teras (2020), appendix A

  - id: R-AOCS-321
    title: Propulsion module size
    text: The cold gas propulsion module shall take up less than 0.3 U.
    parents: [R-PHY-020]
    limits:
      module size: {below: 0.3 U}
    verification:
      - {method: inspection, level: equipment, stage: acceptance, model: FM}
    source: Teras (2020), appendix A

  - id: R-AOCS-331
    title: Magnetorquer power
    text: Each magnetorquer coil shall draw no more than 4 W at its peak.
    parents: [R-FUN-030]
    limits:
      coil power: {max: 4 W}
    verification:
      - {method: test, level: equipment, stage: qualification}
    source: Teras (2020), appendix A

  - id: R-AOCS-332
    title: Magnetorquer size
    text: >-
      Each magnetorquer shall measure less than 250 mm by 67 mm on a long side of the satellite, or
      less than 83 mm by 80 mm on a short side.
    parents: [R-PHY-020]
    limits:
      long coil length: {below: 250 mm}
      long coil width: {below: 67 mm}
      short coil length: {below: 83 mm}
      short coil width: {below: 80 mm}
    verification:
      - {method: inspection, level: equipment, stage: acceptance, model: FM}
    source: Teras (2020), appendix A

  - id: R-AOCS-333
    title: Magnetorquer supply
    text: The magnetorquers shall run from the regulated supply of 10 V.
    limits:
      coil supply: {equals: 10 V}
    verification:
      - {method: test, level: equipment, stage: qualification}
    source: Teras (2020), appendix A
    notes: The thesis gives no tolerance.

  - id: R-AOCS-334
    title: Magnetorquer dipole
    text: Each magnetorquer shall produce a magnetic moment of 0.5 A·m² or more.
    limits:
      dipole: {min: 0.5 A m^2}
    verification:
      - {method: test, level: equipment, stage: qualification}
    source: Teras (2020), appendix A
    notes: The thesis does not say whether the figure is for one coil. It is read so here.
