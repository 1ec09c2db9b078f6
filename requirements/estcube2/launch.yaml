# What a launch provider asks of a 3U CubeSat: selected clauses of the CubeSat Design Specification
# Rev. 14.1, reworded. The specification gives the figures; the methods are this reconstruction's.
#
# The thesis covers one subsystem, and holds no evidence for any of these. Every row is therefore
# not assessed. Its remarks say so, and name anything in the thesis that comes near.
requirements:
  - id: CDS-2.1.1
    title: No loose parts
    text: Every part shall stay attached to the satellite.
    verification:
      - {method: test, level: element, stage: qualification, model: FM}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.1.1
    remarks: No evidence is published.

  - id: CDS-2.1.3
    title: Propulsion safety
    text: Any propulsion system shall comply with AFSPCMAN 91-710, volume 3.
    verification:
      - {method: review, level: element, stage: qualification, risk: minor}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.1.3
    remarks: >-
      No evidence is published. The satellite has a cold gas module. The thesis does not mention
      this standard.

  - id: CDS-2.1.4
    title: Propulsion inhibits
    text: Any propulsion system shall be held safe by 3 or more inhibits.
    limits:
      propulsion inhibits: {min: 3}
    verification:
      - {method: review, level: element, stage: qualification, risk: minor}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.1.4
    remarks: No evidence is published. The thesis says nothing of the cold gas module's inhibits.

  - id: CDS-2.1.7
    title: Outgassing
    text: >-
      Each material shall show a total mass loss (TML) of at most 1.0 % and collected volatile
      condensable material (CVCM) of at most 0.1 %.
    limits:
      total mass loss: {max: 1.0 %}
      condensable material: {max: 0.1 %}
    verification:
      - {method: review, level: element, stage: qualification, risk: minor}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.1.7
    remarks: >-
      No evidence is published. The thesis says that the magnetorquers were outgassed, but gives no
      figures.

  - id: CDS-2.1.8
    title: Passive magnets
    text: >-
      Outside the satellite's static envelope, passive magnets shall add no more than 50 µT to the
      Earth's field.
    limits:
      stray field: {max: 50 µT}
    verification:
      - {method: test, level: element, stage: acceptance, model: FM}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.1.8
    remarks: >-
      No evidence is published. The thesis names motors in the wheels and the tether reel, but does
      not give their field.

  - id: CDS-2.2.1
    title: Coordinate system
    text: >-
      The satellite's axes shall follow appendix B of the specification, with their origin at its
      geometric centre.
    verification:
      - {method: review, level: element, stage: qualification, risk: minor}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.2.1
    remarks: No evidence is published.

  - id: CDS-2.2.3
    title: Side protrusions
    text: Anything on a side face shall stand no more than 6.5 mm out from the plane of the rails.
    limits:
      protrusion: {max: 6.5 mm}
    verification:
      - {method: inspection, level: element, stage: acceptance, model: FM}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.2.3
    remarks: >-
      No evidence is published. R-AOCS-144 limits the Sun sensors' height, but the thesis does not
      measure it.

  - id: CDS-2.2.10
    title: Mass
    text: The satellite's mass should be no more than 6 kg.
    limits:
      launch mass: {max: 6 kg}
    verification:
      - {method: test, level: element, stage: acceptance, model: FM}
    sets: [launch]
    rationale: The specification gives this as the usual maximum for its size, in a note.
    source: CubeSat Design Specification Rev. 14.1, 2.2.10
    remarks: No evidence is published. The thesis does not give the mass.

  - id: CDS-2.2.11
    title: Centre of gravity
    text: >-
      The centre of gravity shall lie within ±2 cm of the geometric centre in X, ±2 cm in Y and ±7
      cm in Z.
    limits:
      offset x: {min: -2 cm, max: 2 cm}
      offset y: {min: -2 cm, max: 2 cm}
      offset z: {min: -7 cm, max: 7 cm}
    verification:
      - {method: test, level: element, stage: acceptance, model: FM}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.2.11
    remarks: No evidence is published.

  - id: CDS-2.3.1
    title: Power off for launch
    text: >-
      The whole satellite, attitude control included, shall stay unpowered from its delivery to the
      launcher until it is deployed.
    verification:
      - {method: test, level: element, stage: acceptance, model: FM}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.3.1
    remarks: No evidence is published.

  - id: CDS-2.3.2
    title: Deployment switch
    text: The satellite shall carry 1 or more deployment switches.
    limits:
      deployment switches: {min: 1}
    verification:
      - {method: inspection, level: element, stage: acceptance, model: FM}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.3.2
    remarks: No evidence is published.

  - id: CDS-2.3.2.4
    title: Timer reset
    text: Toggling a deployment switch shall restart the timers.
    verification:
      - {method: test, level: element, stage: acceptance, model: FM}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.3.2.4
    remarks: No evidence is published.

  - id: CDS-2.3.5
    title: Remove-before-flight pin
    text: While it is in place, a remove-before-flight pin shall cut all power.
    verification:
      - {method: test, level: element, stage: acceptance, model: FM}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.3.5
    remarks: No evidence is published.

  - id: CDS-2.3.7
    title: Radio inhibits
    text: >-
      Radio transmission shall be blocked by 3 or more independent inhibits, not counting timers.
    limits:
      radio inhibits: {min: 3}
    verification:
      - {method: review, level: element, stage: qualification, risk: minor}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.3.7
    remarks: No evidence is published.

  - id: CDS-2.3.8
    title: Deployable inhibits
    text: >-
      The release of deployables shall be blocked by 3 or more independent inhibits, not counting
      timers.
    limits:
      deployable inhibits: {min: 3}
    verification:
      - {method: review, level: element, stage: qualification, risk: minor}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.3.8
    remarks: No evidence is published.

  - id: CDS-2.4.3.1
    title: Re-entry energy
    text: Each component shall re-enter with an energy below 15 J.
    limits:
      re-entry energy: {below: 15 J}
    verification:
      - {method: analysis, level: element, stage: qualification, risk: minor}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.4.3.1
    remarks: No evidence is published.

  - id: CDS-2.4.4
    title: Wait before deploying
    text: Deployables shall stay stowed for at least 30 min after the switches activate at ejection.
    limits:
      deployment delay: {min: 30 min}
    verification:
      - {method: test, level: element, stage: acceptance, model: FM}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 2.4.4
    remarks: No evidence is published.

  - id: CDS-2.4.5
    title: Radio silence
    text: >-
      The satellite shall neither generate nor send a signal for at least 45 min after it is
      deployed.
    limits:
      radio silence: {min: 45 min}
    verification:
      - {method: test, level: element, stage: acceptance, model: FM}
    sets: [launch]
    rationale: The satellite is free to power up during this time.
    source: CubeSat Design Specification Rev. 14.1, 2.4.5
    remarks: No evidence is published.

  - id: CDS-3.1
    title: Random vibration
    text: The satellite shall pass a random vibration test at the launch provider's levels.
    verification:
      - {method: test, level: element, stage: qualification, model: FM}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 3.1
    remarks: >-
      No evidence is published. Tests 1.0.351 and 1.4.351 are planned for the sensors alone, so they
      are not linked.

  - id: CDS-3.2
    title: Bakeout
    text: The satellite shall undergo a bakeout under the launch provider's conditions.
    verification:
      - {method: test, level: element, stage: acceptance, model: FM}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 3.2
    remarks: >-
      No evidence is published. The thesis foresees thermal vacuum cycles on the whole satellite,
      but no bakeout.

  - id: CDS-3.3
    title: Shock
    text: The satellite shall pass a shock test at the launch provider's levels.
    verification:
      - {method: test, level: element, stage: qualification, model: FM}
    sets: [launch]
    source: CubeSat Design Specification Rev. 14.1, 3.3
    remarks: >-
      No evidence is published. Tests 1.0.361 and 1.4.361 are planned for the sensors alone, so they
      are not linked.
