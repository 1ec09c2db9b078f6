# Written by `closeout approve`. To withdraw the approval, delete this file.
approval:
  requirement: R-POWER
  by: Synthetic approver
  date: '2026-12-21'
  fingerprint:
    parts:
    - {kind: requirement, name: justification, digest: 613279a165959f726f1a}
    - {kind: requirement, name: limits, digest: 5810c0a079e41e771cc2}
    - {kind: requirement, name: text, digest: 3078c0db27f7865bd1bf}
    - {kind: requirement, name: verification, digest: 0104221ed0034b5b4d0a}
    - {kind: parent, name: SYS-2, digest: 979a6c1159397b085539}
    - {kind: entry, name: T-1, digest: c7737cef9e8aa438dfeb}
    - {kind: scenario, name: '"With 0 more sensors"', digest: dbffec41c9e8b4ae10a5}
    - {kind: scenario, name: '"With 1 more sensors"', digest: bb7dc5cfafec822cece5}
    - {kind: parameter, name: count, digest: dd4a7820cd2dc2289713}
    - {kind: parameter, name: each, digest: 861dc42943b2ea8c85bb}
    - {kind: file, name: verification/demo/report.txt, digest: 082a1e834d5f19c0c60c}
    values:
    - limit: power
      scenario: bb7dc5cfafec822cece5
      numbers: [0.39, 0.39, 0.013000000000000001]
    - limit: power
      scenario: dbffec41c9e8b4ae10a5
      numbers: [0.36, 0.36, 0.012]
