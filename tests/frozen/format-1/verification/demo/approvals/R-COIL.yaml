# Written by `closeout approve`. To withdraw the approval, delete this file.
approval:
  requirement: R-COIL
  by: Synthetic approver
  date: '2026-12-21'
  fingerprint:
    parts:
    - {kind: requirement, name: justification, digest: 613279a165959f726f1a}
    - {kind: requirement, name: limits, digest: 0e56b0c7e0793b964734}
    - {kind: requirement, name: text, digest: fcbdbd5c8f75c6975673}
    - {kind: requirement, name: verification, digest: 7a86ea42b17e87f804ff}
    - {kind: scenario, name: '"The coil''s current"', digest: 9c208c770706fc0471c4}
    - {kind: parameter, name: coils.rod.resistance, digest: 2d31d28f07fc612adf3b}
    - {kind: parameter, name: coils.rod.turns, digest: d29376d684044317c774}
    - {kind: parameter, name: coils.rod.voltage, digest: de82206ec857c5ac6879}
    - {kind: parameter, name: coils.rod.wire_resistance, digest: 2cfdd7bfe7ee73c0115f}
    - {kind: parameter, name: coldest, digest: f9fce494e08e71e88968}
    - {kind: parameter, name: hottest, digest: fdb3a558a3d697c8944d}
    - {kind: model, name: coils.rod, digest: 7c67874ea7cf402a0c01}
    values:
    - limit: coil current
      scenario: 9c208c770706fc0471c4
      numbers: [0.06675837514160866, 0.10795603245223762, 0.0010795603353173922]
