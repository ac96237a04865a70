"""Interest on opening stocks, and each institution's income, taxes and saving: [19] to [60]."""

from __future__ import annotations

from isim_py.data.accounts import Role
from isim_py.data.balance_sheets import RATE_OF, Kind
from isim_py.data.paths import carried_forward
from isim_py.engine.array import Array, concatenated
from isim_py.model import balances
from isim_py.model.builder import Builder, members
from isim_py.model.finance.claims import of_kind
from isim_py.model.levers import lever, levy, tax_rate
from isim_py.schema.pia import RATES


def interest(m: Builder) -> None:
    """[20], [21], [27] to [32], [36] to [39] and [52]. A bank's owner pays and receives for it."""
    sheets = m.data.balance_sheets
    paths: dict[tuple[str, ...], float] = {}
    for name in RATES:
        paths |= carried_forward(m.data["intrate0"].numbers, (name,), m.data.years, 0.0)
    rates = m.series("intrate", Array.ones("rate", members(RATES)), Array.of("rate t", paths))

    terms = ((*claim, *pair, RATE_OF[sheets.kind(*claim)]) for claim, pair in sheets.interest_bearing.items())
    in_dollars = (of_kind(m, Kind.FOREIGN, Kind.PUBLIC) * m.devaluation).on(m.VPP, fill=1.0)
    at_market_rates = (Array.ones("debtor holder to by rate", terms) * rates * m.VPP * in_dollars).by("to", "by")
    # The paper's cx, which turns the three rates into what the SAM shows. For government abroad it is 1 − grant.
    correction = (Array.of("to by", sheets.interest) / at_market_rates.base.nonzero()).on(at_market_rates, fill=1.0)
    concessional = correction.where(to=[m.data.world], by=[m.data.government])
    grant = m.parameter("grant_element", 1 - concessional.sum())
    INTEREST = m.define(
        "INTEREST", at_market_rates * (correction - concessional + concessional.filled(1.0) * (1 - grant))
    )
    m.pay(INTEREST, to="*to", by="*by")
    m.define("YIINT", INTEREST.by("to").rename(to="i") - INTEREST.by("by").rename(by="i"))


def incomes_and_saving(m: Builder) -> None:
    data, own_sheet = m.data, Array.ones("i s", m.data.balance_sheets.own_sheet.items())
    private, households, gov, world = data.private_institutions, data.households, data.government, data.world
    transfers = m.TRNSFR.by("to").rename(to="i") - m.TRNSFR.by("by").rename(by="i")
    received = m.YIF.by("i") + transfers + m.YIINT  # [19], [26], [35]
    YI = m.variable("YI", received.base.where(i=private), size=data.gdp)
    m.equation("income", YI, received, scale=m.GDPMP)
    m.define("INCPC", YI.where(i=households) / m.CPI.hat / m.POP)
    m.define("YHFPC", 100 * (m.YIF.by("i").where(i=households).nonzero() / m.CPIH.rename(d="i") / m.POP).hat)

    # [49]. An enterprise's income also nets its bank's interest, so it is taxed on its capital income alone.
    profits = m.YIF.by("i").where(i=private).without(i=households)
    taxable = (YI - (own_sheet * m.DEP * m.PKI).by("i")).where(i=households) + profits
    TY = tax_rate(m, "TY", Role.INCOME_TAX, m.sam(data.active(Role.INCOME_TAX), private, "tax i"), taxable.base)
    levy(m, "TY", taxable, payer="i")
    disposable = YI - TY * taxable

    income = YI.where(i=households)
    saved = (m.sam(own_sheet.labels("s"), households, "s i") * own_sheet).by("i").on(income)
    given = m.table("mps000", "i").where(i=households)
    base_rate = given + (saved / income.base).without(i=given.labels("i"))
    MPS = m.define("MPS", lever(m, "MPS", base_rate))
    planned = m.parameter("saving_intercept", saved - base_rate * income.base) * m.PDX + MPS * income  # [24]
    EH = m.define("EH", (disposable.on(planned) - planned).rename(i="d"), never_negative=True)  # [23]
    m.equation("household budget", EH, m.household_spending, scale=YI.rename(i="d"))
    SAV = m.define("SAV", planned + disposable.without(i=households))  # [34], [41]

    balances.tax_revenue(m)
    purchases = m.spending.at(d=gov).sum()
    SAVG = m.define("SAVG", m.tax_receipts.at(to=gov).sum() + received.at(i=gov) - purchases)  # [42], [51], [57]

    SAVF = m.variable("SAVF", data.sam[data.balance_sheets.world, world], size=data.gdp)
    m.follow("SAVF", m.gdp_trend)
    trade_gap = (m.PWM * m.QMR).sum() - (m.PWE * m.QER).sum()
    m.equation("current account", m.EXR * SAVF, m.EXR * trade_gap + received.at(i=world), scale=m.GDPMP)  # [58] to [60]

    saving = own_sheet * concatenated([SAV, SAVG.tagged(i=gov), (m.EXR * SAVF).tagged(i=world)])
    m.pay(saving, to="*s", by="*i")
    m.define("SV", saving.by("s"))
