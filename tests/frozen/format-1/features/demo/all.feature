Feature: Every kind of scenario

  @R-POWER
  Scenario Outline: With <spare> more sensors
    When "power" is calculated as "(count + <spare>) * each"
    Then "R-POWER.power" meets its limit

    Examples:
      | spare |
      | 0     |
      | 1     |

  @T-2
  Scenario: The chamber's range
    When the log "chamber.txt" is read
    Then "temperature" meets its limit

  @R-COIL
  Scenario: The coil's current
    When the coil "rod" is sized from "coldest" to "hottest"
    Then "coil current" meets its limit

  @R-BUDGET
  Scenario: The bench's rate
    When the budget "bench" is evaluated
    Then "rate" meets its limit

  @R-RUNS @level:system
  Scenario: Many runs
    When the offsets are flown 10 times
    Then "error" meets its limit

  @R-STATEMENT
  Scenario: A spare
    Then a sensor is spare
