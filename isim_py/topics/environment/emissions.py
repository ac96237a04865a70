"""Emissions, each in proportion to what drives it, and the CO2 tax that activities pay."""

from __future__ import annotations

from isim_py.engine.array import Array, concatenated
from isim_py.model.builder import Builder
from isim_py.model.core.prices import Prices
from isim_py.model.levers import Tax
from isim_py.schema.accounts import CONSUMERS, Role


class Emissions:
    def __init__(self, m: Builder, prices: Prices) -> None:
        """The tax on a fuel's CO2 is part of the fuel's cost, so an activity with an energy nest switches fuel."""
        base, farming = m.table("emibase"), m.table("emiafolubase").tagged(source="AFOLU")
        base = (base.without(source=["AFOLU"]) + farming if len(farming) else base).nonzero()
        self._at_base_activity = m.named("emi", base) * m.parameter("iemi", base.filled(1.0))

        co2 = self._at_base_activity.at(gas="CO2").where(d=m.data.activities).rename(d="a")
        paid = m.sam(m.data.active(Role.CO2_TAX), m.data.activities, "tax a")
        self._TCO2 = Tax(m, "TCO2", Role.CO2_TAX, paid, co2.base.by("a"))
        self._price = self._TCO2.rate * prices.CPI.hat
        per_unit = co2.rename(source="c") / prices.base_purchases.rename(d="a").where(a=m.data.activities)
        m.points.input_cost.add(per_unit * self._price.on(self._TCO2.levied))

    def emit(self, m: Builder, prices: Prices, bought: Array, QA: Array, QF: Array, QLAND: Array) -> None:
        consumption = (prices.PQD.base * bought).where(d=m.data.active(*CONSUMERS)).by("d")
        drivers = [
            bought.rename(c="source"),
            QF.rename(f="source", a="d"),
            (QA.rename(a="d") + consumption).tagged(source="oth-ener"),
            (QA.rename(a="d") + QLAND.rename(lnd="d")).tagged(source="AFOLU"),
        ]
        m.explain("EMI", "ENV", "Emissions are in proportion to what drives them.")
        EMI = m.define("EMI", self._at_base_activity * concatenated(drivers).on(self._at_base_activity).hat)

        co2 = EMI.at(gas="CO2").where(d=m.data.activities).rename(d="a")
        self._TCO2.levy(co2.by("a") * prices.CPI.hat, payer="a")
        m.points.activity_cost.add(co2.without(source=m.data.commodities).by("a") * self._price)
