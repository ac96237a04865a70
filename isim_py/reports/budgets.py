"""The government budget and the balance of payments, read off the rebuilt SAM."""

from __future__ import annotations

from collections.abc import Callable

from isim_py.data.accounts import ABROAD, PRIVATE, Role
from isim_py.data.dataset import Dataset
from isim_py.model import prices
from isim_py.reports.series import Paths, Series

_REGULATION = (prices.REGULATION_OF_COMMODITIES, prices.REGULATION_OF_ACTIVITIES)


def _payments(data: Dataset, sam: Series) -> Callable[..., Paths]:
    """A function from receivers and payers, as roles or accounts, to the sum of their cells."""
    roles = data.accounts.roles

    def paid(to: str | tuple[str, ...], by: str | tuple[str, ...]) -> Paths:
        receivers, payers = ({side} if isinstance(side, str) else set(side) for side in (to, by))
        return sam.select(
            [roles.get(row, row) in receivers and roles.get(col, col) in payers for row, col in sam.keys]
        ).total

    return paid


def government_budget(data: Dataset, sam: Series) -> dict[str, Paths]:
    paid, gov, capital = _payments(data, sam), Role.GOVERNMENT, Role.GOVERNMENT_CAPITAL
    sources = {
        "DirTax": Role.INCOME_TAX,
        "FacTax": Role.FACTOR_TAX,
        "FacUseTax": Role.FACTOR_USE_TAX,
        "ActTax": Role.ACTIVITY_TAX,
        "ComTax": (Role.SALES_TAX, prices.USE_TAX, prices.WATER_TAX),
        "VATax": Role.VAT,
        "ImpTax": Role.TARIFF,
        "ExpTax": Role.EXPORT_TAX,
        "CO2Tax": Role.CO2_TAX,
        "Regul": _REGULATION,
        "TrnsfrDom": PRIVATE,
        "TrnsfrFor": Role.WORLD,
        "FacInc": Role.FACTOR,
    }
    receipts = _section("IncCur", {name: paid(gov, source) for name, source in sources.items()})
    uses = {"GovCon": Role.COMMODITY, "TrnsfrDom": PRIVATE, "TrnsfrFor": Role.WORLD}
    spending = _section(
        "SpndCur", {name: paid(use, gov) for name, use in uses.items()} | {"ComSub": -paid(gov, Role.SUBSIDY)}
    )
    saving, built, stocks = paid(capital, gov), paid(Role.INVESTMENT, capital), paid(Role.STOCKS, capital)
    domestic, foreign = paid(capital, Role.PRIVATE_CAPITAL), paid(capital, Role.FOREIGN_CAPITAL)
    return {
        **receipts,
        **spending,
        "GovSav": saving,
        "SpndCap-FixInv": built,
        "SpndCap-StockChange": stocks,
        "GovSurp": saving - built - stocks,
        "IncCap-NetDomFin": domestic,
        "IncCap-NetForFin": foreign,
        "Inc-Total": receipts["IncCur-Total"] + domestic + foreign,
        "Spnd-Total": spending["SpndCur-Total"] + built + stocks,
    }


def balance_of_payments(data: Dataset, sam: Series) -> dict[str, Paths]:
    paid, world, capital = _payments(data, sam), Role.WORLD, Role.FOREIGN_CAPITAL
    inflows = {
        "Exports": paid(Role.COMMODITY, ABROAD),
        "TourismReceipts": paid(Role.TOURIST, world),
        "Trnsfr-NoGov": paid(PRIVATE, world),
        "Trnsfr-Gov": paid(Role.GOVERNMENT, world),
        "FacInc": paid(Role.FACTOR, world),
        "RowSav": paid(capital, world),
    }
    outflows = {
        "Imports": paid(ABROAD, Role.COMMODITY),
        "Trnsfr-NoGov": paid(world, PRIVATE),
        "Trnsfr-Gov": paid(world, Role.GOVERNMENT),
        "FacInc": paid(world, Role.FACTOR),
    }
    financing = {
        "NetForFin-NoGov": paid(Role.PRIVATE_CAPITAL, capital),
        "NetForFin-Gov": paid(Role.GOVERNMENT_CAPITAL, capital),
        "FDI": paid(Role.INVESTMENT, capital),
        "ChangeForRes": -paid(capital, Role.PRIVATE_CAPITAL),
    }
    return _section("InCur", inflows) | _section("OutCur", outflows) | _section("InCap", financing)


def _section(prefix: str, rows: dict[str, Paths]) -> dict[str, Paths]:
    first, *rest = rows.values()
    return {f"{prefix}-{name}": row for name, row in (rows | {"Total": sum(rest, first)}).items()}
