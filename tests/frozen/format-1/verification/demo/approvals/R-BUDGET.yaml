# Written by `closeout approve`. To withdraw the approval, delete this file.
approval:
  requirement: R-BUDGET
  by: Synthetic approver
  date: '2026-12-21'
  fingerprint:
    parts:
    - {kind: requirement, name: justification, digest: 613279a165959f726f1a}
    - {kind: requirement, name: limits, digest: dfaab74ec2ea568b4265}
    - {kind: requirement, name: text, digest: 7d6e25a70b4966759af7}
    - {kind: requirement, name: verification, digest: 7a86ea42b17e87f804ff}
    - {kind: scenario, name: '"The bench''s rate"', digest: eb2866dd4dee5987e1b4}
    - {kind: parameter, name: budgets.bench.inputs.pitch.half_width, digest: 005cfa212e5eed89a05c}
    - {kind: parameter, name: budgets.bench.inputs.pitch.value, digest: 69d9528e91586b287038}
    - {kind: parameter, name: budgets.bench.inputs.reading.deviation, digest: d706960f0697d3617377}
    - {kind: parameter, name: budgets.bench.inputs.reading.value, digest: e9ef6e77b2396a6a9b93}
    - {kind: model, name: budgets.bench, digest: bf1c20f5a4bddfb112bf}
    values:
    - limit: rate
      scenario: eb2866dd4dee5987e1b4
      numbers: [0.5235987755982988, 0.5235987755982988, 0.0012967220817209182]
