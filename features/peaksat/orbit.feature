Feature: The orbit's plane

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
