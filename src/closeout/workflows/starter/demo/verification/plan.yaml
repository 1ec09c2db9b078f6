tests:
  - id: T-001
    title: Thermal cycling
    verifies: [R-106]
    model: QM
    goal: Show that the sensors work at both ends of their temperature range.
    procedure:
      - Mount the sensors in the chamber, and start logging.
      - {action: Cool to the low limit and wait an hour., expected: Every sensor answers.}
      - {action: Heat to the high limit and wait an hour., expected: Every sensor answers.}
    status: planned
    # Once it is done, replace the line above with what you found:
    # status: done
    # result: passed
    # date: YYYY-MM-DD
    # measured:
    #   temperature: {min: -25 degC, max: 45 degC, uncertainty: 0.5 K}

# A requirement that is not met fails `verify` until a record covers it:
# nonconformances:
#   - {id: NCR-1, requirement: R-104, limit: power, up_to: 0.65 W, description: What was found}
