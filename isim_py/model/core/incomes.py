"""Incomes, income taxes, saving and transfers of households and enterprises: PRD-12 and INS-2 to INS-7."""

from __future__ import annotations

from typing import NamedTuple

from isim_py.engine.array import Array, concatenated
from isim_py.model.builder import Builder, Lever
from isim_py.model.levers import Tax, lever, worth
from isim_py.schema.accounts import Role


class Outlays(NamedTuple):
    SAV: Array
    TRII: Array
    consumption: Array  # each institution's budget, over d


def factor_incomes(m: Builder, earnings: Array, SHIF: Array, TRNSFR: Array) -> Array:
    factors = m.data.factors
    from_abroad, paid_abroad = TRNSFR.where(to=factors).by("to"), TRNSFR.where(by=factors).by("by")
    earned = earnings.by("f") + m.points.factor_income.sum().by("f") + from_abroad.rename(to="f")
    YF = m.variable("YF", earned.base)
    m.equation("factor income", YF, earned)  # PRD-12
    TF = Tax(m, "TF", Role.FACTOR_TAX, m.sam(m.data.active(Role.FACTOR_TAX), factors, "tax f"), YF.base)
    TF.levy(YF, payer="f")
    YIF = m.define("YIF", SHIF * ((1 - TF.rate) * YF - paid_abroad.rename(by="f")), never_negative=True)  # INS-2
    m.pay(YIF, to="*i", by="*f")
    return YIF


def private_income(m: Builder) -> Array:
    """YI. Its equation is `income_balance`, since institutions receive what others give out of theirs."""
    receipts, interest = m.data.sam.totals()[0], m.data.accounts.first(Role.FOREIGN_INTEREST)
    private = m.data.private_institutions
    return m.variable("YI", Array.of("i", {(i,): receipts[i] - m.data.sam[interest, i] for i in private}))


def income_balance(m: Builder, YI: Array, YIF: Array, received: Array, scale: Array | None = None) -> None:
    """`received` is all transfers, over the dimension to."""
    others = m.points.private_income.sum() + m.points.rebates.sum().rename(d="i")
    m.equation("income", YI, YIF.by("i") + received.rename(to="i") + others, scale=scale)  # INS-3


def income_tax(m: Builder, taxable: Array) -> Array:
    """The rate."""
    paid = m.sam(m.data.active(Role.INCOME_TAX), m.data.private_institutions, "tax i")
    TY = Tax(m, "TY", Role.INCOME_TAX, paid, taxable.base)
    TY.levy(taxable, payer="i")
    return TY.rate


def saving_rates(m: Builder, saved: Array, income: Array, rule: str = "") -> tuple[Lever, Array]:
    """The marginal rates, and the intercepts that make them give what is `saved` in the SAM."""
    given = m.table("mps000").where(i=income.labels("i"))
    base = given + (saved / income.base).without(i=given.labels("i"))
    return lever(m, "MPS", base, rule, index_keeps_trend=bool(rule)), saved - base * income.base


def private_outlays(m: Builder, disposable: Array, CPI: Array, POP: Array, base_consumption: Array) -> Outlays:
    data, private, account = m.data, m.data.private_institutions, m.data.accounts.first(Role.PRIVATE_CAPITAL)
    m.define("INCPC", disposable / CPI.hat / POP)
    saved = m.sam([account], private, "to i").by("i").on(disposable)
    mpsb, alpha = saving_rates(m, saved, disposable, "ngovpay savngov")
    richer = (disposable / CPI / POP.on(disposable, fill=1.0)).hat ** (m.table("savelas") - 1)
    DMPS = m.variable("DMPS", 0.0, size=1, free=False)
    MPS = m.define("MPS", mpsb.level * richer.on(mpsb.level, fill=1.0) + DMPS)  # INS-4
    alpha = m.growing("saving_intercept", alpha.on(m.table("mps000").where(i=private)))
    planned = alpha * CPI.hat + MPS * disposable  # INS-5

    # What is not saved goes out in fixed shares. Those of government and the world are levers.
    spendable, public = disposable - planned, []
    for name, group, receiver in (("TRGOVNGOV", "govrec", data.government), ("TRROWNGOV", "ngovpay", data.world)):
        share = lever(m, name, m.sam([receiver], private, "to i") / spendable.base, f"{group} {name.lower()}")
        public.append(worth(m, share, spendable))
    left = spendable - concatenated(public).by("i")
    gifts, consumption = m.sam(private, private, "to i"), base_consumption.rename(d="i").where(i=private)
    uses = gifts.by("i") + consumption
    TRII = m.define("TRII", concatenated([*public, gifts * left.on(uses) / uses]))  # INS-6
    m.pay(TRII, to="*to", by="*i")

    # An enterprise with no other outlet retains what is left.
    mpsb.value = SAV = m.define("SAV", planned + left.without(i=uses.labels("i")))
    m.pay(SAV, to=account, by="*i")
    return Outlays(SAV, TRII, (consumption * left.on(uses) / uses).rename(i="d"))  # INS-7


def consumption_budgets(m: Builder, budgets: Array, of_households: Array, spending: Array, YI: Array) -> None:
    """Each consumer spends its budget. `of_households` includes what they take from their own output."""
    households, size = m.data.households, YI.rename(i="d")
    EH = m.define("EH", budgets.where(d=households), never_negative=True)
    m.equation("household budget", EH, of_households, scale=size)
    m.equation("consumption budget", budgets.without(d=households), spending.by("d"), scale=size)
