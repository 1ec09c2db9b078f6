# Written by `closeout approve`. To withdraw the approval, delete this file.
approval:
  requirement: R-SOFTWARE
  by: Synthetic approver
  date: '2026-12-21'
  fingerprint:
    parts:
    - {kind: requirement, name: justification, digest: 613279a165959f726f1a}
    - {kind: requirement, name: limits, digest: 4207251b43b6f6edd528}
    - {kind: requirement, name: text, digest: de1890c78928349a877c}
    - {kind: requirement, name: verification, digest: 9579e893e5a2b90ab73a}
    - {kind: entry, name: T-7, digest: b907f7e6f0d220486fab}
