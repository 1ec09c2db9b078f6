# The basis, strongest first: measured, datasheet, published, design, assumed, synthetic.
# A result is as weak as its weakest input, and the last two never give "compliant".
parameters:
  sensor_count: {value: 12, basis: design, source: The number that this example chooses}
  sensor_power: {value: 30 mW, uncertainty: 1 mW, basis: design, source: This example's allocation}
  sensor_mass: {value: 9 g, basis: assumed, source: A guess until one is weighed}
