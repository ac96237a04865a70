"""What each buyer pays for each commodity, and the taxes in that price."""

from __future__ import annotations

from isim_py.data.accounts import BUYERS, CONSUMERS, Role
from isim_py.engine.array import Array
from isim_py.model.builder import Builder
from isim_py.model.levers import collect, levy, tax_rate

REGULATION_OF_COMMODITIES, REGULATION_OF_ACTIVITIES = "regul-com", "regul-act"
USE_TAX, REFUNDED_TAX, WATER_TAX = "tax-use", "phantom-taxcom", "impl-taxwat"
"""Accounts that only the rebuilt SAM has."""


def buyer_accounts(m: Builder) -> Array:
    """Ones over (account, d): a capital type buys in the name of its investment account."""
    built = m.data.capital_built_by
    return Array.ones("account d", ((account, built.get(account, account)) for account in m.data.active(*BUYERS)))


def buyer_prices(m: Builder) -> None:
    """TRD-8, with the wedges that regulated prices and held quantities need."""
    data, PQS = m.data, m.PQS
    spending = (m.sam(data.commodities, data.active(*BUYERS), "c account") * buyer_accounts(m)).by("c", "d")
    m.share("base_spending", spending)

    def paid(role: Role) -> Array:
        return m.sam(data.active(role), data.commodities, "tax c")

    TQ = tax_rate(m, "TQ", Role.SALES_TAX, paid(Role.SALES_TAX), PQS.base * m.QQ.base)

    # In the base year VAT falls on consumers alone, at one rate a commodity; the subsidy goes to the buyers in msubcom.
    vat_payers = spending.where(d=data.active(*CONSUMERS))
    vat = paid(Role.VAT) * vat_payers.shares("d")
    before_vat = spending - vat.sum("tax")
    TVAC = tax_rate(m, "TVAC", Role.VAT, vat, before_vat)
    subsidy = -paid(Role.SUBSIDY) * (before_vat * m.switched_on("c d", "msubcom")).shares("d")
    before_subsidy = before_vat + subsidy.sum("tax")
    SUBC = tax_rate(m, "SUBC", Role.SUBSIDY, subsidy, before_subsidy)
    taxed_inputs = getattr(m, "TVAC.level").base.by("c", "d").where(d=data.activities).rename(d="a")
    vat_borne = m.share("vat_borne", 1 - m.parameter("rebate", taxed_inputs.filled(1.0)).rename(a="d").on(spending))

    # Users of water pay different prices for the same cubic metre.
    volumes = m.table("watbase", "c d").shares("d") * m.QQ.base
    price_factor = (before_subsidy / (PQS.base * (1 + TQ.base) * volumes)).on(spending, fill=1.0)
    m.share("water_markup", (price_factor - 1).on(volumes))

    def wedge(name: str, domain: Array, *switches: str) -> Array:
        switched = domain * m.switched_on(" ".join(domain.dims), *switches)
        return m.variable(name, switched.filled(0.0), size=1, free=False)

    REGPQS = wedge("REGPQS", PQS.base, "cregpqs010", "cregpqs01sim")
    REGPQD = wedge("REGPQD", spending, "cregpqd010", "cregpqd01sim")
    GAMMAC = wedge("GAMMAC", spending, "qhsim", "qintsim")
    holding_tax = wedge("holding_tax", spending, "qhsim2", "qintsim2")
    use_tax = m.parameter("tuse", spending.filled(0.0) if data["tuse2sim"] else Array.of("c d", {}))
    TUSE = m.define("TUSE", use_tax + holding_tax)

    taxed_price = m.share("taxed_price", PQS * (1 + TQ + REGPQS))
    before = m.share("unsubsidised_price", price_factor * taxed_price + PQS * (REGPQD + TUSE + GAMMAC))
    PQD = m.define("PQD", before * (1 - SUBC) * (1 + TVAC * vat_borne))
    m.share("base_purchases", spending / PQD.base)


def price_indices(m: Builder) -> None:
    weights = m.base_spending.where(d=m.data.households).shares()
    consumer_prices = (weights * m.PQD).sum()
    m.equation("consumer prices", m.variable("CPI", consumer_prices.base), consumer_prices)  # INV-16

    DPI = m.variable("DPI", 1.0)
    m.equation("producer prices", DPI, (_producer_price_weights(m).shares() * m.PDS.hat).sum())
    m.equation("real exchange rate", m.variable("REXR", 1.0), m.EXR / DPI)
    m.follow("REXR", m.yearly("rexrindex0", ""))


def _producer_price_weights(m: Builder) -> Array:
    data = m.data
    if data.option("producer_prices") == "home sales":
        return m.base_home_sales
    # IEEM takes both straight from the SAM, where exports include their taxes and margins.
    output = m.sam(data.activities, data.commodities, "a c").by("c")
    return (output - m.sam(data.commodities, data.partners, "c r").by("c")).on(m.base_home_sales)


def commodity_taxes(m: Builder) -> None:
    """INS-9, INS-10 and INS-13: revenue from the wedges in buyers' prices. `bought` is what each buyer takes."""
    PQS, bought = m.PQS, m.bought
    levy(m, "TQ", PQS * m.QQ, payer="c")
    levy(m, "SUBC", m.unsubsidised_price * bought, payer="c", sign=-1)
    levy(m, "TVAC", m.unsubsidised_price * (1 - m.SUBC) * m.vat_borne * bought, payer="c")

    regulation = m.REGPQS * PQS * m.QQ + (m.REGPQD * PQS * bought).by("c") + m.REGPDS * m.PDS * m.QD
    collect(m, regulation.tagged(tax=REGULATION_OF_COMMODITIES), payer="c")
    collect(m, (m.TUSE * PQS * bought).tagged(tax=USE_TAX), payer="c")
    collect(m, (m.water_markup * m.taxed_price * bought).tagged(tax=WATER_TAX), payer="c")

    refunds = m.GAMMAC * PQS * bought
    m.pay(refunds, to=REFUNDED_TAX, by="*c")
    m.pay(refunds, to="*d", by=REFUNDED_TAX)
    m.share("refunds", refunds.by("d"))


def regulated_prices(m: Builder) -> None:
    """Real prices and quantities that a run may hold fixed, by freeing the matching wedge."""
    held = {
        "PAREAL": (m.PA / m.EXR).on(m.REGPA),
        "PDSREAL": (m.PDS / m.EXR).on(m.REGPDS),
        "PQSREAL": (m.PQS / m.CPI).on(m.REGPQS),
        "PQDREAL": (m.PQD / m.CPI).on(m.REGPQD),
        "QHELD": m.bought.on(m.GAMMAC.base + m.holding_tax.base),
    }
    for name, value in held.items():
        m.equation(f"held {name}", m.variable(name, value.base), value)
