# Operators will use the thesis's figures, so each must follow from the inputs printed beside it.
# Each limit keeps a published figure; a tolerance is half its last digit unless a note says more.
requirements:
  - id: R-FIG-000
    title: Published figures
    text: Each figure that operations take from the thesis shall follow from its stated inputs.
    parents: [OBJ-1]
    derived: true
    source: This example's check of the PeakSat thesis
    verified_by_children: true

  - id: R-FIG-010
    title: Right ascension of the node
    text: The node for the planned local time shall lie at the published 39.7161 deg ± 0.01 deg.
    parents: [R-FIG-000]
    derived: true
    source: PeakSat thesis, table 1.2
    rationale: The tolerance allows for the choice of equinox and of the mean Sun's formula.
    limits:
      node: {equals: 39.7161 deg, tolerance: 0.01 deg}
    verification: [analysis]

  - id: R-FIG-020
    title: Pixel scale
    text: >-
      The pixel pitch and the focal length shall give the published pixel scale, which is
      31.3 µrad ± 0.05 µrad in one place and 4.5 arcsec ± 0.05 arcsec in another.
    parents: [R-FIG-000]
    derived: true
    source: PeakSat thesis, sections 2.2 and 4.6
    limits:
      computed scale: {equals: 31.3 urad, tolerance: 0.05 urad}
      scale in use: {equals: 4.5 arcsec, tolerance: 0.05 arcsec}
    verification: [analysis]

  - id: R-FIG-030
    title: Field of view
    text: The sensor and the lens shall give the published wide field of 3.4 deg ± 0.1 deg.
    parents: [R-FIG-000]
    derived: true
    source: PeakSat thesis, section 2.1
    rationale: The thesis appears to cut this figure off, so a whole last digit is allowed.
    limits:
      wide field: {equals: 3.4 deg, tolerance: 0.1 deg}
    verification: [analysis]

  - id: R-FIG-040
    title: Total of the uncertainty budget
    text: The budget's rows shall add up to the published total of 41 arcsec ± 0.5 arcsec.
    parents: [R-FIG-000]
    derived: true
    source: PeakSat thesis, table 4.1
    limits:
      total: {equals: 41 arcsec, tolerance: 0.5 arcsec}
    verification: [analysis]

  - id: R-FIG-050
    title: Size of the shift
    text: The vectors before and after vibration shall differ by under the published 0.011 deg.
    parents: [R-FIG-000]
    derived: true
    source: PeakSat thesis, section 4.5
    limits:
      published shift: {below: 0.011 deg}
    verification: [analysis]

  - id: R-FIG-060
    title: Camera to its window
    text: The window's pixel shall lie the published 6 arcmin ± 0.5 arcmin from the camera's centre.
    parents: [R-FIG-000]
    derived: true
    source: PeakSat thesis, section 4.6.1
    limits:
      separation: {equals: 6 arcmin, tolerance: 0.5 arcmin}
    verification: [analysis]

  - id: R-FIG-070
    title: Camera's centre
    text: The published centre shall lie within 0.001 deg of the one that its inputs give.
    parents: [R-FIG-000]
    derived: true
    source: PeakSat thesis, equation 4.4 and table 4.3
    rationale: Vectors printed to five decimals are good to about this angle.
    limits:
      centre error: {max: 0.001 deg}
    verification: [analysis]

  - id: R-FIG-080
    title: Tilt of the published centre
    text: The published centre shall be tilted 0.4308 deg ± 0.00005 deg, as its matrix says.
    parents: [R-FIG-000]
    derived: true
    source: PeakSat thesis, equation 4.5
    limits:
      misalignment: {equals: 0.4308 deg, tolerance: 0.00005 deg}
    verification: [analysis]
