@level:subsystem @stage:qualification
Feature: Spinning for the Coulomb drag experiment

  @R-AOCS-402
  Scenario: Holding the spin axis at the full spin
    Given the simulation case "spin_up"
    When it is flown as a Monte Carlo campaign
    Then "spin axis error" meets its limit

  @R-AOCS-103 @R-AOCS-501
  Scenario: Seeing the spin change between two polar passes
    Given the simulation case "spin_change"
    When it is flown as a Monte Carlo campaign
    Then "R-AOCS-103.spin change error" meets its limit
    And "R-AOCS-501.spin change error" meets its limit

  @R-AOCS-502
  Scenario: Seeing the altitude change
    A change is the difference of two altitudes, and is seen at three standard deviations.

    When "altitude resolution" is calculated as "3 * sqrt(2) * tracked_altitude_scatter"
    Then "altitude resolution" meets its limit
