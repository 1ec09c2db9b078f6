parameters:
  sun_sensor_count:
    value: 12
    basis: design
    source: Teras (2020), section 3.1.1
    description: Line sensors, two at right angles on each face.
  sun_sensor_power:
    value: 0.03 W
    basis: published
    source: Teras (2020), section 3.1.1
    description: What one line sensor typically draws.
  sun_sensor_peak_factor:
    value: 1
    basis: assumed
    source: Not published. The thesis sets the typical figure against the peak limit.
    description: A line sensor's peak power over its typical power.
  imu_power:
    value: 0.1 W
    basis: assumed
    source: Not published. An allowance for a share that the thesis treats as negligible.
    description: The peak power of all gyroscopes, magnetometers and accelerometers together.

  sun_sensor_half_angle_along:
    value: 55 deg
    basis: published
    source: Teras (2020), section 2.1.5.2, from test 1.4.214
    description: Half the field of view along the line of pixels. The thesis calls it approximate.
  sun_sensor_half_angle_across:
    value: 45 deg
    basis: published
    source: Teras (2020), section 2.1.5.2, from test 1.4.214
    description: Half the field of view across the line of pixels. The thesis gives it as a minimum.
