# Control and determination. See aocs.yaml for where these come from.
requirements:
  - id: R-AOCS-401
    title: Tether tension
    text: >-
      Throughout the Coulomb drag experiment, the AOCS shall hold the tension in the tether between
      3 mN and 30 mN.
    parents: [R-CDP-050]
    limits:
      tether tension: {min: 3 mN, max: 30 mN}
    verification:
      - {method: analysis, level: subsystem, stage: qualification, risk: minor}
    source: Teras (2020), appendix A

  - id: R-AOCS-402
    title: Spin axis alignment
    text: >-
      For the Coulomb drag experiment, the AOCS shall hold the spin axis less than 3 deg from the
      Earth's polar axis.
    parents: [R-CDP-021]
    limits:
      spin axis error: {below: 3 deg, probability: 95 %, confidence: 95 %}
    verification:
      - method: analysis
        level: subsystem
        stage: qualification
        risk: major
        mitigation: Closed-loop tests 3.1.213 and 3.3.212 exercise the control loop.
    source: Teras (2020), appendix A
    notes: >-
      Section 3.1.1 asks for this at spin rates up to 360 deg/s. The thesis states no probability
      or confidence. Both were added.

  - id: R-AOCS-403
    title: Actuator configurations
    text: >-
      The AOCS shall control the attitude in each of 5 configurations of magnetorquers (MTQ),
      reaction wheels (RW) and cold gas propulsion (CGP): MTQ; RW; MTQ + RW; MTQ + RW + CGP;
      RW + CGP.
    limits:
      configurations: {min: 5}
    verification:
      - {method: analysis, level: subsystem, stage: qualification, risk: minor}
    rationale: >-
      Magnetorquers alone are the fallback. Wheels with propulsion rehearse a mission beyond the
      Earth's magnetic field.
    source: Teras (2020), appendix A and section 3.1.1
    notes: The thesis writes "MTW" in the fourth configuration. It is read as MTQ.

  - id: R-AOCS-501
    title: Change in spin rate
    text: >-
      The AOCS shall resolve a change in spin rate of 0.1 deg/s across two polar passes, about
      90 min.
    parents: [R-CDP-060]
    limits:
      spin change error: {max: 0.1 deg/s}
    verification:
      - method: analysis
        level: subsystem
        stage: qualification
        risk: major
        mitigation: Tests 1.2.222 and 1.2.311 calibrate the gyroscopes on the rotating bench.
    source: Teras (2020), appendix A

  - id: R-AOCS-502
    title: Change in altitude
    text: >-
      The AOCS shall resolve a change in orbital altitude of 10 km over the first six months of the
      Coulomb drag experiment.
    parents: [R-CDP-070]
    limits:
      altitude resolution: {max: 10 km}
    verification:
      - {method: analysis, level: subsystem, stage: qualification, risk: minor}
    source: Teras (2020), appendix A

  - id: R-AOCS-503
    title: Filter rate
    text: The UKF shall update at more than 4 Hz.
    limits:
      filter rate: {above: 4 Hz}
    verification:
      - {method: test, level: subsystem, stage: qualification}
    source: Teras (2020), appendix A
    notes: Only a run on the flight processor can show this. A desktop's timing cannot.
