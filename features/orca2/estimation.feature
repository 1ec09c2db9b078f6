Feature: Attitude estimation
  The spin of the air-bearing trial is repeated in orbit. The Sun alone cannot give the turn about
  itself, so the filter needs a field that stands clear of the magnetometer's noise.

  @R-ADCS-230
  Scenario: Losing and regaining the Sun near perigee
    Given the simulation case "sun lost at perigee"
    When it is flown as a Monte Carlo campaign
    Then "knowledge error" meets its limit

  @R-ADCS-230
  Scenario: Losing and regaining the Sun anywhere in the orbit
    Given the simulation case "sun lost anywhere"
    When it is flown as a Monte Carlo campaign
    Then "knowledge error" meets its limit

  @R-ADCS-240
  Scenario: The gyro's range
    Then "gyro_range" meets the limit "gyro range"
