"""A scenario's entries in words, and a shock's size from words."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from isim_py.data.blocks import Key
from isim_py.data.inputs import Inputs, Table
from isim_py.findings import refusal
from isim_py.schema import units
from isim_py.schema.exogenous import EXOGENOUS, FORMS
from isim_py.schema.families import Family
from isim_py.schema.inputs import SIM_SYMBOLS
from isim_py.schema.symbol import ALL, Symbol
from isim_py.wording import listed, year_spans

KINDS = [s for s in SIM_SYMBOLS if "sim" in s.indices and not (s.is_set or s.refused or s.unused)]
"""The sheets on which a scenario can have entries."""

_MOST_SIZES = 3
_FORM_ENDINGS = (", index", ", level", ", added", ", added on top", ", points added", ", added as a share of base GDP")


class Line(NamedTuple):
    """One row of one sheet."""

    text: str
    symbol: Symbol
    keys: list[Key]


def lines_of(inputs: Inputs, family: Family, scenario: str) -> list[Line]:
    """Its own entries, and those for all scenarios."""
    lines = []
    for symbol in KINDS:
        table, rows = inputs[symbol.name], defaultdict(list)
        for key in table.entries:
            labels = dict(zip(symbol.indices, key, strict=True))
            if labels["sim"] in (scenario, ALL):
                rows[labels["sim"], _items(symbol, key)].append(key)
        for (owner, items), keys in rows.items():
            text = f"{_subject(inputs, symbol, items)}: {_sizes(table, family, keys, _form(symbol, items))}"
            lines.append(Line(text + (" (every scenario)" if owner == ALL else ""), symbol, keys))
    return lines


def size_hint(symbol: Symbol) -> str:
    if symbol.name in ("shocks", "swaps"):
        return "A number, or a percentage such as 10%."
    if symbol.shock and symbol.shock.form == "index":
        return "A change such as 10% or -100%, or an index such as 1.1."
    return f"Such as {symbol.unit.example * 100:g}%." if symbol.unit.hint else f"Unit: {symbol.unit.label}."


def size_from(text: str, symbol: Symbol, items: Key, family: Family) -> float:
    """A percentage is a change for an index, and a hundredth otherwise. A bare number is as on the sheet."""
    typed, unit = text.strip().replace("−", "-"), symbol.unit
    number = typed.removesuffix("%").strip()
    try:
        value = 0.0 if number.upper() == "EPS" else float(number)
    except ValueError:
        value = float("nan")
    if not abs(value) < float("inf"):
        raise refusal("", f'"{text}" is not a size', "type a number with a decimal point, or a percentage")
    if typed.endswith("%"):
        is_index = _form(symbol, items) in ("index", "path") or unit == units.RELATIVE_PATH
        if not (is_index or unit.hint or unit == units.NUMBER):
            raise refusal("", f"this size is not a percentage ({unit.label})", "type it without %")
        value = round(is_index + value / 100, 14)
    if unit.codes and value not in family.codes[unit.codes]:
        codes = (f"{code} ({choice.words})" for code, choice in family.codes[unit.codes].items())
        raise refusal("", f"{text} is not a code", f"use {listed(codes, 12, 'or')}")
    if not unit.low <= value <= unit.high:
        raise refusal("", f"{text} gives {value:g}, but the entry must be {unit.allowed}", size_hint(symbol))
    if not typed.endswith("%") and not unit.usual[0] <= value <= unit.usual[1]:
        raise refusal("", f"{text} is an unusual size, and may be a percentage", "type it with % if it is meant")
    return value


def _items(symbol: Symbol, key: Key) -> Key:
    return tuple(label for label, index in zip(key, symbol.indices, strict=True) if index not in ("sim", "t"))


def _form(symbol: Symbol, items: Key) -> str:
    if "form" in symbol.indices:
        return FORMS.get(items[symbol.indices.index("form") - 1], "")
    return symbol.shock.form if symbol.shock else ""


def _subject(inputs: Inputs, symbol: Symbol, items: Key) -> str:
    def of(title: str, labels: Key) -> str:
        named = [inputs.title(label) or label for label in labels if label != ALL]
        return f"{title} ({', '.join(named) or 'all'})" if labels else title

    if symbol.name == "shocks":
        value = EXOGENOUS[items[0]]
        return of(value.title[0].upper() + value.title[1:], items[1 : 1 + len(value.signature.split())])
    if symbol.name == "swaps":
        target, instrument = (tuple(label for label in part if label != ALL) for part in (items[1:4], items[6:]))
        return f"Target for {of(items[0], target)}, met by the {of(EXOGENOUS[items[5]].title, instrument)}"
    title = next((symbol.title.removesuffix(end) for end in _FORM_ENDINGS if symbol.title.endswith(end)), symbol.title)
    return of(title, items)


def _sizes(table: Table, family: Family, keys: list[Key], form: str) -> str:
    symbol, years = table.symbol, defaultdict(list)
    for key in keys:
        years[table.get(*key)].append(key[symbol.indices.index("t")] if "t" in symbol.indices else ALL)

    def size(value: float) -> str:
        if symbol.unit.codes:
            return family.codes[symbol.unit.codes][int(value)].words if value else "off"
        if symbol.unit == units.YEAR:
            return f"{value:g}"
        number = f"{100 * value:+.4g}%" if symbol.unit.hint else f"{value:+,.6g}"
        if form == "index":
            return "removed" if value == 0 else "as in base" if value == 1 else f"{100 * (value - 1):+.4g}%"
        if form == "gdp share":
            return f"{100 * value:.4g}% of GDP" if symbol.name == "swaps" else f"{100 * value:+.4g}% of base GDP"
        if form in ("add", "extra"):
            return number.replace("%", " points")
        return f"set to {number.removeprefix('+')}" if form == "level" else number.removeprefix("+")

    def when(labels: list[str]) -> str:
        return "" if ALL in labels or (symbol.unit.codes and len(keys) == 1) else f" in {year_spans(labels)}"

    if len(years) > _MOST_SIZES:
        return f"between {size(min(years))} and {size(max(years))}{when([y for some in years.values() for y in some])}"
    return "; ".join(size(value) + when(labels) for value, labels in years.items())
