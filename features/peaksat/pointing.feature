Feature: Pointing during an optical pass

  The controller is this example's own, and the same for every configuration. The vendor's are
  closed, so its 0.04 deg and 0.16 deg, from runs with no noise, are shown only to compare.

  @R-PNT-010 @R-PNT-020
  Scenario Outline: A night pass
    When the acquisition "night_pass" is flown with each configuration
    And the runs with the configuration "<configuration>" are judged
    Then "acquisition probability" meets its limit
    And "absolute error" meets its limit
    And "relative error" meets its limit

    Examples:
      | configuration      |
      | corrected mounting |
      | tracking vector    |
