requirements:
  - {id: SYS-1, external: true}
  - id: SYS-2
    text: The subsystem shall meet its electrical and thermal requirements.
    parents: [SYS-1]
    verified_by_children: true
  - id: R-POWER
    title: Sensor power
    text: The sensors together shall draw no more than 0.5 W.
    parents: [SYS-2]
    limits:
      power: {max: 0.5 W}
    verification:
      - {method: analysis}
      - {method: test, level: subsystem, stage: acceptance, model: FM, limits: [power]}
    attributes: {owner: Attitude control}
  - id: "1.10"
    text: The sensors shall work from -20 °C to 40 °C.
    parents: [SYS-2]
    limits:
      temperature: {covers: [-20 degC, 40 degC]}
    verification:
      - {method: test, model: QM}
  - id: R-WAIVED
    text: The board shall weigh less than 60 g.
    limits:
      mass: {below: 60 g}
    verification:
      - {method: inspection}
  - id: R-REPEATED
    text: The board should answer on its bus.
    verification:
      - {method: test}
  - id: R-NONE
    text: Each thruster shall have three inhibits.
    not_applicable: There are no thrusters.
  - id: R-SILENCED
    text: The supply shall be 3.3 V.
    limits:
      supply: {equals: 3.25 V, tolerance: 5 %, coverage_factor: 3}
    verification:
      - {method: test}
    silence: {limit-text-mismatch: The text gives the nominal figure.}
  - id: R-COIL
    text: A coil shall draw at most 0.142 A.
    limits:
      coil current: {max: 0.142 A}
    verification:
      - {method: analysis}
  - id: R-BUDGET
    text: The bench shall turn at 25 deg/s or more.
    limits:
      rate: {min: 25 deg/s}
    verification:
      - {method: analysis}
  - id: R-RUNS
    text: The error shall stay above 1 deg in 90 % of runs.
    limits:
      error: {above: 1 deg, probability: 90 %, confidence: 80 %}
    verification:
      - {method: analysis, level: system}
  - id: R-SOFTWARE
    text: The software shall reject a corrupt frame.
    verification:
      - {method: test}
  - id: R-STATEMENT
    text: The subsystem shall have a spare sensor.
    verification:
      - {method: analysis}
