parameters:
  beam_width:
    value: 76.5 urad
    basis: published
    source: PeakSat thesis section 2.1
    description: The downlink's full width at half maximum.
  steering_zero:
    value: [918.1, 804.1]
    unit: px
    basis: published
    source: PeakSat thesis sections 2.2 and 4.7
    description: The pixel at the steering mirror's zero, which is the camera's centre here.
  swapped_steering_zero:
    value: [807, 916]
    unit: px
    basis: published
    source: PeakSat thesis section 4.6
    description: The same point as that section prints it, with the axes swapped.
  window_pixel:
    value: [771, 989]
    uncertainty: [13, 15]
    unit: px
    basis: published
    source: PeakSat thesis section 4.6.1
    description: Where a beam square to the camera's window fell after vibration, in those axes.
  spiral_detection_time:
    value: 12 s
    uncertainty: 10 ms
    basis: synthetic
    description: An example of when the station might see the beam. The clocks follow GNSS.

cameras:
  beacon_camera:
    pixel_pitch: {value: 4.5 um, basis: published, source: PeakSat thesis section 2.2}
    focal_length: {value: 143.1 mm, basis: published, source: PeakSat thesis section 2.2}
    size: {value: [1464, 1936], basis: published, source: PeakSat thesis section 2.1}
    centre: steering_zero
    mounting:
      value: [-11.5, 0, 0]
      unit: deg
      basis: published
      source: PeakSat thesis section 4.7, with the sign that its printed matrix has

spirals:
  beam_search:
    description: The thesis names the spiral's settings and gives no values, so they are assumed.
    beam_width: beam_width
    step: 40 urad
    overlap: 30 %
    radius: 1 mrad
    period: 30 s

search_grids:
  beacon_search:
    description: Only the step is published.
    camera: beacon_camera
    step: {value: 1.5 deg, basis: published, source: PeakSat thesis section 5.1.3}
    rings: 2
    misalignment: 1.5 deg
    pointing_error: 0.16 deg
    usable_share: 80 %
