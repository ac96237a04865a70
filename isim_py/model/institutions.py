"""Incomes, income taxes, saving and transfers of households and enterprises: PRD-12 and INS-2 to INS-7."""

from __future__ import annotations

from isim_py.data.accounts import Role
from isim_py.engine.array import Array, concatenated
from isim_py.model.builder import Builder
from isim_py.model.levers import lever, levy, tax_rate, worth


def factor_incomes(m: Builder) -> None:
    data = m.data
    earned = m.earnings.by("f") + m.residual_rents.by("f") + m.TRNSFR.where(to=data.factors).by("to").rename(to="f")
    YF = m.variable("YF", earned.base)
    m.equation("factor income", YF, earned)  # PRD-12
    TF = tax_rate(m, "TF", Role.FACTOR_TAX, m.sam(data.active(Role.FACTOR_TAX), data.factors, "tax f"), YF.base)
    levy(m, "TF", YF, payer="f")
    paid_abroad = m.TRNSFR.where(by=data.factors).by("by").rename(by="f")
    YIF = m.define("YIF", m.SHIF * ((1 - TF) * YF - paid_abroad), never_negative=True)  # INS-2
    m.pay(YIF, to="*i", by="*f")


def private_spending(m: Builder) -> None:
    data, private = m.data, m.data.private_institutions
    receipts, _ = data.sam.totals()
    interest = data.accounts.first(Role.FOREIGN_INTEREST)
    YI = m.variable("YI", Array.of("i", {(i,): receipts[i] - data.sam[interest, i] for i in private}))
    TY = tax_rate(m, "TY", Role.INCOME_TAX, m.sam(data.active(Role.INCOME_TAX), private, "tax i"), YI.base)
    levy(m, "TY", YI, payer="i")
    disposable = (1 - TY) * YI
    m.define("INCPC", disposable / m.CPI.hat / m.POP)

    account = data.accounts.first(Role.PRIVATE_CAPITAL)
    saved = m.sam([account], private, "to i").by("i").on(YI)
    given = m.table("mps000", "i").where(i=private)
    base_rate = given + (saved / disposable.base).without(i=given.labels("i"))
    rate = lever(m, "MPS", base_rate, "ngovpay savngov", index_keeps_trend=True)
    per_head = (disposable / m.CPI / m.POP.on(YI, fill=1.0)).hat
    rate = rate * (per_head ** (m.table("savelas", "i") - 1)).on(rate, fill=1.0)  # MAMS 35
    MPS = m.define("MPS", rate + m.variable("DMPS", 0.0, size=1, free=False))  # INS-4
    intercept = m.growing("saving_intercept", (saved - base_rate * disposable.base).on(given))
    planned = intercept * m.CPI.hat + MPS * disposable  # INS-5

    # INS-6 and INS-7: what is not saved goes out in fixed shares. Those of government and the world are levers.
    spendable = disposable - planned
    public = []
    for name, group, receiver in (("TRGOVNGOV", "govrec", data.government), ("TRROWNGOV", "ngovpay", data.world)):
        lever(m, name, m.sam([receiver], private, "to i") / spendable.base, f"{group} {name.lower()}")
        public.append(worth(m, name, spendable))
    left = spendable - concatenated(public).by("i")
    gifts = m.sam(private, private, "to i")
    consumption = (m.base_spending.by("d") + m.base_home_consumption.by("d")).rename(d="i").where(i=private)
    uses = gifts.by("i") + consumption
    TRII = m.define("TRII", concatenated([*public, gifts * left.on(uses) / uses]))
    m.pay(TRII, to="*to", by="*i")
    _budgets(m, (consumption * left.on(uses) / uses).rename(i="d"))

    # An enterprise with no other outlet retains what is left.
    m.levers["MPS"].value = SAV = m.define("SAV", planned + left.without(i=uses.labels("i")))
    m.pay(SAV, to=account, by="*i")


def _budgets(m: Builder, budgets: Array) -> None:
    data = m.data
    EH = m.define("EH", budgets.where(d=data.households), never_negative=True)
    m.equation("household budget", EH, m.household_spending, scale=m.YI.rename(i="d"))
    others = budgets.without(d=data.households)
    m.equation("consumption budget", others, m.spending.by("d"), scale=m.YI.rename(i="d"))


def private_incomes(m: Builder) -> None:
    """INS-3."""
    received = (m.TRNSFR.by("to") + m.TRII.by("to") + m.tax_receipts.by("to")).rename(to="i")
    m.equation("income", m.YI, m.YIF.by("i") + received + m.YIINT + m.refunds.rename(d="i"))
