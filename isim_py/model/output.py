"""What activities make: PRD-5 and PRD-7, for any make matrix."""

from __future__ import annotations

from isim_py.data.by_products import YIELD_ELASTICITY, captive_by_products
from isim_py.engine.array import Array
from isim_py.model.builder import Builder
from isim_py.model.ces import CES

_MAKERS_ELASTICITY = 2.0


def output(m: Builder) -> None:
    """Different makers' products are imperfect substitutes."""
    data = m.data
    sales = m.sam(data.activities, data.commodities, "a c")
    at_home = m.share("base_home_consumption", m.sam(data.activities, data.households, "a d")).by("a")
    revenue = sales.by("a") + at_home
    physical = m.table("qabase", "a t").nonzero()
    first_year = physical.at(t=data.years[0])
    QA = m.variable("QA", (first_year + revenue.without(a=first_year.labels("a"))).on(revenue))
    targets = (physical / first_year).where(a=physical.where(t=data.years[1:]).labels("a"))
    m.follow("QA", targets + (QA.filled(1.0) * m.gdp_trend).without(a=targets.labels("a")))

    # What households take for themselves never reaches the market. See `demand.households`.
    marketed = m.variable("marketed", QA.base * (1 - at_home / revenue))
    sold = (marketed + QA.without(a=marketed.labels("a"))).on(QA)

    baskets, tau = _baskets(m, sales)
    yields = m.variable("yields", baskets.by("a", "basket").filled(1.0))
    QXAC = m.define("QXAC", sales * sold.hat * (baskets.filled(1.0) * yields).by("a", "c").on(sales, fill=1.0))
    # CES from quantities to marginal products is CES from prices to demands, with the elasticity inverted.
    makers = CES(sales, QXAC.hat, 1 / m.table("makeelas", "c").on(m.QX, fill=_MAKERS_ELASTICITY), over="a")
    m.equation("output", m.QX.hat, makers.price)  # PRD-5
    PXAC = m.define("PXAC", makers.demands(m.PX.hat))
    prices = (baskets.shares("c") * PXAC).by("a", "basket")
    m.equation("yields", yields, CES(baskets.by("a", "basket"), prices, -tau, over="basket").demands(tau.filled(1.0)))
    m.define("PA", (PXAC * QXAC).by("a") / sold)  # PRD-7
    m.pay(PXAC * QXAC, to="*a", by="*c")


def _baskets(m: Builder, sales: Array) -> tuple[Array, Array]:
    """Yields are fixed within a basket, and a CET shifts them between an activity's baskets.

    Most activities have one basket, and are left out. Every product of an activity that has an entry in yieldelas is
    a basket of its own, and under the safeguard so is a captive by-product. Returns the sales by basket, and the
    elasticities.
    """
    given = m.table("yieldelas", "a")
    captive = captive_by_products(m.data) if m.data.uses("flexible_yields") else set()
    chosen = given.nonzero().labels("a")
    keys = [(a, c if a in chosen or (a, c) in captive else "main products", c) for a, c in sales.index.keys]
    baskets = Array.ones("a basket c", keys) * sales
    counts = baskets.by("a", "basket").filled(1.0).by("a")
    flexible = (counts - 1).nonzero()
    return baskets.where(a=flexible.labels("a")), given.on(flexible, fill=YIELD_ELASTICITY)
