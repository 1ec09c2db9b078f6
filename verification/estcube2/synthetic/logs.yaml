# The thesis publishes no raw log. make_logs.py makes these up, so they can close nothing.
data:
  gyro_on_bench:
    path: gyro_on_bench.csv
    basis: synthetic
    source: make_logs.py
  bench_encoder:
    path: bench_encoder.csv
    basis: synthetic
    source: make_logs.py
  magnetometer_by_hand:
    path: magnetometer_by_hand.csv
    basis: synthetic
    source: make_logs.py
  accelerometer_in_poses:
    path: accelerometer_in_poses.csv
    basis: synthetic
    source: make_logs.py
  gyro_in_chamber:
    path: gyro_in_chamber.csv
    basis: synthetic
    source: make_logs.py
  magnetometer_in_chamber:
    path: magnetometer_in_chamber.csv
    basis: synthetic
    source: make_logs.py
  accelerometer_in_chamber:
    path: accelerometer_in_chamber.csv
    basis: synthetic
    source: make_logs.py
  sun_sensor_scan:
    path: sun_sensor_scan.csv
    basis: synthetic
    source: make_logs.py
