Feature: Finding the beam, and aligning in orbit

  @R-SRC-010
  Scenario: The steering mirror's spiral
    When the spiral "beam_search" is scanned
    And the beam is detected "spiral_detection_time" into the spiral
    Then "coverage" meets its limit
    And "offset uncertainty" meets its limit

  @R-SRC-020
  Scenario: The grid of tracking vectors
    When the search grid "beacon_search" is planned
    Then "coverage" meets its limit
    And "expected passes" meets its limit

  @R-PST-010
  Scenario: A rehearsal on four synthetic passes
    When the pass logs "rehearsal" are analysed
    And the camera's centre in flight is compared with "true_centre_in_flight"
    Then "centre error" meets its limit
