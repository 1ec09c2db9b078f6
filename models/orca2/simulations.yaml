# 22 runs without a failure show 90 % at 90 % confidence.
simulations:
  detumble:
    description: B-dot for two orbits from deployment, with no filter.
    spacecraft: orca2
    orbit: transfer
    orbits: 2
    control_rate: software_rate
    sample_interval: 10 s
    filter: none
    initial: {attitude: random, rate: deployment_rate}
    modes:
      detumble: {law: bdot, gain: bdot_gain, average: 10}
    runs: 22
    results:
      final rate: {of: rate, take: final}

  sun pointing:
    description: One orbit of Sun and beacon pointing, from the best start, at rest on the target.
    spacecraft: orca2
    orbit: transfer
    orbits: 1
    control_rate: software_rate
    sample_interval: 10 s
    filter: mekf
    initial: {attitude: on target}
    modes:
      beacon:
        law: pd
        point: {axis: -y, at: sun}
        align: {axis: -z, at: perigee}
        bandwidth: 0.003 rad/s
        damping: 0.7
    runs: 22
    results:
      sun angle: {of: sun angle, during: sunlight}
      mean sun angle: {of: sun angle, during: sunlight, take: mean}

  sun lost at perigee: &sun_lost
    description: >-
      A free spin, as on the air bearing. The Sun leaves the sensor's cone after 60 s and is back
      from about 300 s to 420 s.
    spacecraft: orca2
    orbit: transfer
    duration: 415 s
    control_rate: software_rate
    filter: mekf
    initial:
      attitude: on target
      rate: {value: [1, 0, 0], unit: deg/s, basis: assumed}
    modes:
      spin:
        law: idle
        point: {axis: -y, at: sun}
        align: {axis: -z, at: perigee}
    runs: 22
    results:
      knowledge error: {of: knowledge error, after: 360 s}
      error with no sun: {of: knowledge error, after: 65 s, before: 295 s}

  sun lost anywhere:
    <<: *sun_lost
    description: The same spin at any time between perigee and the next eclipse.
    start_within: 9 h

parameters:
  bdot_gain:
    value: 130000 A m^2 s/T
    basis: assumed
    source: >-
      Thirty times the gain that gives a 30 % duty at 17 deg/s in 77.2 µT. The paper gives those
      figures and the factor, but not the gain.
  mission_length: {value: 365.25 day, basis: assumed, source: One circuit of the Sun}
