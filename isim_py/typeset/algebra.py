"""Formulas as they are displayed, and their values. A formula has no value, None, where its symbols do not exist."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import Any, Literal, NamedTuple

import numpy as np

from isim_py.engine.index import Key


@dataclass(eq=False)
class Symbol:
    name: str
    dims: tuple[str, ...]
    kind: Literal["variable", "parameter", "output", "step", "coefficient"]
    base: dict[Key, float] = field(default_factory=dict)
    is_constant: bool = False
    """It has the same values in every year and scenario."""


class Running(NamedTuple):
    """An index that runs over a set. Those of one formula differ in `depth`, unless their sums stand side by side."""

    letter: str
    depth: int


Subscript = Running | str
Row = dict[Running, str]


@dataclass(frozen=True)
class Within:
    indices: tuple[Running, ...]
    members: frozenset[Key]
    name: str = ""


@dataclass(frozen=True)
class Number:
    value: float


@dataclass(frozen=True)
class Ref:
    symbol: Symbol
    subscripts: tuple[Subscript, ...]
    mark: Literal["", "base", "hat", "next"] = ""

    def key(self, row: Row) -> Key:
        return tuple([one if isinstance(one, str) else row[one] for one in self.subscripts])


@dataclass(frozen=True)
class Sum:
    signs: tuple[int, ...]
    terms: tuple[Formula, ...]


@dataclass(frozen=True)
class Product:
    above: tuple[Formula, ...]
    below: tuple[Formula, ...] = ()


@dataclass(frozen=True)
class Call:
    function: Literal["power", "log", "exp", "max", "min"]
    arguments: tuple[Formula, ...]


@dataclass(frozen=True)
class Over:
    """Σ, or Π."""

    ranges: tuple[Within, ...]
    body: Formula
    multiplies: bool = False


@dataclass(frozen=True)
class Only:
    body: Formula
    where: Within


@dataclass(frozen=True)
class Else:
    body: Formula
    fill: float


Formula = Number | Ref | Sum | Product | Call | Over | Only | Else
Lookup = Callable[[Symbol, Key], float]
ZERO, ONE = Number(0.0), Number(1.0)
_FUNCTIONS: dict[str, Any] = {"power": np.power, "log": np.log, "exp": np.exp, "max": np.maximum, "min": np.minimum}


def in_base_year(symbol: Symbol, key: Key) -> float:
    return symbol.base[key]


def value_of(formula: Formula, row: Row, now: Lookup = in_base_year) -> float | None:
    match formula:
        case Ref(symbol, _, mark):
            if (key := formula.key(row)) not in symbol.base:
                return None
            if mark == "base" or symbol.is_constant:
                return symbol.base[key]
            return float(np.divide(now(symbol, key), symbol.base[key])) if mark == "hat" else now(symbol, key)
        case Number(value):
            return value
        case Sum(signs, terms):
            values = ((sign, value_of(term, row, now)) for sign, term in zip(signs, terms, strict=True))
            found = [sign * value for sign, value in values if value is not None]
            return sum(found) if found else None
        case Over(ranges, body, multiplies):
            found = [one for inner in spread([row], ranges) if (one := value_of(body, inner, now)) is not None]
            return (math.prod(found) if multiplies else sum(found)) if found else None
        case Only(body, where):
            return value_of(body, row, now) if tuple(row[one] for one in where.indices) in where.members else None
        case Else(body, fill):
            return fill if (result := value_of(body, row, now)) is None else result
    found = []
    for part in parts_of(formula):
        if (result := value_of(part, row, now)) is None:
            return None
        found.append(result)
    if isinstance(formula, Call):
        return float(_FUNCTIONS[formula.function](*found))
    above, below = found[: len(formula.above)], found[len(formula.above) :]
    return 0.0 if 0 in above else float(np.divide(math.prod(above), math.prod(below)))


def spread(rows: list[Row], ranges: tuple[Within, ...]) -> Iterator[Row]:
    """Each row, with each member of the ranges."""
    indices = [one.indices[0] for one in ranges]
    for row, keys in product(rows, product(*(one.members for one in ranges))):
        yield row | {index: key[0] for index, key in zip(indices, keys, strict=True)}


def parts_of(formula: Formula) -> tuple[Formula, ...]:
    match formula:
        case Sum(_, parts) | Call(_, parts):
            return parts
        case Product(above, below):
            return above + below
        case Over(body=body) | Only(body=body) | Else(body=body):
            return (body,)
    return ()


def walk(formula: Formula) -> Iterator[Formula]:
    yield formula
    for part in parts_of(formula):
        yield from walk(part)


def refs_in(formula: Formula) -> list[Ref]:
    return [part for part in walk(formula) if isinstance(part, Ref)]


def is_constant(formula: Formula) -> bool:
    return all(ref.mark == "base" or ref.symbol.is_constant for ref in refs_in(formula))
