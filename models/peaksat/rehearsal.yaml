# Synthetic data with a known truth, to rehearse the ground reduction and the post-pass analysis.
# None of it was measured. tests/support/peaksat_rehearsal.py in closeout's source writes the files.
parameters:
  true_centre_on_the_ground: {value: [-0.00174531, -0.00872653, 0.9999604], basis: synthetic}
  true_centre_in_flight:
    value: [-0.00279252, -0.00209439, 0.99999391]
    basis: synthetic
    description: 0.2 deg from the camera's axis as drawn, at 10 degC.

data:
  readings: {path: verification/peaksat/rehearsal/readings.csv, basis: synthetic}
  spot: {path: verification/peaksat/rehearsal/spot.png, basis: synthetic}
  onboard_tle: {path: verification/peaksat/rehearsal/onboard.tle, basis: synthetic}
  pass1_gnss: {path: verification/peaksat/rehearsal/pass1-gnss.csv, basis: synthetic}
  pass1_attitude: {path: verification/peaksat/rehearsal/pass1-attitude.csv, basis: synthetic}
  pass1_beacon: {path: verification/peaksat/rehearsal/pass1-beacon.csv, basis: synthetic}
  pass1_temperature: {path: verification/peaksat/rehearsal/pass1-temperature.csv, basis: synthetic}
  pass2_gnss: {path: verification/peaksat/rehearsal/pass2-gnss.csv, basis: synthetic}
  pass2_attitude: {path: verification/peaksat/rehearsal/pass2-attitude.csv, basis: synthetic}
  pass2_beacon: {path: verification/peaksat/rehearsal/pass2-beacon.csv, basis: synthetic}
  pass2_temperature: {path: verification/peaksat/rehearsal/pass2-temperature.csv, basis: synthetic}
  pass3_gnss: {path: verification/peaksat/rehearsal/pass3-gnss.csv, basis: synthetic}
  pass3_attitude: {path: verification/peaksat/rehearsal/pass3-attitude.csv, basis: synthetic}
  pass3_beacon: {path: verification/peaksat/rehearsal/pass3-beacon.csv, basis: synthetic}
  pass3_temperature: {path: verification/peaksat/rehearsal/pass3-temperature.csv, basis: synthetic}
  pass4_gnss: {path: verification/peaksat/rehearsal/pass4-gnss.csv, basis: synthetic}
  pass4_attitude: {path: verification/peaksat/rehearsal/pass4-attitude.csv, basis: synthetic}
  pass4_beacon: {path: verification/peaksat/rehearsal/pass4-beacon.csv, basis: synthetic}
  pass4_temperature: {path: verification/peaksat/rehearsal/pass4-temperature.csv, basis: synthetic}

alignments:
  rehearsal:
    tracker_mounting: tracker_mounting
    prism_to_tracker:
      value:
        - [0.99999688, -0.00150100, -0.00199925]
        - [0.00149900, 0.99999838, -0.00100150]
        - [0.00200075, 0.00099850, 0.99999750]
      basis: synthetic
    prism_uncertainty: 5 arcsec
    readings: readings
    theodolites: {reading_uncertainty: 5 arcsec, levelling_uncertainty: 4 arcsec}
    camera:
      name: beacon_camera
      surface: window
      image: spot
      image_origin: [940, 660]
      beam_uncertainty: 5 arcsec
      roll_uncertainty: 0.2 deg
    configurations:
      truth: {tracking_vector: true_centre_on_the_ground}

pass_logs:
  rehearsal:
    station: holomondas
    camera: beacon_camera
    time_scale: UTC
    passes:
      pass 1:
        gnss: rehearsal/pass1-gnss.csv
        attitude: rehearsal/pass1-attitude.csv
        beacon: rehearsal/pass1-beacon.csv
        temperature: rehearsal/pass1-temperature.csv
        onboard_tle: rehearsal/onboard.tle
      pass 2:
        gnss: rehearsal/pass2-gnss.csv
        attitude: rehearsal/pass2-attitude.csv
        beacon: rehearsal/pass2-beacon.csv
        temperature: rehearsal/pass2-temperature.csv
        onboard_tle: rehearsal/onboard.tle
      pass 3:
        gnss: rehearsal/pass3-gnss.csv
        attitude: rehearsal/pass3-attitude.csv
        beacon: rehearsal/pass3-beacon.csv
        temperature: rehearsal/pass3-temperature.csv
        onboard_tle: rehearsal/onboard.tle
      pass 4:
        gnss: rehearsal/pass4-gnss.csv
        attitude: rehearsal/pass4-attitude.csv
        beacon: rehearsal/pass4-beacon.csv
        temperature: rehearsal/pass4-temperature.csv
        onboard_tle: rehearsal/onboard.tle
