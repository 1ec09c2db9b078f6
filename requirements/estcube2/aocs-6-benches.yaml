# The test benches that the team built. See aocs.yaml for where these come from.
requirements:
  - id: R-AOCS-631
    title: Sun sensor bench axes
    text: The Sun sensor bench shall turn the sensor about 2 axes.
    limits:
      bench axes: {min: 2}
    verification:
      - {method: test, level: equipment, stage: qualification}
    rationale: ESTCube-1's Sun sensors were calibrated about one axis only, and were not linear off it.
    source: Teras (2020), appendix A and section 1.2.1.2

  - id: R-AOCS-641
    title: Rotating bench encoder
    text: An encoder shall measure the rotating bench's motion.
    verification:
      - {method: inspection, level: equipment, stage: qualification}
    source: Teras (2020), appendix A

  - id: R-AOCS-642
    title: Rotating bench rate
    text: The rotating bench shall be able to turn at 360 deg/s.
    limits:
      top rate: {min: 360 deg/s}
    verification:
      - {method: test, level: equipment, stage: qualification}
    rationale: The satellite spins this fast in the tether experiment.
    source: Teras (2020), appendix A and section 1.1.4
