@level:equipment @stage:qualification
Feature: Sun sensor field of view
  The half angles are the ones that the thesis reads off its two-axis scan of one engineering-model
  sensor board, in test 1.4.214. The scan itself is not published, and no uncertainty is stated.

  Background:
    When "half angle along" is calculated as "sun_sensor_half_angle_along"
    And "half angle across" is calculated as "sun_sensor_half_angle_across"

  @R-AOCS-141
  Scenario: The required field of view
    Then "half angle along" meets its limit
    And "half angle across" meets its limit

  @R-AOCS-142
  Scenario: The wider field that would overlap its neighbours
    Then "half angle along" meets its limit
    And "half angle across" meets its limit
