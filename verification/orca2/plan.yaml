# The paper describes two trials of the engineering unit, with no IDs, dates or raw logs. The
# results below are this example's reading of its text, not the team's own judgement.
equipment:
  - id: EQ-BEARING
    title: Air bearing
    specifications: {size: Built for CubeSats smaller than 12U}
    source: OrCa2 paper, tests
  - id: EQ-CAGE
    title: Helmholtz cage
    specifications: {mean field in the detumble trial: 77.2 µT}
    source: OrCa2 paper, tests
  - id: EQ-LAMP
    title: Halogen lamp, standing in for the Sun
    source: OrCa2 paper, tests

tests:
  - id: T-AB-1
    title: Detumble on the air bearing
    verifies: [R-ADCS-112]
    level: subsystem
    model: EM
    status: done
    result: passed
    basis: published
    measured:
      deceleration: 0.0018935 deg/s^2
    equipment: [EQ-BEARING, EQ-CAGE]
    item: Engineering unit
    location: Georgia Tech, ESM G6 laboratory
    goal: Find how much braking the coils add to that of friction and air.
    procedure:
      - Balance the unit on the bearing, inside the cage.
      - action: Spin it about x with the B-dot controller on, and log the gyro and the duty cycles.
        expected: The spin slows.
      - action: On the same day and with the same balance, repeat from the same rate with the coils off.
        expected: The spin slows less.
      - Smooth both rates, and divide the difference of the final rates by the duration.
    outcome: >-
      The coils added 0.0018935 deg/s² of braking, at a mean duty of 30.01 % in a mean field of
      77.2 µT. The paper states no uncertainty.
    anomalies: The unit could not be balanced well, so its rates oscillated in both runs.
    further_work: The flight gain is 30 times that of this trial. No trial at that gain is published.
    source: OrCa2 paper, detumble test, figures 6 to 8

  - id: T-AB-2
    title: Filter and pointing controller on the air bearing
    verifies: [R-ADCS-120, R-ADCS-121, R-ADCS-210, R-ADCS-220]
    level: subsystem
    model: EM
    status: done
    result:
      R-ADCS-120: inconclusive
      R-ADCS-121: passed
      R-ADCS-210: passed
      R-ADCS-220: failed
    basis: published
    equipment: [EQ-BEARING, EQ-CAGE, EQ-LAMP]
    item: Engineering unit
    location: Georgia Tech, ESM G6 laboratory
    goal: Show that the filter follows the unit, and that the controller turns it towards the lamp.
    procedure:
      - Face the Sun sensor to the lamp, and take its reading as the inertial direction of the Sun.
      - Turn the unit a little about -x.
      - action: Release it with the pointing mode on, and log the estimate and the commanded torque.
        expected: The torque is about +x, and reverses as the unit passes the lamp.
    outcome: >-
      The commanded torque had the right sense on both passes of the lamp, and the estimate followed
      the unit while the lamp was in view. The stand's imbalance outweighed the coils, so the unit
      swung past the lamp and the trial says nothing of holding the Sun.
    anomalies: >-
      The lamp left the sensor's view at about 90 s and returned at about 340 s. In between, the
      filter took the sensor's erratic output as the Sun, and its estimate went astray.
    further_work: Repeat with the filter set to ignore the sensor when the Sun is out of view.
    source: OrCa2 paper, Kalman filter and pointing test, figures 10 to 13

nonconformances:
  - id: NCR-1
    title: The filter used the Sun sensor with no Sun in view
    requirement: R-ADCS-220
    test: T-AB-2
    status: open
    description: >-
      The estimate went astray each time that the lamp left the sensor's cone. This record is the
      example's own: the paper reports the fault and its remedy, but no repeat of the trial.
    cause: Outside its cone the sensor gives an erratic vector, which the filter accepted.
    disposition: rework
    actions:
      - Give the Sun sensor a very large variance while the Sun is out of view.
      - Repeat T-AB-2.
