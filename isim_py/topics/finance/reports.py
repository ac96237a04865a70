"""Balance sheets, the flow of funds, and money and credit."""

from __future__ import annotations

from isim_py.data.dataset import Dataset
from isim_py.reports.series import Paths, Series, joined
from isim_py.topics.environment.reports import Found
from isim_py.topics.finance.data import Kind
from isim_py.topics.finance.symbols import CAPITAL, WEALTH


def balance_sheets(_: Dataset, found: Found) -> Series:
    """A row owes a column."""
    claims, capital = found["V"], _row(CAPITAL, found["KN"])
    assets = _row("Assets-Total", joined([claims, capital]).by(1))
    return joined([claims, capital, assets, _row("Liabilities", found["LBT"]), _row(WEALTH, found["WTH"])])


def flow_of_funds(_: Dataset, found: Found) -> Series:
    flows = found["VFLOW"]
    sources = joined([_row("Funds-Saving", found["SV"]), _row("Funds-Borrowing", flows.by(0))])
    uses = joined([_row("Uses-Investment", found["IN"]), flows])
    return joined([sources, _row("Funds-Total", sources.by(1)), uses, _row("Uses-Total", uses.by(1))])


def money_and_credit(data: Dataset, found: Found) -> Series:
    sheets, stocks = data.balance_sheets, found["V"]
    banking = [sheets.banks, sheets.central_bank]
    private = [s for s in sheets.owner if s not in (*banking, sheets.government, sheets.world)]

    def owed(debtors: list[str], holders: list[str]) -> Paths:
        return stocks.among(debtors).among(holders, 1).total

    cash = stocks.select([sheets.kind(*key) == Kind.CASH for key in stocks.keys]).total
    money = owed(banking, private)
    return Series.of(
        {
            "Cash": cash,
            "Deposits": money - cash,
            "Money-Total": money,
            "CreditPrv": owed(private, banking),
            "CreditGov": owed([sheets.government], banking),
            "Rediscount": owed([sheets.banks], [sheets.central_bank]),
            "Reserves": owed([sheets.world], [sheets.central_bank]),
        }
    )


def opening_debts(data: Dataset, found: Found) -> dict[str, Paths]:
    """As in the other families: before the year's borrowing, at its exchange rate. Direct investment is no debt."""
    sheets, stocks = (
        data.balance_sheets,
        Series(found["V"].keys, found["V"].values - found["VFLOW"].on(found["V"].keys)),
    )
    public, abroad = stocks.among([sheets.government]), stocks.among([sheets.world], 1)
    return {
        "ForDebtGov": abroad.among([sheets.government]).total,
        "ForDebtCB": abroad.among([sheets.central_bank]).total,
        "ForDebtPrv": abroad.among([sheets.banks]).total,
        "DomDebtGov": public.total - public.among([sheets.world], 1).total,
    }


def bank_loans(data: Dataset, found: Found) -> Series:
    sheets = data.balance_sheets
    return found["V"].select([e == sheets.banks and sheets.kind(d, e) == Kind.BANK for d, e in found["V"].keys]).by(0)


def _row(name: str, series: Series) -> Series:
    return Series([(name, *key) for key in series.keys], series.values)
