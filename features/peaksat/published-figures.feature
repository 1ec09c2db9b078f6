Feature: The thesis's figures, recomputed from its inputs

  @R-FIG-010
  Scenario: The node for the planned local time
    When the node is placed at the local time "node_time" at the epoch of the orbit "design"
    Then "node" meets its limit

  @R-FIG-020 @R-FIG-030
  Scenario: The camera's scale and field
    When the camera "beacon_camera" is described
    Then "pixel scale" meets the limit "computed scale"
    And "pixel scale" meets the limit "scale in use"
    And "wide field" meets its limit

  @R-FIG-040
  Scenario: The budget's total
    When the budget "one_angle" is evaluated
    And "total" is calculated as "sqrt(2) * 'angle standard uncertainty'"
    Then "total" meets its limit

  @R-FIG-050 @R-FIG-070
  Scenario: The shift and the camera's centre
    When the alignment "terminal" is reduced
    And the configuration "published centre" is applied
    Then "shift" meets the limit "published shift"
    And "remaining error" meets the limit "centre error"

  @R-FIG-060
  Scenario: The window against the camera's centre
    When the pixels "swapped_steering_zero" and "window_pixel" of the camera "beacon_camera" are turned into directions
    Then "separation" meets its limit

  @R-FIG-080
  Scenario: The tilt of the published centre
    When the alignment "as_printed" is reduced
    Then "misalignment" meets its limit
