parameters:
  altitude: {value: 510 km, basis: published, source: PeakSat thesis table 1.2}
  semi_major_axis: {value: 6881 km, basis: published, source: PeakSat thesis table 1.2}
  node_time: {value: 14 h, basis: published, source: PeakSat thesis table 1.2}
  first_week: {value: 7 day, basis: published, source: PeakSat thesis figure 1.4}
  published_inclination:
    value: 94.4028 deg
    basis: published
    source: PeakSat thesis table 1.2
    description: Kept as printed. It is not sun-synchronous, so no other analysis uses it.
  published_node:
    value: 39.7161 deg
    basis: published
    source: PeakSat thesis table 1.2

orbits:
  design:
    description: The planned orbit on the earliest launch date, with the inclination recomputed.
    epoch: 2026-03-29T00:00:00Z
    altitude: altitude
    sun_synchronous: true
    local_time_of_node: node_time

stations:
  holomondas:
    description: The optical ground station. The thesis gives neither its place nor its mask.
    latitude: {value: 40.3419 N, basis: assumed, source: Approximate site}
    longitude: {value: 23.5060 E, basis: assumed, source: Approximate site}
    height: {value: 850 m, basis: assumed, source: Approximate site}
    min_elevation: 20 deg

launch_windows:
  spring:
    description: The thesis gives only the earliest date. The two later ones are assumed.
    station: holomondas
    altitude: altitude
    local_time_of_node: node_time
    tolerance: {value: 1 h, basis: published, source: PeakSat thesis table 1.2}
    dates: [2026-03-29, 2026-04-12, 2026-04-26]
    span: first_week
