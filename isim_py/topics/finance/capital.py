"""Each institution's physical capital: [61] to [65], [77], [78] and [116]. Investment counts in the same year."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from isim_py.engine.array import Array
from isim_py.model.builder import Builder
from isim_py.model.core.investment import stock_changes
from isim_py.model.core.prices import Prices
from isim_py.model.levers import lever
from isim_py.schema.accounts import Role
from isim_py.topics.finance.symbols import CAPITAL


class Capital(NamedTuple):
    K: Array
    KN: Array
    KG: Array
    REVK: Array
    replacement: Array  # depreciation at this year's prices
    worn: Array  # and at last year's


def capital(m: Builder, prices: Prices, PDX: Array) -> Capital:
    sheets = m.data.balance_sheets
    baskets = prices.base_purchases * Array.ones("d s", sheets.investor_of.items())
    base, composition = baskets.by("s"), baskets / baskets.by("s")
    PKI = m.define("PKI", (composition * prices.PQD).by("s"))  # [61]

    opening, revalued = (m.table(name).at(row=CAPITAL).on(base) for name in ("stocksopen", "revaluations"))
    worn = m.table("depreciation00").on(base)
    last_price = m.parameter("last_capital_price", PKI.base * (opening - worn) / (opening - worn + revalued))
    last_stock = m.parameter("last_capital", opening / last_price.base)
    DEP = m.define("DEP", worn / opening * last_stock)  # [65]

    # Private investment is what each balance sheet leaves: see `portfolios`. A closure decides about government's.
    private = base.without(s=[sheets.government])
    public = lever(m, "INVGOV", base.at(s=sheets.government), trend=m.gdp_trend).level.tagged(s=sheets.government)
    IR = m.define("IR", public + m.variable("investment_rate", private / opening, size=1) * opening)
    m.points.purchases.add((composition * IR).by("c", "d"))  # [63]
    m.define("QINV", (composition * IR).by("c"))
    m.pay(composition * IR * prices.PQD, to="*d", by="*s")

    IN = m.define("IN", PKI * IR + _inventories(m, prices, PDX, opening.shares()))
    K = m.define("K", last_stock - DEP + IN / PKI, never_negative=True)  # [116]
    KN = m.define("KN", PKI * K)  # [77]
    REVK = m.define("REVK", (PKI - last_price) * (last_stock - DEP))  # [78]
    m.carry("last_capital", K)
    m.carry("last_capital_price", PKI)
    KG = m.define("KG", K.where(s=[sheets.government]).rename(s="k"))
    return Capital(K, KN, KG, REVK, DEP * PKI, DEP * last_price)


def with_free_public_capital(m: Builder, TFP: Array, QA: Array, KG: Array) -> Array:
    """[2]: output is a CES of private factors and public capital. Solved for output over private factors."""
    share, sigma = (m.table("pubcapelas").at(column=column) for column in ("share", "sigma"))
    if not len(share):
        return TFP
    rho = Array(sigma.index, np.where(sigma.values == 1, 1e-20, 1 / sigma.values - 1))
    crowding = (rho * (QA.hat / TFP / KG.sum().hat).log()).expm1()
    return TFP * ((-share / (1 - share) * crowding).log1p() / rho).exp().on(TFP, fill=1.0)


def _inventories(m: Builder, prices: Prices, PDX: Array, weights: Array) -> Array:
    """Each institution's grow with the reference's GDP. What relative prices add is shared by `weights`."""
    account = m.data.accounts.first(Role.STOCKS)
    usual = m.growing("inventories", m.sam([account], weights.labels("s"), "to s").by("s")) * PDX
    bought = usual + weights * (stock_changes(m, prices).sum() - usual.sum())
    m.pay(bought, to=account, by="*s")
    return bought
