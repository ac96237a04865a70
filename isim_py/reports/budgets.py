"""The government budget and the balance of payments, read off the rebuilt SAM."""

from __future__ import annotations

from collections.abc import Callable

from isim_py.data.accounts import ABROAD, PRIVATE, RENTS, Role
from isim_py.data.dataset import Dataset
from isim_py.model import prices
from isim_py.reports.series import Paths, Series

_REGULATION = (prices.REGULATION_OF_COMMODITIES, prices.REGULATION_OF_ACTIVITIES)


Paid = Callable[..., Paths]
"""From receivers and payers, as roles or as accounts that have none, to the sum of their cells."""


def payments(data: Dataset, sam: Series) -> Paid:
    roles = data.accounts.roles
    cells = sam.summed(lambda key: tuple(roles.get(account, account) for account in key))

    def paid(to: str | tuple[str, ...], by: str | tuple[str, ...]) -> Paths:
        receivers, payers = ({side} if isinstance(side, str) else set(side) for side in (to, by))
        return cells.select([row in receivers and column in payers for row, column in cells.keys]).total

    return paid


def government_budget(paid: Paid) -> dict[str, Paths]:
    gov, capital = Role.GOVERNMENT, Role.GOVERNMENT_CAPITAL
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
        "Rents": tuple(RENTS),
        "TrnsfrDom": PRIVATE,
        "TrnsfrFor": Role.WORLD,
        "FacInc": Role.FACTOR,
    }
    receipts = _section("IncCur", {name: paid(gov, source) for name, source in sources.items()})
    uses = {"GovCon": Role.COMMODITY, "TrnsfrDom": PRIVATE, "TrnsfrFor": Role.WORLD}
    uses |= {"IntDom": Role.DOMESTIC_INTEREST, "IntFor": Role.FOREIGN_INTEREST}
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


def balance_of_payments(paid: Paid) -> dict[str, Paths]:
    world, capital = Role.WORLD, Role.FOREIGN_CAPITAL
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
        "Interest": paid(world, Role.FOREIGN_INTEREST),
    }
    financing = {
        "NetForFin-NoGov": paid(Role.PRIVATE_CAPITAL, capital),
        "NetForFin-Gov": paid(Role.GOVERNMENT_CAPITAL, capital),
        "FDI": paid(Role.INVESTMENT, capital),
        "ChangeForRes": -paid(capital, Role.PRIVATE_CAPITAL),
    }
    return _section("InCur", inflows) | _section("OutCur", outflows) | _section("InCap", financing)


def national_income(paid: Paid, nominal: Series) -> dict[str, Paths]:
    """`nominal` is GDP and its parts."""
    residents = (*PRIVATE, Role.GOVERNMENT)
    income = nominal["GDPMP"] + paid(Role.FACTOR, Role.WORLD) - paid(Role.WORLD, (Role.FACTOR, Role.FOREIGN_INTEREST))
    disposable = income + paid(residents, Role.WORLD) - paid(Role.WORLD, residents)
    return {"GNI": income, "GNDI": disposable, "GNSAV": disposable - nominal["PrvCon"] - nominal["GovCon"]}


def _section(prefix: str, rows: dict[str, Paths]) -> dict[str, Paths]:
    first, *rest = rows.values()
    return {f"{prefix}-{name}": row for name, row in (rows | {"Total": sum(rest, first)}).items()}
