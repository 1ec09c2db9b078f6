# The thesis gives no gains and no operating plan. These cases are this project's own.
parameters:
  design_altitude: {value: 500 km, basis: published, source: "Teras (2020), section 1.2"}
  highest_altitude: {value: 700 km, basis: design, source: The bound of R-AOCS-004}
  top_spin: {value: 360 deg/s, basis: design, source: "Teras (2020), section 3.1.1"}
  coarse_accuracy: {value: 3 deg, basis: design, source: The bound of R-AOCS-102 and R-AOCS-402}
  least_spin: {value: 180 deg/s, basis: assumed, source: Enough for 11 m of the assumed tether}

orbits:
  sun_synchronous:
    epoch: 2022-03-21T00:00:00Z
    altitude: design_altitude
    sun_synchronous: true
    local_time_of_node: 22.5 h

simulations:
  imaging:
    description: The camera looks down, on wheels alone. The star tracker faces away from the Sun.
    <<: &common
      spacecraft: estcube2
      orbit: sun_synchronous
      start_within: 1 day
      control_rate: aocs_rate
      filter: ukf
      dispersions:
        inertia: {normal: 5 %, together: true}
    duration: 900 s
    initial: {attitude: on target, offset: 10 deg, rate: 0.1 deg/s}
    modes:
      hold: &hold
        law: pd
        actuators: wheels
        point: {axis: +x, at: nadir}
        align: {axis: +y, at: orbit normal}
        bandwidth: 0.3 rad/s
        damping: 0.9
        max_rate: 0.5 deg/s
    results:
      pointing error: {of: pointing error, after: 300 s}
      rate error: {of: rate error, after: 300 s}
      wheel load: {of: wheel load, unit: "%"}

  coarse_knowledge:
    description: >-
      A slow tumble on Sun sensors, magnetometers and gyros. A filter that starts in eclipse has
      only the field to go by, so one whole orbit is judged, from after the longest eclipse.
    <<: *common
    duration: 8100 s
    sample_interval: 1 s
    initial: {attitude: random, rate: 1 deg/s}
    failures: {star_tracker: dead}
    modes:
      drift: {law: idle}
    results:
      knowledge error: {of: knowledge error, after: 2400 s}
      cold start: {of: knowledge error, take: settling time, below: coarse_accuracy}

  spin_up:
    description: From rest to the full spin about the Earth's axis, on coils and thrusters.
    <<: *common
    control_rate: 10 Hz
    duration: 4500 s
    sample_interval: 0.3 s    # At 1 s, every sample would catch the same phase of the spin.
    initial: {attitude: on target, offset: 10 deg}
    # The gyros' scale error acts as a bias that grows with the spin.
    filter: {kind: ukf, bias_walk: 2e-3 deg/s**1.5}
    modes:
      aim:
        law: pd
        point: &polar {axis: +x, at: north}
        bandwidth: 0.1 rad/s
        max_rate: 0.5 deg/s
        until: {time: 300 s}
      spin:
        law: spin
        point: *polar
        spin_rate: top_spin
        max_acceleration: 0.12 deg/s^2
        bandwidth: 0.02 rad/s
    results:
      spin axis error: {of: spin axis error, after: 3600 s}
      final spin rate: {of: rate, about: x, take: final}
      propellant: {of: propellant, take: final}

  spin_change:
    description: A free spin, at about the rate that is left with 11 m of tether out. It is rigid.
    <<: *common
    duration: 6600 s
    sample_interval: 1 s
    initial: {attitude: random, rate: [55 deg/s, 0 deg/s, 0 deg/s]}
    modes:
      coast: {law: idle}
    results:
      spin change error:
        of: spin knowledge error
        index: PDE
        window: 300 s
        separation: 90 min
        after: 600 s

  slow_spin:
    description: Magnetorquers give no torque about the field, so alone they hold a slow spin's axis.
    <<: *common
    duration: 6000 s
    sample_interval: 1 s
    initial: {attitude: on target, offset: 20 deg}
    modes:
      spin:
        law: spin
        point: *polar
        spin_rate: 1 deg/s
        bandwidth: 0.02 rad/s
    results:
      pointing error: {of: pointing error, after: 4500 s}

  acquisition:
    description: From a slow tumble at any attitude to looking down.
    <<: *common
    duration: 3600 s
    sample_interval: 1 s
    initial: {attitude: random, rate: 0.5 deg/s}
    modes:
      hold: {<<: *hold, unloading_time: 300 s}
    results:
      pointing error: {of: pointing error, after: 2400 s}
