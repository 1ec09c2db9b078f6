# Written by `closeout approve`. To withdraw the approval, delete this file.
approval:
  requirement: R-NONE
  by: Synthetic approver
  date: '2026-12-21'
  fingerprint:
    parts:
    - {kind: requirement, name: justification, digest: 0bf1de1b8e0ef725ee02}
    - {kind: requirement, name: limits, digest: 4207251b43b6f6edd528}
    - {kind: requirement, name: text, digest: 19e68345cf34e1e98aed}
    - {kind: requirement, name: verification, digest: b9638a2e3d43f3510347}
