# DiStasio and Gunter's paper lists no requirements. These are derived from what it says the
# system does, and their IDs are this example's. A figure that the paper lacks is marked as chosen.
requirements:
  - id: R-ADCS-100
    title: Attitude control
    text: The attitude system shall bring the spacecraft from deployment to its working attitude.
    derived: true
    source: OrCa2 paper, abstract
    verified_by_children: true

  - id: R-ADCS-110
    title: Detumble time
    text: >-
      The attitude system shall slow a tumble of 10 deg/s to 0.5 deg/s or less within 2 orbits
      of deployment.
    parents: [R-ADCS-100]
    derived: true
    source: OrCa2 paper, detumble test and figure 9
    rationale: >-
      The paper predicts a full detumble in two orbits and names no final rate. The 0.5 deg/s and
      the probability are chosen for this example.
    limits:
      orbits to detumble: {max: 2}
      final rate: {max: 0.5 deg/s, probability: 90 %, confidence: 90 %}
    verification:
      - {method: analysis}

  - id: R-ADCS-111
    title: Detumble without the filter
    text: The detumble mode shall use the magnetometer as its only sensor.
    parents: [R-ADCS-100]
    derived: true
    source: OrCa2 paper, detumble control
    rationale: The spacecraft must be able to stop tumbling after the filter has failed.
    verification:
      - {method: review}

  - id: R-ADCS-112
    title: Braking on the air bearing
    text: >-
      On the air bearing, the detumble mode shall add a deceleration above 0 deg/s^2 to that of
      a free spin.
    parents: [R-ADCS-100]
    derived: true
    source: OrCa2 paper, equation 43
    limits:
      deceleration: {above: 0 deg/s^2}
    verification:
      - {method: test, level: subsystem, model: EM}

  - id: R-ADCS-120
    title: Sun pointing
    text: >-
      In the pointing mode, the attitude system shall keep the normal of the solar cells within
      60 deg of the Sun.
    parents: [R-ADCS-100]
    derived: true
    source: OrCa2 paper, Sun sensor and pointing control
    rationale: >-
      The only Sun sensor is on that face and sees no further. The paper gives no tighter figure
      for power. The probability is chosen for this example.
    limits:
      sun angle: {max: 60 deg, probability: 90 %, confidence: 90 %}
    verification:
      - {method: analysis}

  - id: R-ADCS-121
    title: Sense of the pointing torque
    text: The pointing mode shall command a torque that turns the solar cells towards the Sun.
    parents: [R-ADCS-100]
    derived: true
    source: OrCa2 paper, figure 13
    verification:
      - {method: test, level: subsystem, model: EM}

  - id: R-ADCS-130
    title: Antenna elevation
    text: >-
      While the spacecraft is below the Iridium constellation, the commanded attitude shall hold
      the beacon antenna at a mean elevation of at least 46 deg.
    parents: [R-ADCS-100]
    derived: true
    source: OrCa2 paper, figure 5
    rationale: The beacon is relayed by Iridium, so the antenna must look up to it.
    limits:
      antenna elevation: {min: 46 deg}
    verification:
      - {method: analysis}

  - id: R-ADCS-200
    title: Attitude determination
    text: The attitude system shall give the pointing mode an estimate of the attitude.
    derived: true
    source: OrCa2 paper, extended Kalman filter
    verified_by_children: true

  - id: R-ADCS-210
    title: Estimation with the Sun in view
    text: While the Sun is in the sensor's view, the filter shall follow the spacecraft's rotation.
    parents: [R-ADCS-200]
    derived: true
    source: OrCa2 paper, figure 11
    verification:
      - {method: test, level: subsystem, model: EM}

  - id: R-ADCS-220
    title: Sun out of view
    text: The filter shall ignore the Sun sensor while the Sun is outside its view.
    parents: [R-ADCS-200]
    derived: true
    source: OrCa2 paper, equation 35 and figure 12
    rationale: With no Sun in view the sensor still gives a vector, which is wrong.
    verification:
      - {method: test, level: subsystem, model: EM}

  - id: R-ADCS-230
    title: Regaining the Sun
    text: >-
      From 60 s after the Sun returns to the sensor's view, the filter shall know the attitude
      to within 5 deg.
    parents: [R-ADCS-200]
    derived: true
    source: OrCa2 paper, figure 11
    rationale: >-
      The paper says that the filter recovers quickly, with no figure. The time, the angle and the
      probability are chosen for this example.
    limits:
      knowledge error: {max: 5 deg, probability: 90 %, confidence: 90 %}
    verification:
      - {method: analysis}

  - id: R-ADCS-240
    title: Gyro range
    text: The gyro shall measure rates of at least 17 deg/s about each axis.
    parents: [R-ADCS-200]
    derived: true
    source: OrCa2 paper, IMU and figure 8
    rationale: The fastest spin on the air bearing, which the paper expects no tumble to reach.
    limits:
      gyro range: {min: 17 deg/s}
    verification:
      - {method: analysis}

  - id: R-ADCS-250
    title: Magnetometer range
    text: The magnetometer's converter shall span a field of at least 77.2 µT along each axis.
    parents: [R-ADCS-200]
    derived: true
    source: OrCa2 paper, equation 1 and the detumble test
    rationale: The field in the Helmholtz cage, which is stronger than any in orbit.
    limits:
      full scale: {min: 77.2 µT}
    verification:
      - {method: analysis}

  - id: R-ADCS-310
    title: Coil current
    text: Each air coil shall carry no more than 0.142 A.
    parents: [R-ADCS-100]
    derived: true
    source: OrCa2 paper, equations 5 to 7
    rationale: The rating that the paper takes for its 30 AWG copper wire.
    limits:
      coil current: {max: 0.142 A}
    verification:
      - {method: analysis}
