# The example missions are reconstructions from public papers, not their teams' records.
format: 1
missions:
  estcube2:
    title: ESTCube-2 attitude and orbit control
    description: >-
      A reconstruction from Hans Teras's 2020 master's thesis on calibrating and evaluating
      ESTCube-2's sensors and actuators. It is not the ESTCube team's own record.
  orca2:
    title: OrCa2 attitude determination and control
    description: >-
      A reconstruction from DiStasio and Gunter's paper on OrCa2's attitude system, with
      requirements derived from its text. It is not the OrCa2 team's own record.
  peaksat:
    title: PeakSat optical link
    description: >-
      A reconstruction from a 2026 thesis on PeakSat's optical operations, with requirements
      derived from its text. It is not the PeakSat team's own record.
