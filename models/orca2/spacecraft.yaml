# The paper gives the sensors' figures, but no mass, inertia, sample rate or magnetometer noise.
# A value with no basis counts as assumed.
spacecraft:
  orca2:
    description: A 12U with the solar cells and Sun sensor on -y, and the beacon antenna on -z.
    inertia:
      value: [0.26, 0.24, 0.16]
      unit: kg m^2
      basis: assumed
      source: Near that of a uniform 12U of 18 kg
    size: {value: [226, 226, 340], unit: mm, basis: assumed}
    centre_of_mass: {value: [5, -5, 10], unit: mm, basis: assumed}
    reflectivity: 0.5
    residual_dipole: 0.005 A m^2
    gyros:
      imu:
        rate: software_rate
        range: gyro_range
        noise: {value: 0.002 deg/s/Hz**0.5, basis: published, source: "OrCa2 paper, Epson M-G364"}
        bias_walk:
          value: 1e-5 deg/s**1.5
          basis: assumed
          source: A walk that reaches the published instability of 2.5 deg/h in about an hour
        bias: 0.01 deg/s
    magnetometers:
      bridge: {rate: software_rate, noise: 100 nT, bias: 50 nT}
    sun_sensors:
      fine:
        rate: software_rate
        boresight: -y
        half_angle: {value: 60 deg, basis: published, source: "OrCa2 paper, nanoSSOC-D60"}
        noise: {value: 0.0962 deg, basis: published, source: "OrCa2 paper, nanoSSOC-D60"}
    # Each dipole is that of a square loop with the coil's perimeter, which no rectangle exceeds.
    magnetorquers:
      medium: {axis: +x, max_dipole: 0.302 A m^2, duty: coil_duty}
      large: {axis: +y, max_dipole: 0.387 A m^2, duty: coil_duty}
      small: {axis: +z, max_dipole: 0.283 A m^2, duty: coil_duty}

parameters:
  software_rate:
    value: 4 Hz
    basis: assumed
    description: How often the sensors are read and the controllers run.
