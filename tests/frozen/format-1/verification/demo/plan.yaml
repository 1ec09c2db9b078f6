equipment:
  - {id: E-1, title: Multimeter, serial: "007", calibrated: 2026-01-05, calibration_due: 2027-01}
tests:
  - id: T-1
    title: Power draw
    verifies: [R-POWER, R-SILENCED]
    level: subsystem
    stage: acceptance
    model: PFM
    status: done
    result: {R-POWER: passed, R-SILENCED: passed}
    date: 2026-02-03
    equipment: [E-1]
    report: report.txt
    procedure:
      - Switch all sensors on.
      - {action: Read the meter., expected: A steady figure}
    measured:
      power: {value: 410 mW, uncertainty: 0.01 W}
      supply: {min: 3.24 V, max: 3.31 V, uncertainty: 0.5 %}
  - {id: T-2, verifies: ["1.10"], model: QM, status: done, result: passed, files: [chamber.txt]}
  - {id: T-3, verifies: [R-WAIVED], method: inspection, status: done, result: failed, measured: {mass: 62 g}}
  - {id: T-4, verifies: [R-REPEATED], status: superseded, result: failed, superseded_by: T-5}
  - {id: T-5, verifies: [R-REPEATED], status: done, result: passed, repeats: T-4, date: 2026-03}
  - {id: T-6, verifies: [R-REPEATED], status: planned}
  - {id: T-7, verifies: [R-SOFTWARE], status: done, junit: [frames.xml]}
nonconformances:
  - {id: NCR-1, requirement: R-WAIVED, limit: mass, up_to: 62 g, status: closed, disposition: use-as-is}
waivers:
  - {id: RFW-1, requirement: R-WAIVED, limit: mass, up_to: 63 g, status: accepted, nonconformance: NCR-1, reason: Spare mass}
