parameters:
  bench_gear_tolerance:
    value: 0.2 %
    basis: published
    source: Teras (2020), appendix C.1, from the 3D printer's datasheet
    description: The bound on the error of one cog's pitch.

data:
  bench_rates:
    path: verification/estcube2/data/bench-rates.csv
    basis: published
    source: Teras (2020), the table of appendix C.1
    description: For each rate, the expanded type A uncertainty of the mean of 750 readings.
