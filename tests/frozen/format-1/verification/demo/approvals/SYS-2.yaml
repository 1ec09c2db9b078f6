# Written by `closeout approve`. To withdraw the approval, delete this file.
approval:
  requirement: SYS-2
  by: Synthetic approver
  date: '2026-12-21'
  fingerprint:
    parts:
    - {kind: requirement, name: justification, digest: 613279a165959f726f1a}
    - {kind: requirement, name: limits, digest: 4207251b43b6f6edd528}
    - {kind: requirement, name: text, digest: 0cd9d675ebb9a626cc61}
    - {kind: requirement, name: verification, digest: 45622ac0a72d0e296009}
    - {kind: parent, name: SYS-1, digest: 74ef87f9f2b6ee5d715f}
    - {kind: child, name: '1.10', digest: b054c00edc3ee8995539}
    - {kind: child, name: R-POWER, digest: 3a3f42accda26d5bb720}
