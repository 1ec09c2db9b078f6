parameters:
  deployment_rate: {value: 10 deg/s, basis: published, source: "OrCa2 paper, abstract"}
  coil_duty:
    value: 75 %
    basis: published
    source: OrCa2 paper, equation 44
    description: The largest share of the time for which a coil is on.
  gyro_range: {value: 100 deg/s, basis: published, source: "OrCa2 paper, Epson M-G364"}
