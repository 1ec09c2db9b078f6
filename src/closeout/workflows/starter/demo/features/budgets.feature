Feature: Sensor budgets

  @R-104
  Scenario: All sensors on
    When "power" is calculated as "sensor_count * sensor_power"
    Then "power" meets its limit

  @R-105
  Scenario: All sensors fitted
    When "mass" is calculated as "sensor_count * sensor_mass"
    Then "mass" meets its limit
