# The thesis lists no requirements. These are derived from what it says the link needs, and their
# IDs are this example's. A figure that the thesis lacks is marked as chosen.
requirements:
  - id: R-ORB-010
    title: Sun-synchronous plane
    text: The orbit's node shall drift eastward by between 0.945 deg/day and 1.027 deg/day.
    parents: [OBJ-1]
    derived: true
    source: PeakSat thesis, section 1.3
    rationale: >-
      The mean Sun moves 0.986 deg/day. The band is chosen so that the node's local time moves by
      under an hour in a year.
    limits:
      node drift: {min: 0.945 deg/day, max: 1.027 deg/day}
    verification: [analysis]

  - id: R-ORB-020
    title: Local time of the node
    text: The ascending node's mean local time shall be between 13 h and 15 h at launch.
    parents: [OBJ-1]
    derived: true
    source: PeakSat thesis, table 1.2
    limits:
      local time: {min: 13 h, max: 15 h}
    verification: [analysis]

  - id: R-ORB-030
    title: First element set
    text: A TLE fitted to the state at separation shall stay within 1 km of the orbit for one turn.
    parents: [OBJ-1]
    derived: true
    source: PeakSat thesis, table 1.3
    rationale: The figure is chosen. Seen from overhead it is about a tenth of a degree.
    limits:
      position error: {max: 1 km}
    verification: [analysis]

  - id: R-OPS-010
    title: Dark passes
    text: >-
      For any launch in the window, the first week shall hold at least 3 passes over Holomondas
      with both the satellite and the station in darkness.
    parents: [OBJ-1, OBJ-4]
    derived: true
    source: PeakSat thesis, sections 1.3.1 and 5.1.3
    rationale: The thesis counts the first week's passes and sets no number. This one is chosen.
    limits:
      dark passes: {min: 3}
    verification: [analysis]

  - id: R-OPS-020
    title: Slew rate
    text: Tracking the station shall turn the satellite more slowly than 1 deg/s.
    parents: [OBJ-1]
    derived: true
    source: PeakSat thesis, section 3.3.3
    rationale: The star tracker's accuracy is stated only below this rate.
    limits:
      peak slew rate: {below: 1 deg/s}
    verification: [analysis]

  - id: R-CAM-010
    title: Beacon camera's field
    text: The beacon camera's field shall be at least 2.6 deg across.
    parents: [OBJ-1]
    derived: true
    source: PeakSat thesis, section 2.1
    limits:
      narrow field: {min: 2.6 deg}
    verification: [analysis]

  - id: R-ALN-010
    title: Uncertainty of the alignment
    text: >-
      The angle between the star tracker and the beacon camera shall be measured with an expanded
      uncertainty below 0.1 deg.
    parents: [OBJ-1]
    derived: true
    source: PeakSat thesis, section 4.3.1
    limits:
      alignment uncertainty: {below: 0.1 deg}
    verification: [analysis]

  - id: R-ALN-020
    title: Shift across vibration
    text: Vibration shall move the beacon camera's window by less than 0.1 deg against the tracker.
    parents: [OBJ-1]
    derived: true
    source: PeakSat thesis, sections 4.3.1 and 4.5
    rationale: >-
      The thesis compares the shift with the camera's field. The tighter figure is chosen so that
      the shift stays inside the uncertainty that R-ALN-010 allows.
    limits:
      shift: {below: 0.1 deg}
    verification:
      - {method: test, model: FM}

  - id: R-ALN-030
    title: Reduction of the readings
    text: The reduction of theodolite readings shall give the camera's centre within 0.01 deg.
    parents: [R-ALN-010]
    derived: true
    source: PeakSat thesis, sections 4.5 to 4.7
    rationale: Chosen as a tenth of R-ALN-010.
    limits:
      remaining error: {max: 0.01 deg}
    verification: [analysis]

  - id: R-ALN-040
    title: Access to the prism
    text: The star tracker shall be mounted 2.5 deg ± 0.05 deg askew, to clear the view of its prism.
    parents: [R-ALN-010]
    derived: true
    source: PeakSat thesis, appendix B
    rationale: The tolerance is that of the printed figure.
    limits:
      skew: {equals: 2.5 deg, tolerance: 0.05 deg}
    verification: [analysis]

  - id: R-CFG-010
    title: Correction by the tracker's mounting
    text: >-
      The corrected tracker mounting shall bring the camera's centre within 0.1 deg of the target
      under perfect control.
    parents: [OBJ-1]
    derived: true
    source: PeakSat thesis, section 4.7
    rationale: A correction must not lose what the measurement of R-ALN-010 gained.
    limits:
      remaining error: {max: 0.1 deg}
    verification: [analysis]

  - id: R-CFG-020
    title: Correction by the tracking vector
    text: >-
      The tracking vector shall bring the camera's centre within 0.1 deg of the target under
      perfect control.
    parents: [OBJ-1]
    derived: true
    source: PeakSat thesis, section 4.7
    rationale: A correction must not lose what the measurement of R-ALN-010 gained.
    limits:
      remaining error: {max: 0.1 deg}
    verification: [analysis]

  - id: R-PNT-010
    title: Absolute pointing
    text: >-
      Tracking shall acquire the beacon in at least 95 % of passes, and keep it within 0.98 deg of
      the camera's centre.
    parents: [OBJ-1]
    derived: true
    source: PeakSat thesis, sections 1.1 and 2.2
    rationale: >-
      The beacon must stay in the field. The steering mirror's zero is off the sensor's middle, and
      this is its angle to the nearest edge. The probabilities and the confidence are chosen.
    limits:
      acquisition probability: {min: 95 %}
      absolute error: {max: 0.98 deg, probability: 95 %, confidence: 95 %}
    verification: [analysis]

  - id: R-PNT-020
    title: Relative pointing
    text: >-
      Within one period of the steering loop, the line of sight shall stay within 38.25 µrad of its
      mean.
    parents: [OBJ-1]
    derived: true
    source: PeakSat thesis, sections 1.1, 2.1 and 2.3
    rationale: >-
      The drift in one period must stay under the beam's full width at half maximum, which is twice
      this figure. The probability and the confidence are chosen.
    limits:
      relative error: {max: 38.25 urad, probability: 95 %, confidence: 95 %}
    verification: [analysis]

  - id: R-SRC-010
    title: Spiral search
    text: >-
      The steering mirror's spiral shall cover at least 99 % of its disc, and give the beam's offset
      within 76.5 µrad from one detection.
    parents: [OBJ-2]
    derived: true
    source: PeakSat thesis, section 2.2
    rationale: The coverage is chosen. The offset must be known to the beam's width.
    limits:
      coverage: {min: 99 %}
      offset uncertainty: {max: 76.5 urad}
    verification: [analysis]

  - id: R-SRC-020
    title: Grid search
    text: >-
      If the beacon is not seen, the grid of tracking vectors shall cover at least 99 % of the
      possible misalignments, and find it in at most 7 passes on average.
    parents: [OBJ-1]
    derived: true
    source: PeakSat thesis, section 5.1.3
    rationale: Both figures are chosen. Seven dark passes take about a week.
    limits:
      coverage: {min: 99 %}
      expected passes: {max: 7}
    verification: [analysis]

  - id: R-PST-010
    title: Alignment in orbit
    text: The logs of flown passes shall give the camera's centre within 10 arcsec.
    parents: [OBJ-2]
    derived: true
    source: PeakSat thesis, sections 5.1.2 and 5.1.3
    rationale: The figure is chosen, as twice the star tracker's accuracy across its axis.
    limits:
      centre error: {max: 10 arcsec}
    verification:
      - {method: analysis}
      - {method: test, stage: in-orbit}
