# Written by `closeout approve`. To withdraw the approval, delete this file.
approval:
  requirement: R-RUNS
  by: Synthetic approver
  date: '2026-12-21'
  fingerprint:
    parts:
    - {kind: requirement, name: justification, digest: 613279a165959f726f1a}
    - {kind: requirement, name: limits, digest: 900d1cf4fdd428dc99ef}
    - {kind: requirement, name: text, digest: b2dc2919d7da598990ee}
    - {kind: requirement, name: verification, digest: 3eca4a0885ca9f8029e3}
    - {kind: scenario, name: '"Many runs"', digest: 600ede5b0cf5a6c0699b}
    - {kind: steps, name: features/demo/steps.py, digest: 0ae90faf73838610208c}
    - {kind: parameter, name: offsets, digest: 115194d7ae5fcc617281}
    values:
    - limit: error
      scenario: 600ede5b0cf5a6c0699b
      numbers: [0.03490658503988659, 0.06981317007977318, 0.0, 1.5707963267948966, 30.0, 30.0]
