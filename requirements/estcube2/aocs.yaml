# ESTCube-2's attitude and orbit control subsystem (AOCS) as a whole.
#
# The aocs*.yaml files reword appendix A of Hans Teras's master's thesis (2020). IDs, parents and
# figures are the thesis's, unless a note says otherwise. Methods, levels, stages and risks are
# this reconstruction's choice: the thesis gives none. This is not the ESTCube team's own record.
requirements:
  - id: R-AOCS-001
    title: Operating temperature
    text: The AOCS shall work at any temperature from -20 °C to 40 °C.
    parents: [R-ENV-010]
    limits:
      operating temperature: {covers: [-20 degC, 40 degC]}
    verification:
      - {method: test, level: subsystem, stage: qualification, model: FM}
    rationale: Earlier CubeSats saw this range on their side panels in orbit.
    remarks: Only the engineering-model sensors have been tested, not the whole subsystem.
    source: Teras (2020), appendix A and section 1.1.3
    notes: The appendix says "will". Section 3.1.1 says "shall", which is used here.

  - id: R-AOCS-002
    title: Survival temperature
    text: The AOCS shall take no lasting harm from temperatures of -30 °C to 60 °C.
    parents: [R-ENV-011]
    limits:
      survival temperature: {covers: [-30 degC, 60 degC]}
    verification:
      - {method: test, level: subsystem, stage: qualification, model: FM}
    remarks: Only the engineering-model sensors have been tested, not the whole subsystem.
    source: Teras (2020), appendix A
    notes: >-
      Section 3.1.1 puts the cold end at -40 °C. The appendix's figure is kept. The sensors were
      tested at -40 °C, which covers both.

  - id: R-AOCS-003
    title: Launch loads
    text: The AOCS shall survive the acceleration, vibration and environment of a Vega-C launch.
    parents: [R-ENV-020]
    verification:
      - {method: test, level: subsystem, stage: qualification, model: FM}
    source: Teras (2020), appendix A
    notes: The thesis gives no Vega-C levels, so there is no limit.

  - id: R-AOCS-004
    title: Highest orbit
    text: The AOCS shall work in a Sun-synchronous low Earth orbit as high as 700 km.
    parents: [R-CDP-010]
    limits:
      altitude: {min: 700 km}
    verification:
      - {method: analysis, level: subsystem, stage: qualification, risk: minor}
    source: Teras (2020), appendix A
    notes: The limit is on the highest altitude at which the AOCS is shown to work.

  - id: R-AOCS-005
    title: Pointing stability
    text: While it holds an attitude, the AOCS shall keep the rate error within 0.125 deg/s.
    parents: [R-CAM-010]
    limits:
      rate error: {max: 0.125 deg/s, probability: 95 %, confidence: 95 %}
    verification:
      - method: analysis
        level: subsystem
        stage: qualification
        risk: major
        mitigation: Closed-loop tests 3.1.272, 3.1.371 and 3.3.371 exercise the control loop.
    rationale: The Earth observation cameras need a steady platform.
    source: Teras (2020), appendix A
    notes: The thesis states no probability or confidence. Both were added.

  - id: R-AOCS-006
    title: Single failures
    text: The AOCS shall still serve the main objective after any one sensor or actuator fails.
    limits:
      critical failures: {max: 0}
    verification:
      - {method: analysis, level: subsystem, stage: qualification, risk: minor}
    source: Teras (2020), appendix A and section 3.1.1
    notes: >-
      The appendix has lost a "not", and so asks that a failure prevent the objective. This is the
      meaning of section 3.1.1. The limit counts the single failures that defeat the objective.

  - id: R-AOCS-007
    title: Flight processor
    text: The AOCS algorithms shall run on an STM32F7 microcontroller.
    verification:
      - {method: test, level: subsystem, stage: qualification}
    source: Teras (2020), appendix A

  - id: R-AOCS-008
    title: Pointing accuracy
    text: The AOCS shall point the satellite to within 0.25 deg of the commanded direction.
    parents: [R-CAM-010]
    limits:
      pointing error: {max: 0.25 deg, probability: 95 %, confidence: 95 %}
    verification:
      - method: analysis
        level: subsystem
        stage: qualification
        risk: major
        mitigation: Closed-loop tests 3.1.272, 3.1.371 and 3.3.371 exercise the control loop.
    rationale: The Earth observation cameras need fine pointing.
    source: Teras (2020), section 3.1.1
    notes: >-
      Section 3.1.1 keeps this requirement, but the appendix has no row for it. The ID, the parent,
      the probability and the confidence were added.
