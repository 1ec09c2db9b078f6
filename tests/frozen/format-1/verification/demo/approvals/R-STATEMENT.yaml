# Written by `closeout approve`. To withdraw the approval, delete this file.
approval:
  requirement: R-STATEMENT
  by: Synthetic approver
  date: '2026-12-21'
  fingerprint:
    parts:
    - {kind: requirement, name: justification, digest: 613279a165959f726f1a}
    - {kind: requirement, name: limits, digest: 4207251b43b6f6edd528}
    - {kind: requirement, name: text, digest: b6d41ce480f88152941a}
    - {kind: requirement, name: verification, digest: 7a86ea42b17e87f804ff}
    - {kind: scenario, name: '"A spare"', digest: c6035772319908aa222d}
    - {kind: steps, name: features/demo/steps.py, digest: 0ae90faf73838610208c}
    - {kind: parameter, name: count, digest: dd4a7820cd2dc2289713}
