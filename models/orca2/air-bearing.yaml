bearing_trials:
  detumble:
    description: Test T-AB-1. Its logs are not published, so this is the paper's own reduction.
    deceleration: {value: 0.0018935 deg/s^2, basis: published, source: "OrCa2 paper, equation 43"}
    field: {value: 77.2 µT, basis: published, source: "OrCa2 paper, equation 44"}
    duty: {value: 30.01 %, basis: published, source: "OrCa2 paper, figure 8"}

parameters:
  detumbled_rate: {value: 0.5 deg/s, basis: design, source: R-ADCS-110}
