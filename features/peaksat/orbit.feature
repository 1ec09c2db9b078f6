Feature: Orbit and passes

  @R-ORB-010
  Scenario: The published inclination
    When the node's drift is found for the semi-major axis "semi_major_axis" and the inclination "published_inclination"
    Then "node drift" meets its limit

  @R-ORB-010
  Scenario: The recomputed inclination
    When the sun-synchronous plane is found for the semi-major axis "semi_major_axis"
    And the node's drift is found for the semi-major axis "semi_major_axis" and the inclination "inclination"
    Then "node drift" meets its limit

  @R-ORB-020
  Scenario: The local time of the published node
    When the node "published_node" is read as a local time at the epoch of the orbit "design"
    Then "local time" meets its limit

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
