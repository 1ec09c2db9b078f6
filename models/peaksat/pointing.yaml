# The thesis publishes the sensors' kinds and the tracker's accuracy. The inertia, the wheels, the
# gyro and the vendor's controllers are not published, so every figure with no basis is assumed.
spacecraft:
  peaksat:
    inertia: [0.042 kg m^2, 0.042 kg m^2, 0.007 kg m^2]
    size: [0.1 m, 0.1 m, 0.34 m]
    centre_of_mass: [2 mm, -2 mm, 10 mm]
    residual_dipole: 0.01 A m^2
    gyros:
      gyro: {rate: 10 Hz, noise: 0.003 deg/s/Hz**0.5, bias: 0.01 deg/s, bias_walk: 1e-5 deg/s**1.5}
    star_trackers:
      tracker:
        boresight: -y
        rate: 5 Hz
        cross_noise: {value: 5 arcsec, basis: published, source: &tracker PeakSat thesis section 3.3.3}
        roll_noise: {value: 50 arcsec, basis: published, source: *tracker}
        max_rate: {value: 1 deg/s, basis: published, source: *tracker}
        earth_exclusion: 5 deg
        misalignment: 0.2 deg
    wheels:
      wheel_x: &wheel {axis: +x, max_torque: 2 mN m, max_momentum: 5.7 mN m s, misalignment: 0.3 deg}
      wheel_y: {<<: *wheel, axis: +y}
      wheel_z: {<<: *wheel, axis: +z}

simulations:
  night_pass:
    description: The first week's highest dark pass, which is the fastest, with a minute to settle.
    spacecraft: peaksat
    orbit: design
    start: 2026-04-02T00:53:00Z
    duration: 357 s
    control_rate: 5 Hz
    # The gyro is askew of the tracker's frame, so in a slew its bias seems to wander.
    filter: {kind: mekf, bias_walk: 5e-4 deg/s**1.5}
    clock_error: {value: 0 s, uncertainty: 50 ms}
    orbit_error: {value: [0, 0, 0], uncertainty: [1000, 200, 100], unit: m, description: A day-old TLE}
    initial: {attitude: on target, offset: 2 deg}
    modes:
      track:
        law: pd
        bandwidth: 0.5 rad/s
        point: {axis: +z, station: holomondas}
        align: {axis: -y, at: orbit normal}
    runs: 100
    results:
      body error: {of: pointing error, after: 60 s}
      knowledge: {of: knowledge error, after: 60 s}
      stars: {of: stars seen, take: mean, after: 60 s}

acquisitions:
  night_pass:
    simulation: night_pass
    alignment: terminal
    configurations: [no correction, tracking vector, corrected mounting, published mounting]
    drift: {value: 0.03 deg, description: "The survey's own error, the launch, and temperature"}
    loop_period: {value: 10 ms, basis: published, source: PeakSat thesis section 2.3}
    beam_width: beam_width
    hold: 1 s
    after: 60 s
    comparisons:
      vendor, body axis: {value: 0.04 deg, basis: published, source: &vendor PeakSat thesis section 3.7.1}
      vendor, any vector: {value: 0.16 deg, basis: published, source: *vendor}
