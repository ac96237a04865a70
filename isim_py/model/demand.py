"""Final demand, and the balance of each commodity: INS-8, INS-12 and INV-13."""

from __future__ import annotations

from isim_py.data.accounts import Role
from isim_py.engine.array import Array, concatenated
from isim_py.model.builder import Builder
from isim_py.model.ces import CES
from isim_py.model.levers import lever, worth
from isim_py.model.population import labour_trend
from isim_py.model.prices import buyer_accounts
from isim_py.model.public_services import maintenance


def households(m: Builder) -> None:
    """A linear expenditure system over goods g, each a commodity, a CES composite of several, or an activity's
    output that is consumed at home (MAMS 38 and 39)."""
    data, at_home = m.data, m.base_home_consumption.rename(a="c")
    spending = m.base_spending.where(d=data.households) + at_home
    prices = m.PQD.on(spending.without(c=data.activities)) + m.PA.rename(a="c").on(at_home)
    composite = dict.fromkeys(spending.labels("c"), "") | {key[0]: key[1] for key in data["mc2c1"].entries}
    goods = spending * Array.ones("c g", ((c, good or c) for c, good in composite.items()))
    efficiency = m.parameter("qheff", spending.filled(1.0))
    lower = CES(goods, prices.hat / efficiency, m.table("conelas1", "g d"), over="c")
    price, base = lower.price, goods.by("g", "d")
    budget = base.by("d")

    weighted = m.table("leselas", "g d").on(base) * base
    beta = weighted.shares("g")
    per_head = m.growing("subsistence_trend", 1.0, m.gdp_trend / labour_trend(m)) if data.mode == "balanced" else 1.0
    people = m.POP.rename(i="d")
    subsistence = (base + beta * budget / m.table("frisch", "d")) * people.hat * per_head

    # What is left after subsistence is a variable, so that each demand depends on its own price alone.
    left_share = m.variable("discretionary", -1 / m.table("frisch", "d").on(budget), size=1)
    left = left_share * budget
    needs = m.variable("subsistence_cost", subsistence.by("d") / budget, size=1)
    m.equation("cost of subsistence", needs, (price * subsistence).by("d") / budget, scale=m.CPI.hat)
    m.share("household_spending", needs * budget + left)
    if data.uses("subsistence_floor"):
        # A household that cannot afford its basket buys as much of it as it can, and so nothing in negative amounts.
        shortfall = (-left_share).at_least(0) / needs.at_least(1e-9)
        quantity = subsistence * (1 - shortfall) + beta * left.at_least(0) / price
    else:
        quantity = subsistence + beta * left / price  # INS-8
    consumed = spending / prices.base * lower.demands(quantity / base).by("c", "d") / efficiency
    m.purchases.append(m.define("QH", consumed.without(c=data.activities), never_negative=True))
    real = (prices.base * consumed).by("d")
    m.define("CONPC", real / people)
    m.define("CPIH", (spending.shares("c") * prices.hat).by("d"))
    if "QHPC" in m.arrays["variable"]:
        m.equation("consumption per head", m.QHPC, real.sum() / people.on(real).sum())  # MAMS 69

    QHA = m.define("QHA", consumed.on(at_home).rename(c="a"), never_negative=True)
    m.equation("home consumption", m.marketed + QHA.by("a"), m.QA)  # MAMS 17
    m.pay(m.PA * QHA, to="*a", by="*d")

    cost_of_living = (beta * price.log()).by("d").exp()
    dearer = cost_of_living / m.in_reference("reference_cost_of_living", cost_of_living)
    reference_left = m.in_reference("reference_discretionary", left)
    m.define("EV", left / dearer - reference_left)
    m.define("CV", left - reference_left * dearer)


def other_consumers(m: Builder) -> None:
    data, base = m.data, m.base_purchases
    upkeep = maintenance(m, base.at(d=data.government))
    basket, own_trend = base.at(d=data.government).without(c=upkeep.labels("c")), m.growth_index("qggrw0", "c")
    trend = own_trend + (basket.filled(1.0) * m.gdp_trend).without(c=own_trend.labels("c"))
    QG = lever(m, "QG", basket, "govspnd congov", trend=trend) + upkeep  # INS-12, MAMS 42 and 43
    if len(weights := m.yearly("qgc010", "c")):
        m.follow("QG.weight", weights.on(basket * weights.by("t")))
    m.purchases.append(m.define("QG", QG, never_negative=True).tagged(d=data.government))
    worth(m, "QG", m.PQD.at(d=data.government))

    basket = base.where(d=data.active(Role.NGO))
    m.purchases.append(m.define("QNGO", basket * m.variable("QNGOSCAL", basket.by("d").filled(1.0))))
    m.purchases.append(m.growing("QSSEC", base.where(d=data.active(Role.SOCIAL_SECURITY))))


def tourists(m: Builder) -> None:
    data = m.data
    base = m.base_purchases.where(d=data.active(Role.TOURIST))
    has_receipts = data.family.tourists_spend_fixed_receipts
    basket = lever(m, "QTRSTB", base, "" if has_receipts else "ngovpay *d", trend=m.gdp_trend)
    spent = worth(m, "QTRSTB", m.PQD).by("d")
    if has_receipts:
        lever(m, "TRSMREC", spent.base, "ngovpay tourismrec", trend=m.gdp_trend)
        scale = m.variable("tourist_scale", spent.filled(1.0), size=1)
        m.equation("tourists' budget", scale * spent, worth(m, "TRSMREC", m.EXR), scale=spent)
        basket, spent = basket * scale, spent * scale
    m.purchases.append(m.define("QTRST", basket, never_negative=True))
    m.pay(m.share("tourist_spending", spent), to="*d", by=data.world)


def commodity_balance(m: Builder) -> None:
    bought = m.share("bought", concatenated(m.purchases).on(m.PQD))
    m.equation("commodity balance", m.QQ, bought.by("c"))  # INV-13
    m.pay(m.share("spending", m.PQD * bought) * buyer_accounts(m), to="*c", by="*account")
