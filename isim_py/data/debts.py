"""Debts and their interest rates, by sector."""

from __future__ import annotations

from isim_py.data.dataset import Dataset
from isim_py.data.reading.blocks import Key


def sector_of(data: Dataset, label: str) -> str:
    """govz, ngovz or rowz, for any way of naming a debtor or creditor."""
    if label in ("govz", data.government):
        return "govz"
    return "rowz" if label in ("rowz", data.world) else "ngovz"


def owed(data: Dataset, creditor: str, debtor: str) -> float:
    """At the start of the base year, between two sectors."""
    pairs = data["debt00"].numbers.items()
    return sum(debt for pair, debt in pairs if [sector_of(data, i) for i in pair] == [creditor, debtor])


def government_debt(data: Dataset) -> tuple[float, float]:
    """At home and abroad, at the start of the base year."""
    if not data.has_banks:
        return owed(data, "ngovz", "govz"), owed(data, "rowz", "govz")
    sheets = data.balance_sheets
    debts = {holder: sheets.opening(debtor, holder) for debtor, holder in sheets.claims if debtor == sheets.government}
    abroad = debts.pop(sheets.world, 0.0)
    return sum(debts.values()), abroad


def interest_is_paid(data: Dataset, scenario: str) -> bool:
    """Whether the scenario's debts cost the budget and incomes anything. Every note and warning on that asks here."""
    return data.pays_interest or data.has_banks


def foreign_rates(data: Dataset) -> dict[Key, float]:
    """By debtor sector and year."""
    return {(sector_of(data, debtor), year): rate for (debtor, year), rate in data["fintrat0"].numbers.items()}
