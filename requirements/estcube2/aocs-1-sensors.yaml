# The sensors. See aocs.yaml for where these come from.
requirements:
  - id: R-AOCS-101
    title: Sensor redundancy
    text: Each sensor shall be backed by another that can take over its job.
    limits:
      critical sensor failures: {max: 0}
    verification:
      - {method: analysis, level: subsystem, stage: qualification, risk: minor}
    source: Teras (2020), appendix A
    notes: The limit counts the single sensor failures that the other sensors cannot make up for.

  - id: R-AOCS-102
    title: Resolution for attitude
    text: >-
      The sensors' resolution shall let the unscented Kalman filter (UKF) find the attitude with a
      total error below 3 deg.
    parents: [R-CDP-020]
    limits:
      knowledge error: {below: 3 deg, probability: 95 %, confidence: 95 %}
    verification:
      - method: analysis
        level: subsystem
        stage: qualification
        risk: major
        mitigation: Closed-loop tests 3.1.213 and 3.3.212 run the sensors with the flight software.
    source: Teras (2020), appendix A
    notes: >-
      The appendix also cites R-AOCS-011, which does not exist: that link was dropped. Its
      "cumulative pointing error" is read as the filter's knowledge error. The probability and the
      confidence were added.

  - id: R-AOCS-103
    title: Resolution for spin rate
    text: >-
      The sensors' resolution shall let the UKF resolve a change in spin rate of 0.1 deg/s across
      two polar passes, about 90 min.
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
    notes: The appendix also cites R-AOCS-013, which does not exist. That link was dropped.

  - id: R-AOCS-104
    title: Sensor power
    text: The sensors together shall draw no more than 0.5 W at their peak.
    parents: [R-FUN-030]
    limits:
      power: {max: 0.5 W}
    verification:
      - {method: analysis, level: subsystem, stage: qualification, risk: minor}
    remarks: The inertial sensors' power and the Sun sensors' peak are not published.
    source: Teras (2020), appendix A

  - id: R-AOCS-105
    title: Sensor bus
    text: Every sensor shall communicate over SPI.
    verification:
      - {method: review, level: subsystem, stage: qualification, risk: minor}
    rationale: The I2C bus corrupted sensor data on ESTCube-1.
    source: Teras (2020), appendix A and section 1.2.2.1

  - id: R-AOCS-106
    title: Sensor supply
    text: Every sensor shall run from a supply of 3.3 V.
    limits:
      sensor supply: {equals: 3.3 V}
    verification:
      - {method: review, level: subsystem, stage: qualification, risk: minor}
    source: Teras (2020), appendix A
    notes: The thesis gives no tolerance.

  - id: R-AOCS-107
    title: Temperature calibration
    text: Every sensor shall be calibrated against temperature.
    verification:
      - {method: test, level: subsystem, stage: acceptance, model: FM}
    source: Teras (2020), appendix A
    notes: >-
      Tests 1.2.221, 1.2.222, 1.3.211 and 1.4.223 each take one kind of engineering-model sensor.
      None shows this for every sensor, so none is linked.

  - id: R-AOCS-108
    title: Calibration before launch
    text: Every sensor's readings shall get a first calibration on the ground, ahead of launch.
    verification:
      - {method: test, level: subsystem, stage: acceptance, model: FM}
    rationale: Some calibrations can only be finished in orbit, and they need a starting point.
    source: Teras (2020), appendix A and section 3.2.2
    notes: >-
      Tests 1.1.311, 1.2.311 and 1.4.311 each take one kind of flight sensor. None shows this for
      every sensor, so none is linked.

  - id: R-AOCS-109
    title: Sensor sample rate
    text: Every sensor shall deliver readings at more than 10 Hz.
    limits:
      sample rate: {above: 10 Hz}
    verification:
      - {method: test, level: subsystem, stage: qualification}
    source: Teras (2020), appendix A
    notes: R-AOCS-143 lets the Sun sensors run at exactly 10 Hz, which this does not.

  - id: R-AOCS-141
    title: Sun sensor field of view
    text: Each Sun sensor's field of view shall reach ±45 deg or more about both of its axes.
    limits:
      half angle along: {min: 45 deg}
      half angle across: {min: 45 deg}
    verification:
      - {method: analysis, level: equipment, stage: qualification, risk: minor}
    remarks: The published figures come from one engineering-model board, with no uncertainty.
    source: Teras (2020), appendix A
    notes: The limits are along the line of pixels and across it.

  - id: R-AOCS-142
    title: Sun sensor overlap
    text: Each Sun sensor's field of view should reach ±55 deg or more about both of its axes.
    limits:
      half angle along: {min: 55 deg}
      half angle across: {min: 55 deg}
    verification:
      - {method: analysis, level: equipment, stage: qualification, risk: minor}
    rationale: Fields of view that overlap leave no blind spots.
    source: Teras (2020), appendix A and section 1.2.1.2

  - id: R-AOCS-143
    title: Sun sensor sample rate
    text: Each Sun sensor shall deliver readings at 10 Hz or more.
    limits:
      Sun sensor rate: {min: 10 Hz}
    verification:
      - {method: test, level: equipment, stage: qualification}
    source: Teras (2020), appendix A

  - id: R-AOCS-144
    title: Sun sensor height
    text: Each Sun sensor shall stand less than 4 mm high.
    parents: [R-PHY-020]
    limits:
      height: {below: 4 mm}
    verification:
      - {method: inspection, level: equipment, stage: acceptance, model: FM}
    source: Teras (2020), appendix A
    notes: The second of two rows that the appendix numbers R-AOCS-143.

  - id: R-AOCS-151
    title: Sun vector accuracy
    text: Each Sun sensor should give the direction of the Sun with an error below 0.5 deg.
    limits:
      Sun vector error: {below: 0.5 deg}
    verification:
      - {method: test, level: equipment, stage: qualification}
    source: Teras (2020), appendix A

  - id: R-AOCS-152
    title: Sun sensor processor
    text: A microcontroller of the Sun sensors' own shall do the first processing of their images.
    verification:
      - {method: review, level: equipment, stage: qualification, risk: minor}
    source: Teras (2020), appendix A
    notes: The second of two rows that the appendix numbers R-AOCS-151.

  - id: R-AOCS-161
    title: Sensor logging
    text: The AOCS shall be able to record sensor data for study on the ground.
    verification:
      - {method: test, level: subsystem, stage: qualification}
    source: Teras (2020), appendix A

  - id: R-AOCS-162
    title: Sensor placement
    text: The sensors shall sit on the on-board computer's board and on the 6 side panel boards.
    limits:
      side panel boards: {equals: 6}
    verification:
      - {method: inspection, level: subsystem, stage: acceptance, model: FM}
    source: Teras (2020), appendix A
    notes: The second of two rows that the appendix numbers R-AOCS-161.
