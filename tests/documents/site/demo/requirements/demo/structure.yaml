requirements:
  - id: R-MASS
    title: Mass
    text: The satellite shall weigh no more than 4 kg.
    sets: [launch]
    limits: {mass: {max: 4 kg}}
    verification: [test]
  - id: R-LENGTH
    title: Length
    text: The satellite shall be no longer than 340 mm.
    sets: [launch]
    limits: {length: {max: 340 mm}}
    verification: [test]
  - id: R-MODE
    title: First mode
    text: The first mode shall be at least 100 Hz.
    sets: [launch]
    limits: {frequency: {min: 100 Hz}}
    verification: [test]
  - id: R-RAIL
    title: Rails
    text: Each rail shall be at least 8.5 mm wide, with a roughness of no more than 1.6 um.
    limits: {width: {min: 8.5 mm}, roughness: {max: 1.6 um}}
    verification: [test]
  - id: R-COLD
    title: Café latch
    text: The latch should work from -20 °C to 40 °C.
    limits: {temperature: {covers: [-20 °C, 40 °C]}}
    verification: [test]
