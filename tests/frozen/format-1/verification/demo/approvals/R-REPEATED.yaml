# Written by `closeout approve`. To withdraw the approval, delete this file.
approval:
  requirement: R-REPEATED
  by: Synthetic approver
  date: '2026-12-21'
  fingerprint:
    parts:
    - {kind: requirement, name: justification, digest: 613279a165959f726f1a}
    - {kind: requirement, name: limits, digest: 4207251b43b6f6edd528}
    - {kind: requirement, name: text, digest: 72eb7c920ad2bf253b9b}
    - {kind: requirement, name: verification, digest: 9579e893e5a2b90ab73a}
    - {kind: entry, name: T-4, digest: 3deedaec726eb0bf605a}
    - {kind: entry, name: T-5, digest: cb35e635f70b58da9780}
