# The facilities and instruments of chapter 1 of the thesis. It gives no serial numbers and no
# calibration dates, so none are recorded.
equipment:
  - id: EQ-SOLAR-SIMULATOR
    title: Solar simulator
    make: Photo Emission Tech. SS150AAA, modified to offer AM0
    specifications:
      Lamp: xenon short arc, 1000 W
      Air mass: AM0, AM1 or AM1.5
      Spectral range: 250 nm to 2200 nm
      Spectral match: within ±25 % in every band
    source: Teras (2020), table 1.1

  - id: EQ-THERMAL-VACUUM
    title: Thermal vacuum chamber
    make: ALTA, custom-built
    specifications:
      Volume: about 220 L
      Lowest pressure: 5e-7 mbar or less
      Leak rate: 1.4e-4 mbar·dm³/s or less
      Temperature: -40 °C to 250 °C
      Ramp: up to 5 °C/min
    source: Teras (2020), table 1.2

  - id: EQ-LOW-VACUUM
    title: Low vacuum chamber with a glass dome
    specifications:
      Lowest pressure used: 1 Pa
    source: Teras (2020), sections 1.1.2 and 2.1.2.3
    notes: The make is unknown. Only the pressure sensor's calibration curve survives.

  - id: EQ-CLIMATE-CHAMBER
    title: Temperature and climate chamber
    make: Weiss Technik WKL 64/40
    specifications:
      Volume: about 64 L
      Temperature: -40 °C to 180 °C
      Stability in time: ±1.0 °C
      Uniformity in space: ±2.0 °C
    source: Teras (2020), table 1.3

  - id: EQ-ROTATING-BENCH
    title: Rotating bench
    make: Built by the AOCS team in 2019
    specifications:
      Drive: FIT0441 brushless motor and a rubber belt
      Encoder: printed gear of 90 cogs, later 270, read by an optical switch
      Timing: Arduino Nano
    source: Teras (2020), section 1.1.4

  - id: EQ-POWER-SUPPLY
    title: Adjustable power supply
    source: Teras (2020), appendix C.1

  - id: EQ-SUN-BENCH
    title: Two-axis Sun sensor bench
    make: Two Optics Focus MOR-100-30-A rotary stages, with a 7-Star 7SC304 controller
    specifications:
      Resolution: 0.00125 deg
    source: Teras (2020), table 1.4

  - id: EQ-ARC-LAMP
    title: Xenon arc lamp
    make: Oriel 66923, with a 69920 power supply
    specifications:
      Power: 450 W
      Beam: 69 mm wide, collimated to within 1 deg
    source: Teras (2020), table 1.4

  - id: EQ-IMU-FRAME
    title: Wireless test frame for the sensor board
    make: 3D-printed, with an Arduino Uno, an HC-05 Bluetooth link and a battery
    specifications:
      Size: 60 mm × 60 mm × 140 mm
      Mass: 181.6 g
      Poses: 14, on its 6 faces and 8 corners
    source: Teras (2020), section 1.2.2.1

  - id: EQ-WHEEL-EGSE
    title: Ground support board for the reaction wheel
    make: Supplied with the Hyperion RW210.15 sample wheel
    source: Teras (2020), section 1.3.1
