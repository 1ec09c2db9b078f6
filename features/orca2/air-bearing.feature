Feature: From the air bearing to the orbit
  The paper scales the braking of one air-bearing trial by the field and the duty (its equation 44),
  and predicts a detumble within two orbits. It does not give its orbit, so this repeats the
  calculation on an assumed transfer orbit. The braking comes almost wholly from the passes of
  perigee, so the answer depends on their height and on the field under each. A slightly weaker
  field leaves the rest to the next pass, and adds nearly a whole orbit.

  @R-ADCS-110
  Scenario: The trial's braking, scaled to the transfer orbit
    When the bearing trial "detumble" is reduced
    And the bearing trial "detumble" slows "deployment_rate" to "detumbled_rate" in the orbit "transfer" at a duty of "coil_duty"
    Then "orbits to detumble" meets its limit
