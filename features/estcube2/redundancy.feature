@level:subsystem @stage:qualification
Feature: Redundancy

  @R-AOCS-403
  Scenario: Controlling the attitude with each set of actuators
    The thesis sets no accuracy for this, so its coarse one is used.

    Given the simulation case "slow_spin"
    When it is flown 5 times with each of the actuator sets "magnetorquers"
    Given the simulation case "acquisition"
    When it is flown 5 times with each of the actuator sets "wheels, magnetorquers + wheels"
    And it is flown 5 times with each of the actuator sets "magnetorquers + wheels + thrusters, wheels + thrusters"
    And "configurations" counts the variants in which "pointing error" stays within "coarse_accuracy"
    Then "configurations" meets its limit

  @R-AOCS-006
  Scenario: Spinning up after any one failure
    The main objective is the Coulomb drag experiment. The failure is taken to be detected.

    Given the simulation case "spin_up"
    When it is flown 2 times with each unit dead in turn
    And "lost_axis" counts the variants in which "spin axis error" exceeds "coarse_accuracy"
    And "too_slow" counts the variants in which "final spin rate" falls below "least_spin"
    And "critical failures" is calculated as "lost_axis + too_slow"
    Then "critical failures" meets its limit

  @R-AOCS-101
  Scenario: Finding the attitude after any one sensor fails
    The star tracker is off throughout, so the others must make up for it as well.

    Given the simulation case "coarse_knowledge"
    When it is flown 2 times with each sensor dead in turn
    And "critical sensor failures" counts the variants in which "knowledge error" exceeds "coarse_accuracy"
    Then "critical sensor failures" meets its limit
