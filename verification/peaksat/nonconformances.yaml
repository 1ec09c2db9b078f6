# Each published figure that fails its check is kept as printed, and recorded here.
nonconformances:
  - id: NCR-1
    title: The published inclination is not sun-synchronous
    requirement: R-ORB-010
    limit: node drift
    up_to: 0.58 deg/day
    status: open
    classification: major
    description: >-
      At 94.4028 deg the node drifts 0.586 deg/day, where the mean Sun moves 0.986. The recomputed
      inclination is 97.4127 deg at the published semi-major axis of 6881 km, and 97.4398 deg at an
      altitude of 510 km. This is the closeout project's finding, not the PeakSat team's.

  - id: NCR-2
    title: The published tracker mounting doubles the error
    requirement: R-CFG-010
    limit: remaining error
    up_to: 1.05 deg
    status: open
    classification: major
    description: >-
      The published yaw, pitch and roll, (-2.500169, -0.037053, 90.429225) deg, turn the wrong way.
      Against the thesis's own centre they leave 0.8616 deg where no correction leaves 0.4308 deg;
      the right angles for that centre are (-2.500139, 0.037056, 89.570774) deg. Against the
      recomputed centre of NCR-10 they leave 1.0475 deg, and the right angles are (-2.499892,
      -0.019953, 89.381862) deg. This is the closeout project's finding, not the PeakSat team's. It
      rests on the conventions as the thesis states them, and the flight software may differ.

  - id: NCR-3
    title: The published tracking vector agrees with nothing else
    requirement: R-CFG-020
    limit: remaining error
    up_to: 0.92 deg
    status: open
    classification: major
    description: >-
      The vector (0.0067, -0.0253, 0.9997) is 1.50 deg off the body's axis, and 0.919 deg from the
      recomputed centre. The recomputed vector is (-0.000123, -0.010793, 0.999942). This is the
      closeout project's finding, not the PeakSat team's. It rests on the conventions as the thesis
      states them, and the flight software may differ.

  - id: NCR-4
    title: The published node is not at 14 h
    requirement: R-FIG-010
    limit: node
    up_to: 36.4 deg
    status: open
    classification: minor
    description: >-
      On 29 March 2026 a node at 14 h mean local time lies at 36.41 deg. The published 39.7161 deg
      is 14.22 h, which is still inside the launch's tolerance. This is the closeout project's
      finding, not the PeakSat team's.

  - id: NCR-5
    title: The published pixel scale in microradians is low
    requirement: R-FIG-020
    limit: computed scale
    up_to: 31.45 urad
    status: open
    classification: minor
    description: >-
      A pitch of 4.5 µm at 143.1 mm gives 31.447 µrad. The thesis computes 31.3 µrad, and also
      quotes 31.5 µrad. This is the closeout project's finding, not the PeakSat team's.

  - id: NCR-6
    title: The published pixel scale in arcseconds is low
    requirement: R-FIG-020
    limit: scale in use
    up_to: 6.49 arcsec
    status: open
    classification: minor
    description: >-
      The recomputed scale is 6.486 arcsec. The thesis uses 4.5 arcsec, and also quotes 5 and 6.5.
      This is the closeout project's finding, not the PeakSat team's.

  - id: NCR-7
    title: The budget's published total is low
    requirement: R-FIG-040
    limit: total
    up_to: 56.6 arcsec
    status: open
    classification: minor
    description: >-
      The rows of table 4.1 give 40.0 arcsec for one angle and 56.6 arcsec for two, where 29 and 41
      are printed. With 10 arcsec for the centroid they would give 28.3 and 40.0. With both margins
      the recomputed total is 4.24 arcmin, so R-ALN-010 is still met. This is the closeout project's
      finding, not the PeakSat team's.

  - id: NCR-8
    title: The shift is a little over its published bound
    requirement: R-FIG-050
    limit: published shift
    up_to: 0.0115 deg
    status: open
    classification: minor
    description: >-
      The vectors of table 4.2 give 0.0113 deg and 0.0115 deg. The thesis says under 0.011 deg, and
      0.0011 deg in its conclusions. R-ALN-020 is still met. This is the closeout project's finding,
      not the PeakSat team's.

  - id: NCR-9
    title: The window is further from the centre than published
    requirement: R-FIG-060
    limit: separation
    up_to: 8.81 arcmin
    status: open
    classification: minor
    description: >-
      The two pixels are 81.4 px apart, which is 8.8 arcmin at the recomputed scale. The published 6
      arcmin follows from the scale of NCR-6. This is the closeout project's finding, not the
      PeakSat team's.

  - id: NCR-10
    title: The published centre does not follow from its inputs
    requirement: R-FIG-070
    limit: centre error
    up_to: 0.2 deg
    status: open
    classification: major
    description: >-
      Equation 4.4 gives (-0.000123, -0.010793, 0.999942), which is 0.197 deg from the published
      (-0.00097, -0.00746, 0.99997). The published vector follows from a pixel offset ten times too
      small. This is the closeout project's finding, not the PeakSat team's. It rests on the
      conventions as the thesis states them, and the flight software may differ.
