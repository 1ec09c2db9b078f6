# Written by `closeout approve`. To withdraw the approval, delete this file.
approval:
  requirement: R-WAIVED
  by: Synthetic approver
  date: '2026-12-21'
  fingerprint:
    parts:
    - {kind: requirement, name: justification, digest: 613279a165959f726f1a}
    - {kind: requirement, name: limits, digest: 2ca6bc6d9c60781065a9}
    - {kind: requirement, name: text, digest: 877d6f4d78931df8c384}
    - {kind: requirement, name: verification, digest: 0b7e9b674db664988b01}
    - {kind: waiver, name: RFW-1, digest: 6b3d450fcb968e957d79}
    - {kind: nonconformance, name: NCR-1, digest: 145c2cc1725adb1eaafc}
    - {kind: entry, name: T-3, digest: 1a63b4e9bdfcdcf69ec1}
