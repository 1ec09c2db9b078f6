Feature: Passes over the ground station

  @R-ORB-030
  Scenario: A TLE from the state at separation
    When a TLE is fitted to the orbit "design"
    Then "position error" meets its limit

  @R-OPS-010
  Scenario: Dark passes over the launch window
    When the launch window "spring" is searched for passes
    Then "dark passes" meets its limit

  @R-OPS-020
  Scenario: The slew rate in the first week's passes
    When the passes of the orbit "design" over the station "holomondas" are found for "first_week"
    Then "peak slew rate" meets its limit
