"""Emissions, each in proportion to what drives it, and the CO2 tax that activities pay."""

from __future__ import annotations

from isim_py.data.accounts import CONSUMERS, Role
from isim_py.engine.array import concatenated
from isim_py.model.builder import Builder
from isim_py.model.levers import levy, tax_rate


def carbon_price(m: Builder) -> None:
    """The tax on a fuel's CO2 is part of the fuel's cost, so an activity with an energy nest switches fuel."""
    data = m.data
    base, farming = m.table("emibase", "gas source d"), m.table("emiafolubase", "gas d").tagged(source="AFOLU")
    base = (base.without(source=["AFOLU"]) + farming if len(farming) else base).nonzero()
    at_base_activity = m.share("emission_rates", base * m.parameter("iemi", base.filled(1.0)))

    co2 = at_base_activity.at(gas="CO2").where(d=data.activities).rename(d="a")
    paid = m.sam(data.active(Role.CO2_TAX), data.activities, "tax a")
    price = m.share("carbon_price", tax_rate(m, "TCO2", Role.CO2_TAX, paid, co2.base.by("a")) * m.CPI.hat)
    per_unit = co2.rename(source="c") / m.base_purchases.rename(d="a").where(a=data.activities)
    m.share("carbon_cost", per_unit * price.on(getattr(m, "TCO2.level").by("a")))


def emissions(m: Builder) -> None:
    data = m.data
    consumption = (m.PQD.base * m.bought).where(d=data.active(*CONSUMERS)).by("d")
    activity = m.QA.rename(a="d")
    drivers = [
        m.bought.rename(c="source"),
        m.QF.rename(f="source", a="d"),
        (activity + consumption).tagged(source="oth-ener"),
        (activity + m.QLAND.rename(lnd="d")).tagged(source="AFOLU"),
    ]
    EMI = m.define("EMI", m.emission_rates * concatenated(drivers).on(m.emission_rates).hat)

    co2 = EMI.at(gas="CO2").where(d=data.activities).rename(d="a")
    levy(m, "TCO2", co2.by("a") * m.CPI.hat, payer="a")
    m.share("process_carbon_cost", co2.without(source=data.commodities).by("a") * m.carbon_price)
