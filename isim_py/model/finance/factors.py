"""Segmented markets for labour and capital, with full employment: [4], [15] to [18], [70] to [73], [109] to [115]."""

from __future__ import annotations

from isim_py.data.accounts import Role
from isim_py.engine.array import Array
from isim_py.model.builder import Builder
from isim_py.model.levers import levy, tax_rate


def factor_markets(m: Builder) -> None:
    data = m.data
    paid = m.sam(data.factors, data.activities, "f a")
    incomes = m.sam([*data.private_institutions, data.government], data.factors, "i f")
    # An owner's capital is split over the kinds that it earns from.
    own = (Array.ones("i s", data.balance_sheets.own_sheet.items()) * m.K).by("i")
    capital = incomes.where(f=data.private_capital).shares("f") * own

    measured = m.table("qfbase", "f a").without(f=data.private_capital) + capital.base.by("f") * paid.shares("a")
    base = (measured + paid.without(f=measured.labels("f"))).on(paid)
    QF = m.define("QF", m.variable("QFREL", base.filled(1.0)) * base)
    WF = m.variable("WF", paid.by("f") / base.by("f"))
    WFDIST = m.variable("WFDIST", paid / base / WF.base, free=False)
    earnings = m.share("earnings", WF * WFDIST * QF)  # [15]
    m.pay(earnings, to="*f", by="*a")

    taxes = m.sam(data.active(Role.TAX_ON_VALUE_ADDED), data.activities, "tax a")
    TVA = tax_rate(m, "TVA", Role.TAX_ON_VALUE_ADDED, taxes, paid.by("a") + taxes.by("a"))
    WFA = m.define("WFA", WF * WFDIST / (1 - TVA))  # [4]
    levy(m, "TVA", (WFA * QF).by("a"), payer="a")  # [48]

    QFS = m.define("QFS", capital.by("f") + _other_supplies(m, base.by("f").without(f=data.private_capital)))
    m.equation("factor market", QF.by("f"), QFS)  # [70] to [73]
    m.define("SHIF", (incomes * capital.hat.on(incomes, fill=1.0)).shares("i"))  # [17], [18]
    m.share("productivity_trend", m.growth_index("fprdgrw", "f"))


def _other_supplies(m: Builder, base: Array) -> Array:
    """[109] to [115]. Those who moved in earlier years multiply as their new group does."""
    trend = m.growth_index("qfacgrw", "f").on(base * m.gdp_trend, fill=1.0)
    natural = m.growing("qfs", base, trend)
    usual = m.growing("natural_growth", base.filled(1.0), trend)
    rates = m.table("migrate", "f to") * m.WF.rename(f="to") / m.WF

    def arrivals(moves: Array) -> Array:
        return (moves.by("to").rename(to="f") - moves.by("f")).on(base)

    # The base year's supplies are those after its own migration.
    moved = m.parameter("earlier_migration", -arrivals(rates.base * base))
    supply = m.variable("supply", base)
    m.equation("labour supply", supply, natural + moved * usual + arrivals(m.define("MIGR", rates * supply)))
    m.carry("earlier_migration", (supply - natural) / usual)
    return supply
