# A reconstruction from the public thesis, not the team's own model. The thesis names the units
# but gives few of their figures, so most are assumed. A value with no basis is assumed too.
parameters:
  inertia:
    value: [0.045, 0.040, 0.009]
    unit: kg m^2
    basis: assumed
    source: A 3U CubeSat of 4.2 kg with its panels out
  aocs_rate: {value: 5 Hz, basis: assumed, source: Above the 4 Hz of R-AOCS-503}
  sensor_rate: {value: 10 Hz, basis: design, source: The bound of R-AOCS-109}
  gyro_noise: {value: 0.014 deg/s/Hz**0.5, basis: assumed, source: Usual for a BMG160}
  magnetometer_noise: {value: 400 nT, basis: assumed, source: Usual for a LIS3MDL}
  coil_dipole: {value: 0.5 A m^2, basis: design, source: The bound of R-AOCS-334}
  coil_duty: {value: 80 %, basis: assumed, source: Off while the magnetometers read}
  wheel_torque: {value: 0.1 mN m, basis: assumed, source: Usual for an RW210.15}
  wheel_momentum: {value: 1.5 mN m s, basis: assumed, source: Usual for an RW210.15}
  thrust: {value: 1 mN, basis: assumed, source: Usual for a NanoProp CGP3}

spacecraft:
  estcube2:
    inertia: inertia
    size: [0.1 m, 0.1 m, 0.34 m]
    centre_of_mass: [2 mm, -2 mm, 10 mm]
    reflectivity: 0.2
    residual_dipole: 0.005 A m^2
    propellant: 68 gram

    gyros:
      gyro_1: &gyro
        rate: sensor_rate
        noise: gyro_noise
        bias_walk: 2e-4 deg/s**1.5
        bias: 0.1 deg/s
        scale_error: 0.1 %
        misalignment: 0.1 deg
        range: 500 deg/s
      gyro_2: *gyro
      gyro_3: *gyro
      gyro_4: *gyro

    # Those on the side panels are left out, which understates the redundancy.
    magnetometers:
      magnetometer_1: &magnetometer
        rate: sensor_rate
        noise: magnetometer_noise
        bias: 200 nT
        scale_error: 0.5 %
        misalignment: 0.3 deg
      magnetometer_2: *magnetometer

    # Each face has two line sensors, which together give one direction.
    sun_sensors:
      sun:
        faces: [+x, -x, +y, -y, +z, -z]
        rate: sensor_rate
        half_angle: sun_sensor_half_angle_across
        noise: 0.1 deg
        misalignment: 0.15 deg

    # The thesis keeps a chapter number for a star tracker, and says nothing else of it.
    star_trackers:
      star_tracker:
        boresight: -y
        rate: 1 Hz
        cross_noise: 30 arcsec
        roll_noise: 200 arcsec
        misalignment: 0.03 deg
        max_rate: 1 deg/s
        sun_exclusion: 40 deg
        earth_exclusion: 20 deg

    magnetorquers:
      coil_x: &coil {axis: +x, max_dipole: coil_dipole, duty: coil_duty, misalignment: 0.5 deg}
      coil_y: {<<: *coil, axis: +y}
      coil_z: {<<: *coil, axis: +z}

    wheels:
      wheel_x: &wheel
        axis: +x
        max_torque: wheel_torque
        max_momentum: wheel_momentum
        misalignment: 0.3 deg
      wheel_y: {<<: *wheel, axis: +y}
      wheel_z: {<<: *wheel, axis: +z}

    # At the corners of one end, canted so that they also turn the long axis.
    thrusters:
      thruster_1: &thruster
        position: [40 mm, 40 mm, -170 mm]
        direction: [-0.12, 0.12, 1]
        thrust: thrust
        specific_impulse: 60 s
        min_pulse: 20 ms
        misalignment: 0.5 deg
      thruster_2: {<<: *thruster, position: [-40 mm, 40 mm, -170 mm], direction: [0.12, 0.12, 1]}
      thruster_3: {<<: *thruster, position: [-40 mm, -40 mm, -170 mm], direction: [0.12, -0.12, 1]}
      thruster_4: {<<: *thruster, position: [40 mm, -40 mm, -170 mm], direction: [-0.12, -0.12, 1]}
