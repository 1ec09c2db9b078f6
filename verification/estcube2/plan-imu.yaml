# The inertial measurement unit (IMU): magnetometers, gyroscopes and accelerometers.
#
# The plan-*.yaml files reword appendix B of Hans Teras's master's thesis, as it stood on 15 August
# 2020. A number reads area.unit.xyz: x is the model, y the kind of test and z a serial.
#
# "Done" is not "passed". An entry is `passed` only where the thesis says so, and `inconclusive`
# where it asks for a repeat. Links are the thesis's, unless a note says that one was added. Levels
# and stages are this reconstruction's reading. So are the goals and the equipment of the tests
# that have no protocol in appendix C: they follow from the plan's titles and from chapter 1.
tests:
  - id: 1.0.111
    title: IMU prototype function
    level: equipment
    model: prototype
    status: done
    date: 2017-05
    goal: Check that the candidate sensors work.
    outcome: Carried out by Madis Kaspar Nigol, for the bachelor's thesis that chose the sensors.
    source: Teras (2020), appendix B

  - id: 1.0.221
    title: IMU at its operating temperatures
    verifies: [R-ENV-010, R-AOCS-001]
    level: equipment
    stage: qualification
    model: EM
    status: done
    result: passed
    date: 2020-08-05
    measured:
      operating temperature: {min: -20 degC, max: 40 degC, uncertainty: 0.58 K}
    item: AOCS sensor board
    location: Tartu Observatory
    engineer: Hans Teras
    equipment: [EQ-CLIMATE-CHAMBER, EQ-ROTATING-BENCH, EQ-IMU-FRAME]
    goal: >-
      Show that the IMU runs for an hour without a fault at each end of its operating range. An hour
      is longer than an eclipse, and about one orbit's sunlight.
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
    outcome: No run showed a fault, at -20 °C or at 40 °C.
    source: Teras (2020), appendices B and C.2
    notes: >-
      One protocol serves 1.0.221 and 1.4.221. It is dated 4 August; the plan's date is used. The
      link to R-AOCS-001 was added. The uncertainty is the chamber's ±1 °C, taken as rectangular.

  - id: 1.0.222
    title: IMU at its survival temperatures
    verifies: [R-ENV-011, R-AOCS-002]
    level: equipment
    stage: qualification
    model: EM
    status: done
    result: passed
    date: 2020-08-06
    measured:
      survival temperature: {min: -40 degC, max: 60 degC, uncertainty: 0.58 K}
    item: AOCS sensor board
    location: Tartu Observatory
    engineer: Hans Teras
    equipment: [EQ-CLIMATE-CHAMBER, EQ-ROTATING-BENCH, EQ-IMU-FRAME]
    goal: >-
      Show that the IMU still works after an hour on standby at each temperature extreme. An hour is
      longer than an eclipse, and about one orbit's sunlight.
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
    outcome: The sensors worked after both soaks.
    further_work: None.
    source: Teras (2020), appendices B and C.3
    notes: >-
      One protocol serves 1.0.222 and 1.4.222. It is dated 30 July; the plan's date is used. The
      link to R-AOCS-002 was added. The uncertainty is the chamber's ±1 °C, taken as rectangular.

  - id: 1.0.231
    title: IMU in low vacuum
    verifies: [R-CDP-010]
    level: equipment
    stage: qualification
    model: EM
    status: done
    result: inconclusive
    date: 2020-08-06
    equipment: [EQ-LOW-VACUUM, EQ-IMU-FRAME]
    goal: Find how the readings shift as the pressure falls to 1 Pa.
    outcome: The readings shifted, but the effect of vacuum could not be told from that of the pump.
    anomalies: >-
      The pump shook the sensors, and its motor moved the magnetometer's reading from about 4100 to
      4800 counts.
    further_work: Repeat in high vacuum, on the whole satellite.
    source: Teras (2020), appendix B and sections 2.1.2.3, 2.1.3.3 and 2.1.4.3

  - id: 1.0.232
    title: IMU survival in high vacuum
    verifies: [R-CDP-010]
    level: equipment
    stage: qualification
    model: EM
    status: done
    result: passed
    date: 2020-08-04
    equipment: [EQ-THERMAL-VACUUM]
    goal: Show that high vacuum does the IMU no lasting harm.
    procedure:
      - Log the sensors at room pressure.
      - Hold them on standby for 60 min at about 1e-5 Pa.
      - action: Log them again at room pressure.
        expected: Every sensor works.
    outcome: No lasting fault appeared.
    further_work: Finish comparing the logs from before and after.
    source: Teras (2020), appendix B and section 1.2.2.2

  - id: 1.0.251
    title: IMU noise from wheel vibration
    level: equipment
    stage: qualification
    model: EM
    status: done
    date: 2020-08-11
    equipment: [EQ-WHEEL-EGSE]
    goal: Measure the noise that a running reaction wheel's vibration adds to the IMU's readings.
    further_work: Analyse the data.
    source: Teras (2020), appendix B

  - id: 1.0.211
    title: IMU in a drop from the stratosphere
    verifies: [R-CDP-021]
    level: equipment
    stage: qualification
    model: EM
    status: planned
    date: 2020-09
    goal: Log the IMU in free fall.
    source: Teras (2020), appendix B
    notes: To be run with the TalTech Robotics Club. The plan marks the month as uncertain.

  - id: 1.0.341
    title: Flight IMU in thermal vacuum
    verifies: [R-ENV-010, R-ENV-011, R-CDP-010, R-AOCS-001, R-AOCS-002]
    level: equipment
    stage: qualification
    model: FM
    status: planned
    date: 2020-12
    equipment: [EQ-THERMAL-VACUUM]
    goal: Show that the flight IMU works through thermal cycles in vacuum.
    source: Teras (2020), appendix B
    notes: The links to R-AOCS-001 and R-AOCS-002 were added.

  - id: 1.0.351
    title: Flight IMU under vibration
    verifies: [R-ENV-020, R-AOCS-003]
    level: equipment
    stage: qualification
    model: FM
    status: planned
    date: 2020-10
    goal: Show that the flight IMU survives Vega's vibration profile.
    source: Teras (2020), appendix B
    notes: The link to R-AOCS-003 was added.

  - id: 1.0.361
    title: Flight IMU under shock
    verifies: [R-ENV-020, R-AOCS-003]
    level: equipment
    stage: qualification
    model: FM
    status: planned
    date: 2020-10
    goal: Show that the flight IMU survives launch shock.
    source: Teras (2020), appendix B
    notes: The link to R-AOCS-003 was added.

  - id: 1.1.211
    title: Magnetometer calibration in the Earth's field
    verifies: [R-CDP-021]
    level: equipment
    stage: qualification
    model: EM
    status: done
    date: 2020-07-18
    equipment: [EQ-IMU-FRAME]
    goal: Fit the magnetometer's gain and bias to a field of constant strength.
    outcome: The fit gives rough hard-iron and soft-iron terms.
    further_work: Calibrate again in the assembled satellite, which distorts the field.
    source: Teras (2020), appendix B and section 2.1.3

  - id: 1.1.212
    title: Magnetometer calibration in Helmholtz coils
    verifies: [R-CDP-021]
    level: equipment
    stage: qualification
    model: EM
    status: skipped
    date: 2020-08
    skipped_for: 1.1.311
    goal: Calibrate the magnetometer in an industrial Helmholtz facility.
    source: Teras (2020), appendix B

  - id: 1.1.311
    title: Flight magnetometer calibration
    verifies: [R-CDP-021]
    level: equipment
    stage: acceptance
    model: FM
    status: planned
    date: 2020-11
    location: Kiwa Inspecta
    goal: Calibrate the flight magnetometers over the fields met in orbit, 20 µT to 60 µT.
    source: Teras (2020), appendix B and section 1.2.2.4

  - id: 1.2.221
    title: Gyroscope thermal calibration at low rates
    verifies: [R-CAM-010, R-CDP-060]
    level: equipment
    stage: qualification
    model: EM
    status: done
    date: 2020-07-28
    equipment: [EQ-CLIMATE-CHAMBER, EQ-ROTATING-BENCH, EQ-IMU-FRAME]
    goal: Calibrate the gyroscopes from 0 to 20 deg/s, at every 20 °C from -20 °C to 40 °C.
    procedure:
      - Level the rotating bench in the chamber.
      - >-
        Start the encoder's and the sensor board's logs from one computer, to give them a common
        clock.
      - action: Set the chamber to the next of -20 °C, 0 °C, 20 °C and 40 °C.
        expected: It settles to within 1 °C.
      - >-
        In each pose of the frame, let the temperature settle again, then log through the range of
        rates.
      - For each temperature, fit the gain and bias to the encoder's rate.
    outcome: A gain matrix and a bias were found at each of the four temperatures.
    source: Teras (2020), appendix B and sections 1.2.2.3 and 2.1.2

  - id: 1.2.222
    title: Gyroscope thermal calibration at high rates
    verifies: [R-CAM-010, R-CDP-020, R-CDP-060]
    level: equipment
    stage: qualification
    model: EM
    status: planned
    date: 2020-08
    equipment: [EQ-CLIMATE-CHAMBER, EQ-ROTATING-BENCH, EQ-IMU-FRAME]
    goal: Calibrate the gyroscopes from 30 to 360 deg/s, at every 20 °C from -20 °C to 40 °C.
    source: Teras (2020), appendix B

  - id: 1.2.311
    title: Flight gyroscope calibration
    verifies: [R-CAM-010, R-CDP-060]
    level: equipment
    stage: acceptance
    model: FM
    status: planned
    date: 2020-11
    equipment: [EQ-CLIMATE-CHAMBER, EQ-ROTATING-BENCH, EQ-IMU-FRAME]
    goal: >-
      Calibrate the flight gyroscopes against rate and temperature, with a finer encoder on the
      bench.
    source: Teras (2020), appendix B and section 3.2.1

  - id: 1.3.211
    title: Accelerometer thermal calibration
    level: equipment
    stage: qualification
    model: EM
    status: done
    date: 2020-08-11
    equipment: [EQ-CLIMATE-CHAMBER, EQ-IMU-FRAME]
    goal: Calibrate the accelerometer against gravity at several temperatures.
    outcome: The data were analysed, and give a general calibration for the first operations.
    further_work: Refine the calibration in orbit.
    source: Teras (2020), appendix B and section 2.1.4
