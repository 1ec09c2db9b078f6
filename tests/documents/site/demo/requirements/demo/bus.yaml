requirements:
  - {id: R-LAUNCHER, external: true}
  - id: R-BUS
    title: Bus
    text: The bus shall support the payload.
    parents: [R-LAUNCHER]
    verified_by_children: true
  - id: R-POWER
    title: Sensor power
    text: The sensors together shall draw no more than 0.5 W.
    parents: [R-BUS]
    limits: {power: {max: 0.5 W}}
    verification: [analysis]
    notes: Confidential remark on a requirement
    attributes: {supplier: Confidential supplier}
  - id: R-HEATER
    title: Heater power
    text: The heater shall draw no more than 2 W.
    parents: [R-BUS]
    limits: {heater power: {max: 2 W}}
    verification: [analysis]
  - id: R-RADIO
    title: Radio power
    text: The radio shall draw no more than 1 W.
    limits: {radio power: {max: 1 W}}
    verification: [analysis]
  - id: R-PROPELLANT
    title: Propellant
    text: The tank shall have two inhibits.
    not_applicable: The satellite has no propulsion.
