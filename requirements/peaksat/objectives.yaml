# The mission objectives of the PeakSat thesis, reworded. The IDs are this example's.
requirements:
  - id: OBJ-1
    title: Optical link
    text: The mission shall make an optical link between the satellite and a ground station in Greece.
    source: PeakSat thesis, table 1.1, primary objective 1
    verification:
      - {method: test, stage: in-orbit}
    silence: &in_orbit
      ecss-before-launch: Only the flight can meet a mission objective.

  - id: OBJ-2
    title: The terminal's performance
    text: The mission shall measure how the satellite's optical terminal performs.
    source: PeakSat thesis, table 1.1, primary objective 2
    verification:
      - {method: test, stage: in-orbit}
    silence: *in_orbit

  - id: OBJ-3
    title: The station's performance
    text: The mission shall measure how the Holomondas station performs.
    source: PeakSat thesis, table 1.1, primary objective 3
    verification:
      - {method: test, stage: in-orbit}
    silence: *in_orbit

  - id: OBJ-4
    title: The link's performance
    text: The mission shall measure the link at several elevations and in several kinds of weather.
    source: PeakSat thesis, table 1.1, primary objective 4
    verification:
      - {method: test, stage: in-orbit}
    silence: *in_orbit

  - id: OBJ-5
    title: The university's own equipment
    text: The mission should prove the university's own hardware and software in orbit.
    source: PeakSat thesis, table 1.1, secondary objective 1
    verification:
      - {method: test, stage: in-orbit}
    silence: *in_orbit

  - id: OBJ-6
    title: Link between two stations
    text: The mission should carry data optically from Holomondas to a second station.
    source: PeakSat thesis, table 1.1, secondary objective 2
    verification:
      - {method: test, stage: in-orbit}
    silence: *in_orbit
