@level:subsystem @stage:qualification
Feature: The tether

  @R-AOCS-301 @R-AOCS-401
  Scenario: Paying out the first length after one spin-up
    The tension is judged over the whole payout, and not only once the tether is out.

    Given the simulation case "spin_up"
    When it is flown as a Monte Carlo campaign
    And "slowest_spin" is the least "final spin rate" of any run
    And the tether "plasma_brake" is paid out from a spin of "slowest_spin"
    Then "tether length" meets its limit
    And "tether tension" meets its limit

  @R-AOCS-302
  Scenario: Cancelling the motor's magnetic torque
    The same field acts on the motor and on the coils, so their torques are as their dipoles. At
    worst the motor's lies along one coil, which must then cancel it alone.

    When "motor torque ratio" is calculated as "motor_dipole / (coil_dipole * coil_duty)"
    Then "motor torque ratio" meets its limit
