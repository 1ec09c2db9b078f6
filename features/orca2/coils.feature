Feature: Air coils and the magnetometer's converter
  The paper gives 0.0985 A and 325 mW for each coil, at a temperature that it does not state. It is
  taken here as 20 °C. Copper's resistance falls in the cold, so the current is checked over an
  assumed range of temperatures.

  @R-ADCS-310
  Scenario Outline: The current in the <coil> coil
    When the coil "<coil>" is sized from "coil_coldest" to "coil_hottest"
    Then "coil current" meets its limit

    Examples:
      | coil   |
      | small  |
      | medium |
      | large  |

  @R-ADCS-250
  Scenario: The converter's range
    When the converter "magnetometer" is evaluated
    Then "full scale" meets its limit
