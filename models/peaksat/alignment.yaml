# The measurements at ESTEC, as published. The raw readings and the prism's matrix are not.
parameters:
  tracker_mounting:
    value: [-2.5, 0, 90]
    unit: deg
    basis: published
    source: PeakSat thesis section 4.7
    description: Star tracker to body as drawn, in 3-2-1 yaw, pitch and roll.
  published_centre:
    value: [-0.0009729, -0.007456, 0.9999717]
    basis: published
    source: PeakSat thesis table 4.3, with the digits of equation 4.5
  published_mounting:
    value: [-2.500169, -0.037053, 90.429225]
    unit: deg
    basis: published
    source: PeakSat thesis table 4.4
  published_vector:
    value: [0.0067, -0.0253, 0.9997]
    basis: published
    source: PeakSat thesis table 4.4
  margin_factor:
    value: 1.5
    basis: published
    source: PeakSat thesis section 4.3.10
    description: A margin of a half, which the thesis applies twice.

alignments:
  cones:
    description: The one pair of cones that the thesis prints, in the frame of the two faces.
    surveys:
      before vibration:
        camera window:
          cones:
            +x: {value: 90.1324 deg, uncertainty: 0.007 deg, basis: published, source: &cones PeakSat thesis section 4.5}
            +y: {value: 87.7922 deg, uncertainty: 0.008 deg, basis: published, source: *cones}

  terminal:
    description: The normals of table 4.2, and the camera tied to the transmit aperture.
    tracker_mounting: tracker_mounting
    surveys:
      before vibration:
        camera window:
          direction: {value: [-0.00114, -0.00810, 0.99997], basis: published, source: &table PeakSat thesis table 4.2}
      after vibration:
        camera window:
          direction: {value: [-0.00106, -0.00828, 0.99997], basis: published, source: *table}
        transmit aperture:
          direction: {value: [-0.00107, -0.00709, 0.99998], basis: published, source: *table}
      repeat:
        camera window:
          direction: {value: [-0.00113, -0.00830, 0.99997], basis: published, source: *table}
        transmit aperture:
          direction: {value: [-0.00115, -0.00713, 0.99998], basis: published, source: *table}
    camera:
      name: beacon_camera
      surface: transmit aperture
      survey: after vibration
      pixel: {value: [971.1, 694.7], basis: published, source: PeakSat thesis section 4.7}
    configurations:
      published centre: {tracking_vector: published_centre}
      published mounting: {tracker_mounting: published_mounting}
      published vector: {tracking_vector: published_vector}

  as_printed:
    description: The thesis's own centre taken as true, to check what it derives from it.
    tracker_mounting: tracker_mounting
    surveys:
      table 4.3:
        printed centre: {direction: published_centre}
    camera: {name: beacon_camera, surface: printed centre, pixel: steering_zero}
    configurations:
      published mounting: {tracker_mounting: published_mounting}
      published vector: {tracking_vector: published_vector}

budgets:
  one_angle:
    title: The angle between one prism face and the camera
    results:
      angle: {formula: prism + centroid + laser + mutual + levelling, unit: arcsec}
    inputs:
      prism: {uncertainty: 10 arcsec, basis: published, source: &budget PeakSat thesis table 4.1, description: Autocollimation on the prism}
      centroid: {uncertainty: 30 arcsec, basis: published, source: *budget, description: The laser's spot in the camera}
      laser: {uncertainty: 10 arcsec, basis: published, source: *budget, description: The laser against the telescope}
      mutual: {uncertainty: 20 arcsec, basis: published, source: *budget, description: The theodolites on each other}
      levelling: {uncertainty: 10 arcsec, basis: published, source: *budget, description: Their levelling}
    coverage_factor: 2
