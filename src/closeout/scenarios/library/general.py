"""The steps that suit any subject: calculate a value, and hold it against its limit."""

from closeout.scenarios.steps import Worksheet, then, when


@when(
    '"{name}" is calculated as "{expression}"',
    example='When "power" is calculated as "sensor_count * sensor_power"',
)
def calculate(sheet: Worksheet, name: str, expression: str) -> None:
    """Records the value of an expression of parameters, earlier results and numbers."""
    sheet.calculate(name, expression)
    sheet.method(f"{name} = {expression}, with uncertainties propagated to first order.")


@then('"{name}" meets its limit', example='Then "power" meets its limit')
def meets_its_limit(sheet: Worksheet, name: str) -> None:
    """Holds a result or a parameter against the limit of the same name."""
    sheet.check(name)


@then('"{name}" meets the limit "{limit}"', example='Then "peak" meets the limit "R-104.power"')
def meets_the_limit(sheet: Worksheet, name: str, limit: str) -> None:
    """Holds a result or a parameter against a limit of another name."""
    sheet.check(name, limit)
