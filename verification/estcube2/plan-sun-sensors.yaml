# The Sun sensors. See plan-imu.yaml for how to read these entries.
tests:
  - id: 1.4.111
    title: Reflective film trials
    verifies: [R-DES-020, R-CDP-010]
    level: equipment
    model: prototype
    status: done
    date: 2020-06
    equipment: [EQ-SOLAR-SIMULATOR]
    goal: Find a coating that keeps sunlight from saturating the sensor.
    outcome: About 155 nm of titanium was chosen, after trials from June 2019 to June 2020.
    further_work: Check that production repeats the thickness.
    source: Teras (2020), appendix B and section 1.2.1.1

  - id: 1.4.112
    title: Slit width trials
    verifies: [R-SS-010]
    level: equipment
    model: prototype
    status: done
    date: 2019-07-24
    goal: Compare the fields of view of masks with slits of 75 µm, 100 µm and 125 µm.
    outcome: The 100 µm slit was chosen.
    source: Teras (2020), appendix B and section 1.2.1.1

  - id: 1.4.113-I
    title: Film consistency, first test
    verifies: [R-CDP-010]
    level: equipment
    model: prototype
    status: done
    result: inconclusive
    date: 2020-06-12
    superseded_by: 1.4.113-II
    equipment: [EQ-SOLAR-SIMULATOR]
    goal: Check that coated sensors respond alike under the solar simulator.
    anomalies: The sensors differed. Production, transport or both may be the cause.
    further_work: Repeat the test.
    source: Teras (2020), appendix B

  - id: 1.4.113-II
    title: Film consistency, second test
    verifies: [R-CDP-010]
    level: equipment
    model: prototype
    status: done
    date: 2020-07-01
    repeats: 1.4.113-I
    equipment: [EQ-SOLAR-SIMULATOR]
    goal: Check that coated sensors respond alike under the solar simulator.
    outcome: The sensors agreed, and the remaining ones were ordered.
    source: Teras (2020), appendix B

  - id: 1.4.211
    title: Sun sensor function in air
    verifies: [R-CDP-021]
    level: equipment
    stage: qualification
    model: EM
    status: done
    result: passed
    date: 2020-06-17
    goal: Show that the Sun sensor works in the atmosphere.
    source: Teras (2020), appendix B

  - id: 1.4.212
    title: Field of view under the solar simulator
    verifies: [R-CDP-021]
    level: equipment
    stage: qualification
    model: EM
    status: done
    date: 2020-07-01
    equipment: [EQ-SOLAR-SIMULATOR]
    goal: Get a first measure of the field of view.
    outcome: The team found the range wide enough. No figure is published.
    source: Teras (2020), appendix B

  - id: 1.4.213
    title: Field of view on a rotating table
    verifies: [R-CDP-021]
    level: equipment
    stage: qualification
    model: EM
    status: skipped
    date: 2020-07
    skipped_for: 1.4.214
    equipment: [EQ-SOLAR-SIMULATOR]
    goal: Measure the field of view on a rotating table, under the solar simulator.
    source: Teras (2020), appendix B

  - id: 1.4.214
    title: Two-axis intensity scan
    verifies: [R-CDP-021, R-AOCS-141, R-AOCS-142, R-AOCS-151]
    level: equipment
    stage: qualification
    model: EM
    status: done
    date: 2020-08-08
    location: Tartu Observatory
    equipment: [EQ-SUN-BENCH, EQ-ARC-LAMP]
    goal: >-
      Map the sensor's response over its field of view, and the error of the angles that it reports.
    procedure:
      - With a laser, centre the sensor on the beam, so that it stays there as the stages turn.
      - action: Spread the beam slightly, by no more than 1 deg.
        expected: The sensor is not overexposed.
      - Step both stages from -60 deg to 60 deg, 3 deg at a time. Log 10 images at each point.
      - Keep the images in which both peaks are above 700 counts.
      - Take each peak's centre as the mean of the pixels that reach 70 % of its height.
      - Compare the angles from the peaks with those of the stages.
    outcome: >-
      The scan took 7 and 8 August. The field of view is about ±55 deg along the line of pixels, and
      at least ±45 deg across it.
    anomalies: >-
      The brightest point is at pixels (569, 605), not (512, 512). The intensity dips twice near
      pixel 400 of the second sensor. A strong response outside the expected field is unexplained.
    further_work: Analyse the errors and the accuracy.
    source: Teras (2020), appendix B and sections 1.2.1.2 and 2.1.5
    notes: >-
      The links to R-AOCS-141, R-AOCS-142 and R-AOCS-151 were added. The half angles are parameters
      in models/estcube2/sensors.yaml.

  - id: 1.4.221
    title: Sun sensor at its operating temperatures
    verifies: [R-ENV-010, R-AOCS-001]
    level: equipment
    stage: qualification
    model: EM
    status: done
    result: passed
    date: 2020-08-05
    measured:
      operating temperature: {min: -20 degC, max: 40 degC, uncertainty: 0.58 K}
    item: Sun sensor prototype board, with uncoated sensors
    location: Tartu Observatory
    engineer: Hans Teras
    equipment: [EQ-CLIMATE-CHAMBER, EQ-ROTATING-BENCH, EQ-IMU-FRAME]
    goal: >-
      Show that the Sun sensor runs for an hour without a fault at each end of its operating range.
      An hour is longer than an eclipse, and about one orbit's sunlight.
    procedure:
      - Level the rotating bench in the chamber, and connect its power.
      - >-
        Fix the sensor board at a tilt, so that every axis gives a reading. Put the Sun sensor board
        beside it.
      - Log 1 min at room temperature, as the baseline.
      - action: Heat the chamber, and wait for it to settle.
        expected: 40 °C ± 1 °C
      - action: >-
          Log four spells of 15 min. After each, open the door for about 10 s and shine a light on
          the Sun sensor.
        expected: The Sun sensor responds, and no reading strays far from the baseline.
      - action: Return to room temperature, and log 1 min.
        expected: The readings match the baseline.
      - action: Cool the chamber, and wait for it to settle.
        expected: -20 °C ± 1 °C
      - action: Log for 60 min, as at the hot end.
        expected: No reading strays far from the baseline.
      - action: Return to room temperature, and log once more.
        expected: No lasting change.
      - Trace any large departure from the baseline to its cause.
    outcome: >-
      The sensor showed no defect at -20 °C or at 40 °C. It was read at intervals, not throughout.
    source: Teras (2020), appendices B and C.2
    notes: >-
      One protocol serves 1.0.221 and 1.4.221. It is dated 4 August; the plan's date is used. The
      link to R-AOCS-001 was added. The uncertainty is the chamber's ±1 °C, taken as rectangular.

  - id: 1.4.222
    title: Sun sensor at its survival temperatures
    verifies: [R-ENV-011, R-AOCS-002]
    level: equipment
    stage: qualification
    model: EM
    status: done
    result: passed
    date: 2020-08-06
    measured:
      survival temperature: {min: -40 degC, max: 60 degC, uncertainty: 0.58 K}
    item: Sun sensor prototype board
    location: Tartu Observatory
    engineer: Hans Teras
    equipment: [EQ-CLIMATE-CHAMBER, EQ-ROTATING-BENCH, EQ-IMU-FRAME]
    goal: >-
      Show that the Sun sensor still works after an hour unpowered at each temperature extreme. An
      hour is longer than an eclipse, and about one orbit's sunlight.
    procedure:
      - action: Heat the chamber.
        expected: 60 °C ± 1 °C
      - action: Run the sensor board and the Sun sensor board briefly, outside the chamber.
        expected: Both work normally.
      - Put both boards in the chamber on standby, for at least 60 min. Log nothing.
      - action: >-
          Take them out, let them reach room temperature, and run them. On a fault, stop and find
          its cause.
        expected: Both work normally.
      - action: Cool the chamber.
        expected: -40 °C ± 1 °C
      - Put both boards back on standby, for 60 min.
      - action: Take them out, and run them a last time.
        expected: Both work normally.
    outcome: The sensor showed no defect after either soak.
    further_work: None.
    source: Teras (2020), appendices B and C.3
    notes: >-
      One protocol serves 1.0.222 and 1.4.222. It is dated 30 July; the plan's date is used. The
      link to R-AOCS-002 was added. The uncertainty is the chamber's ±1 °C, taken as rectangular.

  - id: 1.4.223
    title: Sun sensor thermal calibration
    verifies: [R-ENV-011]
    level: equipment
    stage: qualification
    model: EM
    status: planned
    date: 2020-08
    goal: Find how temperature changes the sensor's response.
    source: Teras (2020), appendix B
    notes: >-
      The light source is undecided. The plan suggests three small diodes and an uncoated sensor.

  - id: 1.4.231
    title: Sun sensor in low vacuum
    verifies: [R-CDP-010]
    level: equipment
    stage: qualification
    model: EM
    status: skipped
    date: 2020-08
    skipped_for: 1.4.232
    goal: Find how low vacuum changes the sensor's response.
    source: Teras (2020), appendix B

  - id: 1.4.232
    title: Sun sensor survival in high vacuum
    verifies: [R-CDP-010]
    level: equipment
    stage: qualification
    model: EM
    status: planned
    date: 2020-09
    equipment: [EQ-THERMAL-VACUUM]
    goal: Show that high vacuum does the Sun sensor no lasting harm.
    source: Teras (2020), appendix B

  - id: 1.4.311
    title: Flight Sun sensor alignment
    verifies: [R-CDP-021]
    level: equipment
    stage: acceptance
    model: FM
    status: planned
    date: 2020-12
    goal: Measure the alignment of the flight sensors.
    source: Teras (2020), appendix B

  - id: 1.4.341
    title: Flight Sun sensors in thermal vacuum
    verifies: [R-ENV-010, R-ENV-011, R-CDP-010, R-AOCS-001, R-AOCS-002]
    level: equipment
    stage: qualification
    model: FM
    status: planned
    date: 2020-12
    equipment: [EQ-THERMAL-VACUUM]
    goal: Show that the flight Sun sensors work through thermal cycles in vacuum.
    source: Teras (2020), appendix B
    notes: The links to R-AOCS-001 and R-AOCS-002 were added.

  - id: 1.4.351
    title: Flight Sun sensors under vibration
    verifies: [R-ENV-020, R-AOCS-003]
    level: equipment
    stage: qualification
    model: FM
    status: planned
    date: 2020-11
    goal: Show that the flight Sun sensors survive Vega's vibration profile.
    source: Teras (2020), appendix B
    notes: The link to R-AOCS-003 was added.

  - id: 1.4.361
    title: Flight Sun sensors under shock
    verifies: [R-ENV-020, R-AOCS-003]
    level: equipment
    stage: qualification
    model: FM
    status: planned
    date: 2020-11
    goal: Show that the flight Sun sensors survive launch shock.
    source: Teras (2020), appendix B
    notes: The link to R-AOCS-003 was added.

  - id: 1.5.271
    title: Side panel data flow
    level: equipment
    stage: qualification
    model: EM
    status: planned
    date: 2020-09
    goal: Show that Sun sensor data passes through the side panel.
    source: Teras (2020), appendix B
    notes: Waits for the engineering-model side panel.

  - id: 1.5.371
    title: Side panel data flow in closed loop
    level: subsystem
    stage: acceptance
    model: FM
    status: planned
    date: 2020-10
    goal: Show that the flight side panels' data flows with the loop closed.
    source: Teras (2020), appendix B
