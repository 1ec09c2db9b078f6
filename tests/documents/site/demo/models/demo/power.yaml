parameters:
  sensor_count: {value: 12, basis: design}
  sensor_power: {value: 30 mW, uncertainty: 1 mW, basis: measured, source: Bench log 7}
  heater_power: {value: 1 W, basis: assumed, notes: Confidential remark on a parameter}
  radio_power: {value: 1.5 W, basis: assumed}
