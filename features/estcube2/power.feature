@level:subsystem @stage:qualification
Feature: Sensor power
  The thesis adds up the Sun sensors' typical power, and takes the rest as negligible. It gives no
  peak figure and none for the inertial sensors, so both are assumed here. The sum cannot show
  compliance until they are measured.

  @R-AOCS-104
  Scenario: Every sensor at its peak together
    When "Sun sensor power" is calculated as "sun_sensor_count * sun_sensor_power"
    And "power" is calculated as "sun_sensor_peak_factor * 'Sun sensor power' + imu_power"
    Then "power" meets its limit
