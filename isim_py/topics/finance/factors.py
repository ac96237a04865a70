"""What supplies the core's factor markets, with full employment: [4], [17], [18], [70] to [73], [109] to [115]."""

from __future__ import annotations

from isim_py.engine.array import Array
from isim_py.model.builder import Builder
from isim_py.model.core.factors import Factors, base_employment, employment_and_wages, factor_markets, factor_payments
from isim_py.model.levers import Tax
from isim_py.schema.accounts import Role
from isim_py.topics.finance.claims import own_sheets


def segmented_markets(m: Builder, K: Array) -> tuple[Factors, Array]:
    """Also returns SHIF. An owner's capital is split over the kinds that it earns from."""
    data, paid = m.data, factor_payments(m)
    incomes = m.sam([*data.private_institutions, data.government], data.factors, "i f")
    capital = incomes.where(f=data.private_capital).shares("f") * (own_sheets(m) * K).by("i")
    QF0 = base_employment(m, m.table("qfbase").without(f=data.private_capital), capital.base.by("f") * paid.shares("a"))

    taxes = m.sam(data.active(Role.TAX_ON_VALUE_ADDED), data.activities, "tax a")
    TVA = Tax(m, "TVA", Role.TAX_ON_VALUE_ADDED, taxes, paid.by("a") + taxes.by("a"))
    factors = employment_and_wages(m, QF0, QF0, markup=1 / (1 - TVA.rate))  # [4]
    TVA.levy((factors.WFA * factors.QF).by("a"), payer="a")  # [48]
    m.points.value_added_tax.add(TVA.rate)

    others = _other_supplies(m, QF0.by("f").without(f=data.private_capital), factors.WF)
    factor_markets(m, factors, m.define("QFS", capital.by("f") + others))  # [70] to [73]
    return factors, m.define("SHIF", (incomes * capital.hat.on(incomes, fill=1.0)).shares("i"))  # [17], [18]


def _other_supplies(m: Builder, base: Array, WF: Array) -> Array:
    """[109] to [115]. Those who moved in earlier years multiply as their new group does."""
    trend = m.growth_index("qfacgrw").on(base * m.gdp_trend, fill=1.0)
    natural = m.growing("qfs", base, trend)
    usual = m.growing("natural_growth", base.filled(1.0), trend)
    rates = m.table("migrate") * WF.rename(f="to") / WF

    def arrivals(moves: Array) -> Array:
        return (moves.by("to").rename(to="f") - moves.by("f")).on(base)

    # The base year's supplies are those after its own migration.
    moved = m.parameter("earlier_migration", -arrivals(rates.base * base))
    supply = m.variable("supply", base)
    m.equation("labour supply", supply, natural + moved * usual + arrivals(m.define("MIGR", rates * supply)))
    m.carry("earlier_migration", (supply - natural) / usual)
    return supply
