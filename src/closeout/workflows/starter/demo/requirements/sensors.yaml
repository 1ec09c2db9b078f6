# An example to replace with your own. `closeout show R-104` says where a requirement stands.
requirements:
  - id: R-SYS-010
    external: true            # Owned by another team: no text needed, and no row in the matrix.

  - id: R-104
    title: Sensor power
    text: The sensors together shall draw no more than 0.5 W.
    parents: [R-SYS-010]
    limits:
      power: {max: 0.5 W}     # Written once, here. Scenarios and test results name it.
    verification:
      - {method: analysis}    # test, analysis, review or inspection

  - id: R-105
    title: Sensor mass
    text: The sensors together shall weigh no more than 150 g.
    parents: [R-SYS-010]
    limits:
      mass: {max: 150 g}
    verification:
      - {method: analysis}

  - id: R-106
    title: Operating temperature
    text: The sensors shall work from -20 to 40 °C.
    parents: [R-SYS-010]
    limits:
      temperature: {covers: [-20 degC, 40 degC]}
    verification:
      - {method: test, model: QM}
