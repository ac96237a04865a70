"""Debts whose interest is paid out of the budget and out of incomes: MAMS 31, 41, 49, 60 and 61.

Bonds are indexed to consumer prices, and foreign debts are in foreign currency. Sectors run along j.
"""

from __future__ import annotations

from isim_py.data.accounts import Role
from isim_py.data.debts import foreign_rates, owed
from isim_py.data.paths import carried_forward
from isim_py.engine.array import Array, as_array, stacked
from isim_py.model.builder import Builder, members


def interest_payments(m: Builder) -> None:
    """Declares YIINT, and what government and the whole economy pay."""
    data, private = m.data, m.data.private_institutions
    if not data.pays_interest:
        m.share("YIINT", Array.of("i", {}))
        m.share("government_interest", m.share("foreign_interest", as_array(0.0)))
        return
    at_home, abroad = (data.accounts.first(role) for role in (Role.DOMESTIC_INTEREST, Role.FOREIGN_INTEREST))
    everyone = Array.ones("i", members(data.households))

    earned = m.sam(private, [at_home], "i by").by("i")
    bonds = m.parameter("bonds", (earned if len(earned) else everyone).shares() * owed(data, "ngovz", "govz"))
    rate = _rate(m, "gintrat", earned.sum(), bonds.base.sum(), m.table("gintrat0", "t"))
    on_bonds = rate * bonds * m.CPI.hat
    m.pay(on_bonds, to="*i", by=at_home)
    m.pay(on_bonds, to=at_home, by=data.government)

    paid = m.sam([abroad], private, "to i").by("i")
    debt = m.parameter("FDEBT", Array.of("j", {(j,): owed(data, "rowz", j) for j in ("govz", "ngovz")}))
    by_sector = stacked("j", {"govz": as_array(data.sam[abroad, data.government]), "ngovz": paid.sum()})
    on_debt = _rate(m, "fintrat", by_sector, debt.base, Array.of("j t", foreign_rates(data))) * debt * m.EXR
    by_private = (paid if len(paid) else everyone).shares() * on_debt.at(j="ngovz")
    m.pay(by_private, to=abroad, by="*i")
    m.pay(on_debt.at(j="govz"), to=abroad, by=data.government)
    m.pay(m.share("foreign_interest", on_debt.sum()), to=data.world, by=abroad)

    m.define("YIINT", on_bonds - by_private)  # MAMS 31
    m.share("government_interest", on_bonds.sum() + on_debt.at(j="govz"))


def debts(m: Builder) -> None:
    """Monetary financing and grants add no debt."""
    bonds, issued = m.bonds, m.RNDFG * m.CPI.base
    m.define("GDEBT", m.define("GDEBTINS", bonds * m.CPI.hat).sum())
    m.define("GBOR", issued * m.CPI.hat)
    # MAMS 49: each holder's share of new bonds moves with its saving.
    saving = m.SAV.on(m.SAV.nonzero()).hat.at_least(1e-6).on(bonds, fill=1.0)
    weights = (bonds.base if bonds.values.any() else bonds.filled(1.0)) * saving
    m.carry("bonds", bonds + weights.shares() * issued)  # MAMS 61

    borrowed = m.define("FBOR", stacked("j", {"govz": m.NFFG, "ngovz": m.NFFNG}))
    due = m.table("fintratdue0", "j t")
    unpaid = m.series("has_due_rate", m.FDEBT, due.filled(1.0)) * (m.series("fintratdue", m.FDEBT, due) - m.fintrat)
    relief = m.series("fdebtrelief", m.FDEBT, m.table("fdebtrelief0", "j t"))
    m.carry("FDEBT", m.FDEBT + borrowed + unpaid * m.FDEBT - relief)  # MAMS 60


def _rate(m: Builder, name: str, paid: Array, debt: Array, given: Array) -> Array:
    """The base year's is what the SAM implies, if there is a debt. A year with no entry keeps the year before's."""
    rates: dict[tuple[str, ...], float] = {}
    first, *later = m.data.years
    typed, interest = given.to_dict(), paid.on(debt).to_dict()
    for key, amount in debt.to_dict().items():
        rate = interest[key] / amount if amount else typed.get((*key, first), 0.0)
        rates |= {(*key, first): rate} | carried_forward(typed, key, later, rate)
    return m.series(name, debt, Array.of(" ".join([*debt.dims, "t"]), rates))
