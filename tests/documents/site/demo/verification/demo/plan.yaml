tests:
  - id: T-FIT
    title: Fit check
    verifies: [R-LAUNCHER, R-MASS, R-LENGTH, R-RAIL]
    model: FM
    status: done
    result: passed
    measured: {mass: 3.8 kg, length: 338 mm, width: 8.6 mm}
    notes: Confidential remark on a test
  - id: T-SWEEP
    title: Sine sweep
    verifies: [R-MODE]
    status: done
    result: passed
    measured: {frequency: 92 Hz}
  - id: T-COLD
    title: Thermal cycling
    verifies: [R-COLD]
    procedure: [Cool the chamber., {action: Release the latch., expected: It opens.}]
nonconformances:
  - id: NCR-1
    title: Soft bracket
    requirement: R-MODE
    limit: frequency
    up_to: 90 Hz
    notes: Confidential remark on a nonconformance
waivers:
  - {id: RFW-1, requirement: R-MODE, limit: frequency, up_to: 90 Hz, reason: Loads stay low.}
