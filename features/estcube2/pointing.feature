@level:subsystem @stage:qualification
Feature: Pointing and attitude knowledge

  @R-AOCS-005 @R-AOCS-008
  Scenario: Holding still for the camera
    Given the simulation case "imaging"
    When it is flown as a Monte Carlo campaign
    Then "pointing error" meets its limit
    And "rate error" meets its limit

  @R-AOCS-102
  Scenario: Finding the attitude without the star tracker
    Given the simulation case "coarse_knowledge"
    When it is flown as a Monte Carlo campaign
    Then "knowledge error" meets its limit

  @R-AOCS-004
  Scenario: Working in the highest orbit
    The field is weakest there, and with it the magnetorquers and the magnetometers.

    Given the simulation case "acquisition"
    And in it "design_altitude" is set to "highest_altitude"
    When it is flown 5 times with each of the actuator sets "magnetorquers + wheels"
    And "successes" counts the variants in which "pointing error" stays within "coarse_accuracy"
    And "altitude" is calculated as "successes * highest_altitude"
    Then "altitude" meets its limit
