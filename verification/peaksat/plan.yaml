# The activities that the thesis describes or plans. It gives no dates, and the IDs are this example's.
tests:
  - id: T-ALN-1
    title: Alignment before vibration
    verifies: [R-ALN-020]
    model: FM
    status: done
    basis: published
    location: Metrology laboratory, ESTEC
    equipment: [EQ-THEODOLITES]
    goal: Find the normal of the camera's window in the body frame.
    procedure: &survey
      - Level both theodolites.
      - Autocollimate one on a face of the star tracker's prism, and read it in both faces.
      - Autocollimate the other on the reflective surface, and read it in both faces.
      - Turn the theodolites onto each other, and read both.
      - Turn the satellite to show a second face of the prism, and repeat.
    outcome: The window's normal was (-0.00114, -0.00810, 0.99997).
    anomalies: >-
      The camera's filter blocked the theodolite's laser, so the window was measured in place of
      the sensor. A lifting jig failed, and there was no time for the transmit aperture.
    source: PeakSat thesis, section 4.4.1 and table 4.2

  - id: T-ALN-2
    title: Alignment after vibration
    verifies: [R-ALN-020]
    model: FM
    status: done
    result: passed
    basis: published
    location: Metrology laboratory, ESTEC
    equipment: [EQ-THEODOLITES]
    goal: Find how far vibration moved the window, and the normal of the transmit aperture.
    procedure: *survey
    measured:
      shift: {min: 0.0113 deg, max: 0.0115 deg}
    outcome: >-
      Each surface was measured twice. The thesis judges the shift to be far inside the camera's
      field, which is the result recorded here. The two values are recomputed from its vectors.
    source: PeakSat thesis, sections 4.4.2 and 4.5, and table 4.2

  - id: T-ALN-3
    title: Camera against its window
    verifies: [R-ALN-010]
    model: FM
    status: done
    basis: published
    location: Thessaloniki
    equipment: [EQ-COLLIMATOR]
    goal: Find the pixel at which a beam square to the window falls.
    outcome: >-
      12 images before vibration gave (767, 985) ± (14, 17) px, and 22 after it gave
      (771, 989) ± (13, 15) px. The collimator could be squared only to 3.5 arcmin, so the camera's
      centre is taken from the transmit aperture instead.
    source: PeakSat thesis, section 4.6

  - id: T-ORB-1
    title: Alignment in orbit
    verifies: [R-PST-010]
    stage: in-orbit
    model: FM
    goal: Find the beacon, by the grid if need be, and fit the camera's rotation to the passes.
    source: PeakSat thesis, section 5.1.3

  - id: T-ORB-2
    title: Optical passes
    verifies: [OBJ-1, OBJ-2, OBJ-3, OBJ-4]
    stage: in-orbit
    model: FM
    goal: Make the link, and record how the terminal, the station and the link perform.
    source: PeakSat thesis, sections 1.2 and 5.1.1

equipment:
  - id: EQ-THEODOLITES
    title: Two autocollimating theodolites
    source: PeakSat thesis, section 4.4
  - id: EQ-COLLIMATOR
    title: Laser collimator
    specifications: {distance: 1.4 m, aperture: 3 mm}
    source: PeakSat thesis, section 4.6
