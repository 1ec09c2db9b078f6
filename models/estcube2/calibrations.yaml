parameters:
  gyro_gain:
    value:
      - [3797e-6, 1.699e-6, 2.400e-6]
      - [1.699e-6, 3815e-6, 1.960e-6]
      - [2.400e-6, 1.960e-6, 3820e-6]
    unit: deg/s
    basis: published
    source: Teras (2020), section 2.1.2.1
    description: G for each count, of an engineering-model gyro at 20 °C in its ±125 deg/s range.
  gyro_bias:
    value: [4.425, 28.824, 7.878]
    basis: published
    source: Teras (2020), section 2.1.2.1
    description: b of the same gyro, in counts.
  magnetometer_gain:
    value:
      - [373.6e-6, 0.106e-6, 19.42e-6]
      - [0.106e-6, 369.7e-6, -4.23e-6]
      - [19.42e-6, -4.23e-6, 340.8e-6]
    basis: published
    source: Teras (2020), section 2.1.3.1
    description: G for each count, in the ±4 gauss range. It scales the laboratory's field to 1.
  magnetometer_bias:
    value: [3349, -9402, 2646]
    basis: published
    source: Teras (2020), section 2.1.3.1
    description: b of the same magnetometer, in counts.
  accelerometer_gain:
    value:
      - [2440e-6, -1.876e-6, -1.336e-6]
      - [-1.876e-6, 2368e-6, 4.939e-6]
      - [-1.336e-6, 4.939e-6, 2420e-6]
    unit: m/s^2
    basis: published
    source: Teras (2020), section 2.1.4.1
    description: G for each count, in the ±2 g range.
    notes: The thesis prints no unit. In m/s², these gains are about 4,070 counts for each g.
  accelerometer_bias:
    value: [97.65, -156.6, 194.7]
    basis: published
    source: Teras (2020), section 2.1.4.1
    description: b of the same accelerometer, in counts.

  gravity_in_tartu:
    value: 9.81766 m/s^2
    basis: published
    source: Teras (2020), figure 2.9
  coldest_calibration:
    value: -20 degC
    basis: design
    source: R-AOCS-001
  hottest_calibration:
    value: 40 degC
    basis: design
    source: R-AOCS-001
  allowed_calibration_error:
    value: 1 %
    basis: assumed
    source: Not published. R-AOCS-107 and R-AOCS-108 set no accuracy.
    description: The error, as a share of the reference, up to which a sensor counts as calibrated.
  sun_sensor_required_half_angle:
    value: 45 deg
    basis: design
    source: R-AOCS-141

calibrations:
  gyro:
    description: Fourteen orientations on the rotating bench, whose encoder has a clock of its own.
    log: gyro_on_bench
    reference_log: bench_encoder
    reference_columns: rate
  magnetometer:
    description: Turned by hand in a steady field.
    log: magnetometer_by_hand
  accelerometer:
    description: Held on the test frame's six faces and eight corners, and logged throughout.
    log: accelerometer_in_poses
    reference: gravity_in_tartu

  gyro_over_temperature:
    log: gyro_in_chamber
    reference_columns: rate
    temperature: temperature
  magnetometer_over_temperature:
    log: magnetometer_in_chamber
    temperature: temperature
  accelerometer_over_temperature:
    log: accelerometer_in_chamber
    reference: gravity_in_tartu
    temperature: temperature

  sun_sensor:
    description: The two-axis scan, with each image reduced to its spots' positions and peaks.
    fit: sun-scan
    log: sun_sensor_scan
    threshold: 700
    half_angle: sun_sensor_required_half_angle
