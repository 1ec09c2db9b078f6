Feature: Attitude control with three air coils
  The coils have authority only near perigee, where the field is over a hundred times that at
  apogee. The paper gives neither its orbit nor its inertia, so every result here is assumed.

  @R-ADCS-110
  Scenario: Two orbits of B-dot after deployment
    Given the simulation case "detumble"
    When it is flown as a Monte Carlo campaign
    Then "final rate" meets its limit

  @R-ADCS-120
  Scenario: Holding the Sun for one orbit
    Given the simulation case "sun pointing"
    When it is flown as a Monte Carlo campaign
    Then "sun angle" meets its limit

  @R-ADCS-130
  Scenario: The commanded antenna elevation over a year
    Given the simulation case "sun pointing"
    When its "-z" axis follows the target of the mode "beacon" for "mission_length", below "iridium_altitude"
    Then "mean elevation" meets the limit "antenna elevation"
