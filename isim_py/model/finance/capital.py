"""Each institution's physical capital: [61] to [65], [77], [78] and [116]. Investment counts in the same year."""

from __future__ import annotations

from isim_py.data.accounts import Role
from isim_py.engine.array import Array
from isim_py.model.builder import Builder
from isim_py.model.investment import stock_changes, use_public_capital
from isim_py.model.levers import lever
from isim_py.schema.pia import CAPITAL


def capital(m: Builder) -> None:
    sheets = m.data.balance_sheets
    baskets = m.base_purchases * Array.ones("d s", sheets.investor_of.items())
    base, composition = baskets.by("s"), baskets / baskets.by("s")
    PKI = m.define("PKI", (composition * m.PQD).by("s"))  # [61]

    opening, revalued = (m.table(name, "row s").at(row=CAPITAL).on(base) for name in ("stocksopen", "revaluations"))
    worn = m.table("depreciation00", "s").on(base)
    last_price = m.parameter("last_capital_price", PKI.base * (opening - worn) / (opening - worn + revalued))
    last_stock = m.parameter("last_capital", opening / last_price.base)
    DEP = m.define("DEP", worn / opening * last_stock)  # [65]

    # Private investment is what each balance sheet leaves: see `portfolios`. A closure decides about government's.
    private = base.without(s=[sheets.government])
    public = lever(m, "INVGOV", base.at(s=sheets.government), trend=m.gdp_trend).tagged(s=sheets.government)
    IR = m.define("IR", public + m.variable("investment_rate", private / opening, size=1) * opening)
    m.purchases.append((composition * IR).by("c", "d"))  # [63]
    m.define("QINV", (composition * IR).by("c"))
    m.pay(composition * IR * m.PQD, to="*d", by="*s")

    IN = m.define("IN", PKI * IR + _inventories(m, opening.shares()))
    K = m.define("K", last_stock - DEP + IN / PKI, never_negative=True)  # [116]
    m.define("KN", PKI * K)  # [77]
    m.define("REVK", (PKI - last_price) * (last_stock - DEP))  # [78]
    m.share("worn_capital", last_price * DEP)
    m.carry("last_capital", K)
    m.carry("last_capital_price", PKI)
    KG = m.define("KG", K.where(s=[sheets.government]).rename(s="k"))
    use_public_capital(m, KG, KG.base)


def _inventories(m: Builder, weights: Array) -> Array:
    """Each institution's grow with the reference's GDP. What relative prices add is shared by `weights`."""
    stock_changes(m)
    account = m.data.accounts.first(Role.STOCKS)
    usual = m.growing("inventories", m.sam([account], weights.labels("s"), "to s").by("s")) * m.PDX
    bought = usual + weights * (m.stock_spending.sum() - usual.sum())
    m.pay(bought, to=account, by="*s")
    return bought
