# Written by `closeout approve`. To withdraw the approval, delete this file.
approval:
  requirement: '1.10'
  by: Synthetic approver
  date: '2026-12-21'
  fingerprint:
    parts:
    - {kind: requirement, name: justification, digest: 613279a165959f726f1a}
    - {kind: requirement, name: limits, digest: 6a321777f9fa94a7ffe5}
    - {kind: requirement, name: text, digest: c874906c41ba475dd74f}
    - {kind: requirement, name: verification, digest: fadcbe66ca354fac9453}
    - {kind: parent, name: SYS-2, digest: 979a6c1159397b085539}
    - {kind: entry, name: T-2, digest: 7af5c6d0415e42a13aa3}
    - {kind: scenario, name: '"The chamber''s range"', digest: 640ce80d5f05d76d925e}
    - {kind: steps, name: features/demo/steps.py, digest: 0ae90faf73838610208c}
    - {kind: file, name: verification/demo/chamber.txt, digest: 394729b35b6d07aa3d63}
    values:
    - limit: temperature
      scenario: 640ce80d5f05d76d925e
      numbers: [248.64999999999998, 317.15, 0.5]
