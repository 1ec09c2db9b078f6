# The test benches. See plan-imu.yaml for how to read these entries.
tests:
  - id: 6.3.211
    title: Sun sensor bench function
    verifies: [R-AOCS-631]
    level: equipment
    stage: qualification
    model: EM
    status: done
    date: 2020-08-07
    equipment: [EQ-SUN-BENCH]
    goal: Check that the bench turns about both axes.
    source: Teras (2020), appendix B

  - id: 6.4.111
    title: Rotating bench function
    level: equipment
    model: prototype
    status: done
    date: 2019-08-25
    equipment: [EQ-ROTATING-BENCH]
    goal: Check that the rotating bench runs.
    outcome: The hardware and the software worked.
    source: Teras (2020), appendix B

  - id: 6.4.211
    title: Rotating bench noise and uncertainty
    verifies: [R-CAM-010, R-CDP-060, R-AOCS-641, R-AOCS-642]
    level: equipment
    stage: qualification
    model: EM
    status: done
    date: 2020-07-11
    files: [data/bench-rates.csv]
    item: Rotating bench, with the 90-cog encoder gear
    location: Tartu Observatory
    engineer: Hans Teras
    equipment: [EQ-ROTATING-BENCH, EQ-POWER-SUPPLY, EQ-IMU-FRAME]
    goal: >-
      Find how well the bench knows its own rate, from the noise of its motor and encoder (type A)
      and the tolerance of its printed gear (type B).
    procedure:
      - Load the bench with the sensor test frame.
      - Connect the bench to the power supply, set to 0 V.
      - Plot the Arduino's unfiltered rate as it arrives.
      - action: >-
          Raise the voltage to reach the next of 30, 60, 90, 120, 180, 270, 360 and 720 deg/s. Write
          the voltage down.
        expected: The readings scatter evenly about that rate.
      - Log about 1000 readings. Repeat from the step before, until every rate is logged.
      - Cut each log to 750 readings, and plot it about its mean.
      - From each log's standard deviation, calculate the type A uncertainty of its mean.
      - >-
        Measure a cog and a gap. From these and the printer's tolerance, calculate the type B
        uncertainty.
      - Combine the two in quadrature, at 95 % confidence.
    outcome: >-
      The bench ran at all eight rates, on 1.86 V to 19.14 V. Motor noise dominates the uncertainty
      at the lowest rate, and the gear's tolerance at high rates.
    anomalies: >-
      At low voltages the motor cannot overcome the bench's static friction, so slower rates were
      not characterised.
    further_work: Repeat with the 10,000-step encoder, for the flight calibration.
    source: Teras (2020), appendices B and C.1, and section 1.1.4
    notes: >-
      The protocol is numbered 6.4.221; the plan's number is used. Its list of rates omits 270
      deg/s, which its table has. The links to R-AOCS-641 and R-AOCS-642 were added.
