"""Home sales, exports and imports: TRD-1 to TRD-13, with any number of trade partners r.

The dimension s is a side: home or abroad.
"""

from __future__ import annotations

from typing import NamedTuple

from isim_py.engine.array import Array, concatenated, stacked
from isim_py.model.builder import Builder
from isim_py.model.ces import CES
from isim_py.model.core.markets import Markets, partner_accounts
from isim_py.model.core.prices import Prices
from isim_py.model.levers import Tax
from isim_py.schema.accounts import MARGINS, Role


class BorderPrices(NamedTuple):
    world: Array  # PWE or PWM
    home: Array  # PER or PMR
    tax: Tax


class Frontier(NamedTuple):
    """The goods whose producers choose between the two markets."""

    base_sales: Array
    prices: Array  # over the base year's
    sigma_x: Array
    PE: Array
    partners: CES


class Sales(NamedTuple):
    QD: Array
    QE: Array
    QER: Array
    PX: Array


class Imports(NamedTuple):
    QM: Array
    QMR: Array


class Trade(NamedTuple):
    PWE: Array
    QER: Array
    PWM: Array
    QMR: Array

    @property
    def deficit(self) -> Array:
        """In foreign currency."""
        return (self.PWM * self.QMR).sum() - (self.PWE * self.QER).sum()


def margin_prices(m: Builder, prices: Prices) -> Array:
    """Each margin account d buys a fixed basket of services."""
    return (prices.base_spending.where(d=m.data.active(*MARGINS)).shares("c") * prices.PQD.hat).by("d")


def export_prices(m: Builder, markets: Markets, PMARG: Array) -> BorderPrices:
    pwe = m.growing("pwe", markets.fob / markets.QER0 + m.points.unexported_price.sum(), m.yearly("pweindex"))
    PWE = m.define("PWE", pwe * m.points.world_export_price.product(pwe))
    accounts = partner_accounts(m, Role.EXPORT_TAX, "maprtexp")
    TE = Tax(m, "TE", Role.EXPORT_TAX, markets.export_taxes, markets.fob.on(pwe), accounts)
    ice = markets.export_margins / markets.QER0
    PER = (1 - TE.rate + m.points.export_markup.sum()) * markets.EXR * PWE - (ice * PMARG).sum("d")  # TRD-1
    return BorderPrices(PWE, m.define("PER", PER), TE)


def import_prices(m: Builder, markets: Markets, PMARG: Array) -> BorderPrices:
    pwm = m.growing("pwm", markets.cif / markets.QMR0, m.yearly("pwmindex"))
    PWM = m.define("PWM", pwm * m.points.world_import_price.product(pwm))
    TM = Tax(m, "TM", Role.TARIFF, markets.tariffs, markets.cif, partner_accounts(m, Role.TARIFF, "maprtimp"))
    icm = markets.import_margins / markets.QMR0
    PMR = (1 + TM.rate + m.points.import_markup.sum()) * markets.EXR * PWM + (icm * PMARG).sum("d")  # TRD-2
    return BorderPrices(PWM, m.define("PMR", PMR), TM)


def home_prices(m: Builder, markets: Markets, PMARG: Array) -> Array:
    PDS, icd = markets.PDS, markets.home_margins / markets.QD0
    return m.define("PDD", PDS * (1 + m.points.home_sales_wedge.sum().on(PDS)) + (icd * PMARG).sum("d"))  # TRD-3


def armington(m: Builder, markets: Markets, PDD: Array, PMR: Array, QD: Array) -> Imports:
    """Buyers mix home goods and imports at least cost."""
    sigma_q = m.table("tradelas").at(column="sigma_q")
    partners = CES(markets.QMR0, PMR.hat, _between_partners(m, "sigma_mr", sigma_q), over="r")
    PM = m.define("PM", partners.price)

    sources = stacked("s", {"home": markets.QD0, "abroad": markets.QMR0.by("c")})
    prices = stacked("s", {"home": PDD, "abroad": PM})
    mix = CES(sources * prices.base, prices.hat, sigma_q, over="s")
    demands = sources * mix.demands(markets.QQ.hat)  # TRD-4 to TRD-6
    m.equation("supply price", markets.PQS.hat, mix.price)  # TRD-7
    m.equation("home market", QD, demands.at(s="home"))
    QM = m.define("QM", demands.at(s="abroad"))
    return Imports(QM, m.define("QMR", markets.QMR0 * partners.demands(QM.hat)))


def frontier(m: Builder, markets: Markets, PER: Array) -> Frontier:
    sigma_x = m.table("tradelas").at(column="sigma_x")
    set_exports, set_home_sales = m.points.set_exports.sum(), m.points.set_home_sales.sum()
    QER0 = markets.QER0.without(c=set_exports.labels("c"))
    partners = CES(QER0, PER.hat, -_between_partners(m, "sigma_er", sigma_x), over="r")
    PE = m.define("PE", markets.PX0 * partners.price + PER.on(set_exports).by("c"))

    sales = stacked("s", {"home": markets.QD0, "abroad": QER0.by("c")})
    sales = sales.without(c=[*set_home_sales.labels("c"), *set_exports.labels("c")])
    prices = stacked("s", {"home": markets.PDS.hat, "abroad": PE.hat * m.points.export_incentive.product(PE)})
    return Frontier(sales, prices.on(sales), sigma_x, PE, partners)


def cet(m: Builder, markets: Markets, frontier: Frontier) -> Sales:
    """Producers split output between home sales and exports for most revenue. A CET is a CES with σ below 0."""
    QX, tilt = markets.QX, m.points.frontier.product(frontier.base_sales)
    split = CES(frontier.base_sales, frontier.prices / tilt, -frontier.sigma_x, over="s")
    sales = frontier.base_sales * split.demands(QX.hat) / tilt  # TRD-9 to TRD-11

    # Where sales in one market are set, the other takes the rest.
    at_home, abroad = m.points.set_home_sales.sum(), m.points.set_exports.sum()
    QD = m.define("QD", sales.at(s="home") + at_home + (QX.on(abroad.by("c")) - abroad.by("c")))
    chosen = sales.at(s="abroad") + (QX.on(at_home) - at_home)
    QE = m.define("QE", chosen + abroad.by("c"), never_negative=True)
    QER = m.define("QER", markets.QER0 * frontier.partners.demands(chosen.hat) + abroad)
    return Sales(QD, QE, QER, m.define("PX", (markets.PDS * QD + frontier.PE * QE) / QX))  # TRD-12


def margins(m: Builder, markets: Markets, prices: Prices, PMARG: Array, QD: Array, trade: Trade) -> None:
    """Each unit traded needs a fixed amount of its margins."""
    flows = [(markets.home_margins, QD), (markets.import_margins, trade.QMR), (markets.export_margins, trade.QER)]
    volumes = concatenated([(base * quantity.nonzero().hat).by("d", "c") for base, quantity in flows])
    m.pay(volumes * PMARG, to="*d", by="*c")
    services = prices.base_purchases * volumes.by("d").hat
    m.points.purchases.add(services)
    m.define("QT", services.by("c"))  # TRD-13


def border_payments(m: Builder, EXR: Array, trade: Trade, TE: Tax, TM: Tax) -> None:
    fob, cif = EXR * trade.PWE * trade.QER, EXR * trade.PWM * trade.QMR
    m.pay(fob, to="*c", by="*r")
    m.pay(cif, to="*r", by="*c")
    TE.levy(fob, payer="c")
    TM.levy(cif, payer="c")
    m.pay((cif.by("r") - fob.by("r")).without(r=[m.data.world]), to=m.data.world, by="*r")


def _between_partners(m: Builder, column: str, sigma: Array) -> Array:
    given = m.table("tradelas").at(column=column)
    return given + 2 * sigma.without(c=given.labels("c"))
