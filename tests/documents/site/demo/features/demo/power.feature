Feature: Power

  @R-POWER
  Scenario: All sensors on
    When "power" is calculated as "sensor_count * sensor_power"
    And the loads are plotted
    Then "power" meets its limit

  @R-HEATER
  Scenario: Heater on
    When "heater power" is calculated as "heater_power"
    Then "heater power" meets its limit

  @R-RADIO
  Scenario: Transmitting
    When "radio power" is calculated as "radio_power"
    Then "radio power" meets its limit
