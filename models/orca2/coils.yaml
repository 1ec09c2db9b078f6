# The paper gives each coil's turns and their common resistance, but not their sides. The perimeters
# follow from those figures, and the dipoles are known only up to that of a square.
parameters:
  coil_voltage: {value: 3.3 V, basis: published, source: "OrCa2 paper, equation 4"}
  coil_resistance: {value: 33.5 ohm, basis: published, source: "OrCa2 paper, below table 3"}
  coil_wire_resistance:
    value: 0.338496 ohm/m
    basis: published
    source: OrCa2 paper, 30 AWG copper
  coil_wire_rating: {value: 0.142 A, basis: published, source: "OrCa2 paper, 30 AWG copper"}
  coil_coldest: {value: -40 degC, basis: assumed, source: The paper gives no temperatures}
  coil_hottest: {value: 80 degC, basis: assumed, source: The paper gives no temperatures}

coils:
  small:
    turns: {value: 213, basis: published, source: "OrCa2 paper, table 3"}
    voltage: coil_voltage
    resistance: coil_resistance
    wire_resistance: coil_wire_resistance
    current_rating: coil_wire_rating
  medium:
    turns: {value: 200, basis: published, source: "OrCa2 paper, table 3"}
    voltage: coil_voltage
    resistance: coil_resistance
    wire_resistance: coil_wire_resistance
    current_rating: coil_wire_rating
  large:
    turns: {value: 156, basis: published, source: "OrCa2 paper, table 3"}
    voltage: coil_voltage
    resistance: coil_resistance
    wire_resistance: coil_wire_resistance
    current_rating: coil_wire_rating

converters:
  magnetometer:
    description: The HMC1053, its amplifiers and its converter.
    sensitivity: {value: 1 mV/V/G, basis: published, source: "OrCa2 paper, table 2"}
    supply: {value: 3.3 V, basis: published, source: "OrCa2 paper, table 2"}
    gain: {value: 413, basis: published, source: "OrCa2 paper, table 2"}
    zero: {value: 1.65 V, basis: published, source: "OrCa2 paper, table 2"}
    reference: {value: 3.3 V, basis: published, source: "OrCa2 paper, magnetometer"}
