# Raised by this reconstruction from the thesis's figures. The ESTCube team published no such
# record, so it has no date, no classification and no disposition.
nonconformances:
  - id: NCR-001
    title: Sun sensor field of view is short of the goal across the pixels
    requirement: R-AOCS-142
    limit: half angle across
    up_to: 45 deg
    status: open
    item: Engineering-model Sun sensor
    description: >-
      The scan of test 1.4.214 shows about ±55 deg along the line of pixels, but supports only
      ±45 deg across it. The goal is ±55 deg both ways. R-AOCS-141 is met, with no margin. This
      record belongs to the reconstruction, not to the ESTCube team.
    actions:
      - Finish analysing the scan, to find how far past ±45 deg the sensor is usable.
