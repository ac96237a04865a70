"""A scenario's entries in words, and a shock's size from words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple

from isim_py.data.dataset import Dataset
from isim_py.data.money import dollars, per_ton_in_words
from isim_py.data.own_equations import is_exogenous
from isim_py.data.policies.words import record_in_words
from isim_py.data.reading.blocks import Key
from isim_py.data.reading.inputs import Inputs
from isim_py.data.reading.records import Record
from isim_py.findings import Cell, refusal
from isim_py.schema import units
from isim_py.schema.exogenous import EXOGENOUS, FORMS
from isim_py.schema.families import Family
from isim_py.schema.inputs import SIM_SYMBOLS
from isim_py.schema.record_sheets import POLICIES, RecordSheet
from isim_py.schema.symbol import ALL, Symbol
from isim_py.wording import listed, plain_title, year_spans

KINDS = [s for s in SIM_SYMBOLS if "sim" in s.indices and not (s.is_set or s.refused or s.unused)]
"""The sheets on which a scenario can have entries."""

_MOST_SIZES = 3
_SECTORS = {"govz": "government", "ngovz": "private sector", "rowz": "rest of the world", "agelab": "working age"}
_FORM_ENDINGS = (", index", ", level", ", added", ", added on top", ", points added", ", added as a share of base GDP")
_AMOUNTS = {
    *(s.shock.targets for s in KINDS if s.shock and s.unit in (units.MONEY, units.CHANGE, units.GDP_SHARE)),
    *(v.targets for v in EXOGENOUS.values() if v.unit in (units.MONEY, units.CHANGE, units.QUANTITY, units.PEOPLE)),
    EXOGENOUS["QFS"].targets,
}

Reach = Callable[[str], Mapping[Cell, int]]
"""For a scenario, how many items get the amount in each cell. Only the model knows, so it is asked only if needed."""


class Line(NamedTuple):
    """One row of one sheet."""

    text: str
    symbol: Symbol | RecordSheet
    keys: list[Key]
    record: Record | None = None


def adds_an_amount(targets: str, form: str) -> bool:
    """Amounts given to several items add up. Points added to several rates do not."""
    return form in ("add", "extra", "gdp share") and targets in _AMOUNTS


def lines_of(data: Dataset, scenario: str, reach: Reach) -> list[Line]:
    """Its own entries, and those for all scenarios."""
    lines = [
        Line(_record_in_words(data, record) + " (every scenario)" * (record.scenario == ALL), record.sheet, [], record)
        for record in data.inputs.records
        if record.applies_to(scenario)
    ]
    for symbol in KINDS:
        table, rows = data[symbol.name], defaultdict(list)
        for key in table.entries:
            labels = dict(zip(symbol.indices, key, strict=True))
            if labels["sim"] in (scenario, ALL):
                rows[labels["sim"], _items(symbol, key)].append(key)
        for (owner, items), keys in rows.items():
            counts = {}
            if adds_an_amount(_targets(symbol, items), _form(symbol, items)) and {ALL, "act"} & set(
                _labels(symbol, items)
            ):
                reached = reach(scenario)
                counts = {key: reached.get(table.entries[key].cell) for key in keys}
            is_spread = any(count != 1 for count in counts.values())
            text = f"{_subject(data.inputs, symbol, items, is_spread)}: {_sizes(data, symbol, items, keys, counts)}"
            lines.append(Line(text + (" (every scenario)" if owner == ALL else ""), symbol, keys))
    return lines


def _record_in_words(data: Dataset, record: Record) -> str:
    if record.sheet.name == POLICIES.name:
        return record_in_words(data, record)
    name, formula = record["name"].text, record["formula"].text.removeprefix("=").strip()
    return (
        f"Feedback on {name}, as an index on base: {formula}" if is_exogenous(name) else f"Indicator {name}: {formula}"
    )


def size_hint(symbol: Symbol, data: Dataset | None = None) -> str:
    if symbol.unit == units.CARBON_PRICE and data and (per_ton := dollars(data).per_ton):
        return f"Unit: {symbol.unit.label}. US$25 a ton is {25 / per_ton:.6g}."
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
    if unit.codes and value not in family.codes[unit.codes] and (unit != units.SWITCH or value):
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


def _labels(symbol: Symbol, items: Key) -> Key:
    """A row of `shocks` also holds a name and a form, and `all` in the indices that its value lacks."""
    return items[1 : 1 + len(EXOGENOUS[items[0]].signature.split())] if symbol.name == "shocks" else items


def _targets(symbol: Symbol, items: Key) -> str:
    return EXOGENOUS[items[0]].targets if symbol.name == "shocks" else symbol.shock.targets if symbol.shock else ""


def _item(inputs: Inputs, label: str) -> str:
    return plain_title(inputs.title(label)) or _SECTORS.get(label, label)


def _subject(inputs: Inputs, symbol: Symbol, items: Key, keeps_all: bool) -> str:
    def of(title: str, labels: Key) -> str:
        named = [_item(inputs, label) for label in labels if label != ALL or keeps_all]
        return f"{title} ({', '.join(named) or 'all'})" if labels else title

    if symbol.name == "shocks":
        value = EXOGENOUS[items[0]]
        return of(value.title[0].upper() + value.title[1:], _labels(symbol, items))
    if symbol.name == "swaps":
        target, instrument = (tuple(label for label in part if label != ALL) for part in (items[1:4], items[6:]))
        return f"Target for {of(items[0], target)}, met by the {of(EXOGENOUS[items[5]].title, instrument)}"
    title = next((symbol.title.removesuffix(end) for end in _FORM_ENDINGS if symbol.title.endswith(end)), symbol.title)
    return of(title, items)


def _sizes(data: Dataset, symbol: Symbol, items: Key, keys: list[Key], counts: Mapping[Key, int | None]) -> str:
    """`counts` are of the items that each get an amount, or None where that is not known."""
    form, years = _form(symbol, items), defaultdict(list)
    for key in keys:
        year = key[symbol.indices.index("t")] if "t" in symbol.indices else ALL
        years[data[symbol.name].get(*key), counts.get(key, 1)].append(year)
    is_carbon_tax = _targets(symbol, items) == "TCO2" and form != "index" and dollars(data).per_ton
    lead = "set to " if form == "level" and not symbol.unit.codes and symbol.unit != units.YEAR else ""

    def size(value: float) -> str:
        if symbol.unit.codes:
            return data.family.codes[symbol.unit.codes][int(value)].words if value else "off"
        if symbol.unit == units.YEAR:
            return f"{value:g}"
        number = f"{100 * value:+.4g}%" if symbol.unit.hint else f"{value:+,.6g}"
        if is_carbon_tax:
            number = "+" * (value > 0) + per_ton_in_words(value, dollars(data))
        if form == "index":
            return "removed" if value == 0 else "as in base" if value == 1 else f"{100 * (value - 1):+.4g}%"
        if form == "gdp share":
            return f"{100 * value:.4g}% of GDP" if symbol.name == "swaps" else f"{100 * value:+.4g}% of base GDP"
        return number.replace("%", " points") if form in ("add", "extra") else number.removeprefix("+")

    def spread(count: int | None, *values: float) -> str:
        if count is None:
            return " to each item"
        totals = " to ".join(size(value * count) for value in values)
        return f" to each of {count} items ({totals} in all)" if count > 1 else ""

    def when(labels: list[str]) -> str:
        return "" if ALL in labels or (symbol.unit.codes and len(keys) == 1) else f" in {year_spans(labels)}"

    if len(years) > _MOST_SIZES and len({count for _, count in years}) == 1:
        (low, count), (high, _) = min(years, key=lambda pair: pair[0]), max(years, key=lambda pair: pair[0])
        span = when([year for some in years.values() for year in some])
        return f"{lead}between {size(low)} and {size(high)}{spread(count, low, high)}{span}"
    return "; ".join(lead + size(value) + spread(count, value) + when(some) for (value, count), some in years.items())
