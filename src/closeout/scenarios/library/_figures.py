"""Reading a step's argument that may have no unit."""

from closeout.records.expressions import parse_expression
from closeout.records.units import Quantity
from closeout.scenarios.steps import Worksheet


def ratio(sheet: Worksheet, expression: str) -> Quantity:
    """Return a share, such as a duty. Typed as `0.75` it has no more of a source than `75 %`."""
    if not parse_expression(expression).names:
        sheet.ledger.literal(expression.strip())
    return sheet.evaluate(expression)
