parameters:
  count: {value: 12, basis: design, source: Fixture}
  each: {value: 30 mW, uncertainty: 1 mW, basis: measured, source: Fixture}
  offsets: {value: [2, 3, 4], unit: deg, uncertainty: 0.1, basis: datasheet}
  coldest: {value: -40 degC, basis: design}
  hottest: {value: 80 degC, basis: design}
coils:
  rod:
    turns: {value: 200, basis: design}
    voltage: {value: 3.3 V, basis: design}
    resistance: {value: 40 ohm, uncertainty: 1 %, basis: measured}
    wire_resistance: {value: 0.34 ohm/m, basis: datasheet}
budgets:
  bench:
    results:
      rate: reading * pitch
    inputs:
      reading: {value: 30, deviation: 1.8, count: 750, unit: deg/s, basis: measured}
      pitch: {value: 1, half_width: 0.2 %, basis: datasheet}
