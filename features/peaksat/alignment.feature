Feature: Alignment of the star tracker and the beacon camera

  @R-CAM-010
  Scenario: The camera's field
    When the camera "beacon_camera" is described
    Then "narrow field" meets its limit

  @R-ALN-010
  Scenario: The uncertainty budget of two angles, with both margins
    When the budget "one_angle" is evaluated
    And "alignment uncertainty" is calculated as "2 * sqrt(2) * 'angle standard uncertainty' * margin_factor^2"
    Then "alignment uncertainty" meets its limit

  @R-ALN-010
  Scenario: The published cones, from the prism to the window
    When the alignment "cones" is reduced
    And "alignment uncertainty" is calculated as "2 * 'direction uncertainty'"
    Then "alignment uncertainty" meets its limit

  @R-ALN-020
  Scenario: The shift across vibration, from the published vectors
    When the alignment "terminal" is reduced
    Then "shift" meets its limit

  @R-ALN-030
  Scenario: A rehearsal from synthetic readings to the flight configuration
    When the alignment "rehearsal" is reduced
    And the configuration "truth" is applied
    Then "remaining error" meets its limit

  @R-ALN-040
  Scenario: The tracker's mounting as drawn
    When the mounting "tracker_mounting" is compared with the body's axes
    Then "skew" meets its limit

  @R-CFG-010
  Scenario Outline: The tracker's mounting
    When the alignment "<alignment>" is reduced
    And the configuration "<configuration>" is applied
    Then "remaining error" meets its limit

    Examples:
      | alignment  | configuration      |
      | terminal   | corrected mounting |
      | terminal   | published mounting |
      | as_printed | published mounting |

  @R-CFG-020
  Scenario Outline: The tracking vector
    When the alignment "terminal" is reduced
    And the configuration "<configuration>" is applied
    Then "remaining error" meets its limit

    Examples:
      | configuration    |
      | tracking vector  |
      | published vector |
