Feature: Sensor calibration
  The thesis gives the method and the fitted G and b, but no raw log. These scenarios rehearse the
  reduction on synthetic logs of sensors with those values. They say nothing of the hardware, and
  close nothing: the requirements ask for tests of the flight sensors.

  @R-AOCS-108
  Scenario Outline: The <sensor> on the ground
    When the calibration "<sensor>" is fitted
    And the fit is compared with the gain "<sensor>_gain" and the bias "<sensor>_bias" at "<field>"
    Then the calibration holds on unseen samples to within "allowed_calibration_error"

    Examples:
      | sensor        | field            |
      | gyro          | 20 deg/s         |
      | magnetometer  | 1                |
      | accelerometer | gravity_in_tartu |

  @R-AOCS-107
  Scenario Outline: The <sensor> at four temperatures
    When the calibration "<sensor>_over_temperature" is fitted
    Then the calibration spans "coldest_calibration" to "hottest_calibration"
    And the calibration holds on unseen samples to within "allowed_calibration_error"

    Examples:
      | sensor        |
      | gyro          |
      | magnetometer  |
      | accelerometer |

  @R-AOCS-151
  Scenario: The Sun sensor's two-axis scan
    The thesis had not finished this analysis. The sensor's optics here are invented.

    When the calibration "sun_sensor" is fitted
    Then "Sun vector error" meets its limit
