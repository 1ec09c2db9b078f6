# The worked examples of JCGM 100 annex H, JCGM 101 section 9.3 and ECSS-E-ST-60-10C annex C.
budgets:
  H.1:
    title: End gauge
    results:
      length: ls + d0 + d1 + d2 - ls * (d_alpha * (theta + cycle) + alpha * d_theta)
    inputs:
      ls: {value: 50000623 nm, expanded: 75 nm, coverage_factor: 3, degrees_of_freedom: 18}
      d0: {value: 215, uncertainty: 5.8, unit: nm, degrees_of_freedom: 24}
      d1: {uncertainty: 3.9 nm, degrees_of_freedom: 5}
      d2: {uncertainty: 6.7 nm, degrees_of_freedom: 8}
      alpha: {value: 11.5e-6 /K, half_width: 2e-6 /K}
      d_alpha: {half_width: 1e-6 /K, degrees_of_freedom: 50}
      theta: {value: -0.1 K, uncertainty: 0.2 K}
      cycle: {half_width: 0.5 degC, distribution: arcsine}
      d_theta: {half_width: 0.05 degC, degrees_of_freedom: 2}
    probability: 99 %

  H.2:
    title: Resistance and reactance
    results:
      Z: {formula: V / I, unit: ohm}
      R: {formula: Z * cos(phi), unit: ohm}
      X: {formula: Z * sin(phi), unit: ohm}
    inputs:
      V: {readings: [5.007, 4.994, 5.005, 4.990, 4.999], unit: V}
      I: {readings: [19.663, 19.639, 19.640, 19.685, 19.678], unit: mA}
      phi: {readings: [1.0456, 1.0438, 1.0468, 1.0428, 1.0433], unit: rad}
    simultaneous: [[V, I, phi]]

  H.3:
    title: Thermometer
    results:
      correction: b.intercept + b.slope * (t - 20 degC)
    inputs:
      t: 30 degC
    lines:
      b:
        x:
          value: [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]
          unit: degC
        y: [-171, -169, -166, -159, -164, -165, -156, -157, -159, -161, -160]
        unit: mK
        origin: 20 degC

  mass:
    title: Mass calibration
    results:
      excess:
        formula: (standard + dm) * (1 + (air - 1.2 kg/m^3) * (1 / weight - 1 / reference)) - 100 g
        unit: mg
    inputs:
      standard: {value: 100 g, uncertainty: 0.050 mg}
      dm: {value: 1.234 mg, uncertainty: 0.020 mg}
      air: {value: 1.2, half_width: 0.1, unit: kg/m^3}
      weight: {value: 8000, half_width: 1000, unit: kg/m^3}
      reference: {value: 8000, half_width: 50, unit: kg/m^3}

pointing_budgets:
  annex C:
    unit: arcsec
    interpretation: mixed
    sigmas: 2
    line_of_sight: x
    results:
      APE: APE
      RPE: {index: RPE, window: 30 s}
    # The annex says only "orbit" and "fast": the periods are this file's.
    sources:
      tracker noise: {kind: random, value: [10, 5, 5]}
      tracker bias: {kind: bias, sigma: [6.67, 3.33, 3.33]}
      controller noise: {kind: random, value: 1, sigma: 3}
      thermoelastic: {kind: periodic, low: 0, high: 4, period: 100 min}
      misalignment: {kind: bias, low: -5, high: 5}
      targeting: {kind: periodic, sigma: [5, 1, 5], period: 100 min}
      flexible modes: {kind: periodic, sigma: [3, 5, 3], period: 0.7 s}
