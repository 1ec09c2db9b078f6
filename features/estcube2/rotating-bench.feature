Feature: Rotating bench
  The thesis publishes the type A uncertainty at each rate, but not the logs. Type B and the
  combination are computed here. The thesis rounds the gear's part up, from 0.002263 to 0.0025 times
  the rate, so its combined figures are up to 10 % larger. Its straight-line fit, 0.0025 times the
  rate plus 0.039 deg/s, is below its own figures at 30 and 60 deg/s.

  @6.4.211 @R-AOCS-642
  Scenario: The bench's rates and their uncertainty
    When the bench rates in "bench_rates" are combined with a gear tolerance of "bench_gear_tolerance"
    Then "top rate" meets its limit
