# Written by `closeout approve`. To withdraw the approval, delete this file.
approval:
  requirement: R-SILENCED
  by: Synthetic approver
  date: '2026-12-21'
  fingerprint:
    parts:
    - {kind: requirement, name: justification, digest: f2dc89445e2437f97c49}
    - {kind: requirement, name: limits, digest: 44499df82fa62b189fe4}
    - {kind: requirement, name: text, digest: 71f6589a0fe23a59f51e}
    - {kind: requirement, name: verification, digest: 9579e893e5a2b90ab73a}
    - {kind: entry, name: T-1, digest: f60e6b789229415d841c}
    - {kind: file, name: verification/demo/report.txt, digest: 082a1e834d5f19c0c60c}
