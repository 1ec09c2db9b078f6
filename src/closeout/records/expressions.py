"""Arithmetic on named quantities, as scenarios and budgets write it. Parsed, never `eval`."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any, TypeVar

from closeout.records.errors import InputError, did_you_mean, shortened
from closeout.records.units import Quantity, UnitError, parse_unit
from closeout.records.units.functions import FUNCTIONS
from closeout.records.units.quantity import NUMBER

MAX_EXPRESSION_LENGTH = 2000
MAX_EXPRESSION_DEPTH = 40

T = TypeVar("T")

_SPACE = re.compile(r"\s*")
_NUMBER = re.compile(NUMBER, re.ASCII)
_NAME = re.compile(r"[^\W\d][\w.]*|'[^']+'")
_UNIT_WORD = r"(?:[°º] ?[CF]\b|[°º%℃′″]|√?[^\W\d]\w*)(?:(?:\^|\*\*)-?\d+(?:\.\d+)?|⁻[¹²³])?"
_UNIT_START = re.compile(rf"\s*{_UNIT_WORD}")
_UNIT_MORE = re.compile(rf"(?:[*/·⋅]| +){_UNIT_WORD}")
_TAIL = re.compile(r"[*/·⋅]([^\W\d]\w*)")
_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
}
_SPELLINGS = {"**": "**", "^": "**", "×": "*", "·": "*", "−": "-"}


class ExpressionError(InputError, ValueError):
    """An expression cannot be read, or has no value."""


@dataclass(frozen=True, slots=True)
class _Call:
    name: str
    arguments: tuple[_Node, ...]


@dataclass(frozen=True, slots=True)
class _Chain:
    """Operands joined from left to right. Flat, so that a long sum is not a deep tree."""

    first: _Node
    rest: tuple[tuple[str, _Node], ...]


_Node = Quantity | str | _Call | _Chain


@dataclass(frozen=True, slots=True)
class Expression:
    """A parsed expression, with the names that it reads and the numbers typed with a unit."""

    text: str
    names: tuple[str, ...]
    literals: tuple[Quantity, ...]
    _tree: _Node

    @property
    def unit_tails(self) -> set[str]:
        """The words read as units that could have been names: `m` in `2 N*m`, but not in `2 m`."""
        return {word for literal in self.literals for word in _TAIL.findall(literal.unit.text)}

    def evaluate(self, lookup: Callable[[str], Quantity]) -> Quantity:
        """Return the value, with its unit and its first-order uncertainty."""
        try:
            result = self.fold(lookup, lambda number: number, FUNCTIONS)
        except UnitError as error:
            raise ExpressionError(f'in "{self.text}", {error.message}', error.remedy) from None
        except ZeroDivisionError:
            raise self._no_value("it divides by zero") from None
        except OverflowError:
            raise self._no_value("it is larger than 1e308") from None
        except ValueError as error:
            if isinstance(error, InputError):
                raise
            raise self._no_value("a function or a power is outside its domain") from None
        if not all(map(math.isfinite, (result.si, *result.shares.values()))):
            raise self._no_value("it is not a finite number")
        return result

    def fold(
        self,
        lookup: Callable[[str], T],
        number: Callable[[Quantity], T],
        functions: Mapping[str, Callable[..., T]],
    ) -> T:
        """Evaluate over any type that has arithmetic operators, such as arrays of samples."""

        def value(node: _Node) -> T:
            if isinstance(node, Quantity):
                return number(node)
            if isinstance(node, str):
                return lookup(node)
            if isinstance(node, _Call):
                return functions[node.name](*map(value, node.arguments))
            return reduce(
                lambda total, step: _OPERATORS[step[0]](total, value(step[1])),
                node.rest,
                value(node.first),
            )

        return value(self._tree)

    def _no_value(self, cause: str) -> ExpressionError:
        return ExpressionError(f'"{shortened(self.text)}" has no value: {cause}', "Check it.")


@lru_cache(maxsize=1024)
def parse_expression(text: str) -> Expression:
    """Parse `text`. A name with spaces goes in single quotes."""
    if len(text) > MAX_EXPRESSION_LENGTH:
        raise ExpressionError(
            f"the expression is longer than {MAX_EXPRESSION_LENGTH} characters",
            "Calculate it in several steps.",
        )
    parser = _Parser(text)
    tree = parser.sum()
    if parser.skip_space() < len(text):
        raise parser.expected("an operator")
    expression = Expression(text, tuple(dict.fromkeys(parser.names)), tuple(parser.literals), tree)
    if not expression.names:
        expression.evaluate(Quantity.parse)
    return expression


class _Parser:
    def __init__(self, text: str) -> None:
        self.text, self.position, self.depth = text, 0, 0
        self.names: list[str] = []
        self.literals: list[Quantity] = []

    def skip_space(self) -> int:
        self._match(_SPACE)
        return self.position

    def expected(self, what: str) -> ExpressionError:
        rest = self.text[self.position :]
        return ExpressionError(
            f'"{shortened(self.text)}" needs {what} '
            + (f"before `{shortened(rest, 20)}`" if rest else "at its end"),
            "Use names, numbers with units, + - * / **, brackets and functions such as sqrt().",
        )

    def sum(self) -> _Node:
        return self._chain(self._product, "+", "-")

    def _product(self) -> _Node:
        return self._chain(self._signed, "*", "/")

    def _chain(self, operand: Callable[[], _Node], *symbols: str) -> _Node:
        first, rest = operand(), []
        while symbol := self._take(*symbols):
            rest.append((symbol, operand()))
        return _Chain(first, tuple(rest)) if rest else first

    def _signed(self) -> _Node:
        self.depth += 1
        if self.depth > MAX_EXPRESSION_DEPTH:
            raise ExpressionError(
                f"the expression is nested more than {MAX_EXPRESSION_DEPTH} deep",
                "Calculate it in several steps.",
            )
        if sign := self._take("-", "+"):
            node = self._signed()
            node = _negated(node) if sign == "-" else node
        else:
            node = self._atom()
            if self._take("**"):
                node = _Chain(node, (("**", self._signed()),))
        self.depth -= 1
        return node

    def _atom(self) -> _Node:
        if self._take("("):
            return self._closed(self.sum())
        if number := self._match(_NUMBER):
            return self._quantity(number)
        name = self._match(_NAME)
        if not name:
            raise self.expected("a name or a number")
        if self._take("("):
            return self._call(name)
        if name in ("pi", "π"):
            return Quantity(math.pi)
        self.names.append(name.strip("'"))
        return self.names[-1]

    def _quantity(self, number: str) -> Quantity:
        unit = self._match(_UNIT_START)
        # A unit runs on only through names of units: in `2 W*count_a`, count_a is a parameter.
        while unit and (more := _UNIT_MORE.match(self.text, self.position)) and _is_unit(more[0]):
            unit, self.position = unit + more[0], more.end()
        quantity = Quantity.parse(number + unit)
        if unit:
            self.literals.append(quantity)
        return quantity

    def _call(self, name: str) -> _Call:
        if name not in FUNCTIONS:
            raise ExpressionError(
                f"`{name}` is not a known function",
                f"{did_you_mean(name, FUNCTIONS)}The functions are {', '.join(FUNCTIONS)}.",
            )
        arguments = [self.sum()]
        while self._take(","):
            arguments.append(self.sum())
        wanted = {"atan2": 2, "min": None, "max": None, "hypot": None}.get(name, 1)
        if wanted not in (None, len(arguments)):
            raise ExpressionError(f"{name}() takes {wanted}, not {len(arguments)} arguments")
        return self._closed(_Call(name, tuple(arguments)))

    def _closed(self, node: T) -> T:
        if not self._take(")"):
            raise self.expected("a closing bracket")
        return node

    def _take(self, *symbols: str) -> str:
        start = self.skip_space()
        typed = "**" if self.text.startswith("**", start) else self.text[start : start + 1]
        symbol = _SPELLINGS.get(typed, typed)
        if symbol not in symbols:
            return ""
        self.position += len(typed)
        return symbol

    def _match(self, pattern: re.Pattern[str]) -> str:
        match = pattern.match(self.text, self.position)
        self.position = match.end() if match else self.position
        return match[0] if match else ""


def _is_unit(continuation: str) -> bool:
    try:
        parse_unit(continuation.lstrip("*/·⋅ "), everyday_only=True)
    except UnitError:
        return False
    return True


def _negated(node: _Node) -> _Node:
    if isinstance(node, Quantity):  # So that -20 degC is a temperature, not minus 293 K.
        return Quantity(-node.magnitude, node.unit)
    return _Chain(node, (("*", Quantity(-1.0)),))
