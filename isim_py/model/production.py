"""Activities: their inputs, on a tree of CES nests, and their profit. PRD-1 to PRD-4 and PRD-6."""

from __future__ import annotations

from math import prod

import numpy as np

from isim_py.data.accounts import Role
from isim_py.data.nests import TOP
from isim_py.engine.array import Array, concatenated, stacked
from isim_py.model.builder import Builder
from isim_py.model.ces import CES
from isim_py.model.levers import collect, lever, levy, tax_rate
from isim_py.model.prices import REGULATION_OF_ACTIVITIES

_NAMED_NESTS = ("QKEN", "QEN", "QLL", "QLANDWAT", "QWATA")


def inputs(m: Builder) -> None:
    data, QA, QF, WFA = m.data, m.QA, m.QF, m.WFA
    base = m.base_purchases.where(d=data.activities).rename(d="a")
    cost = m.share("input_cost", m.PQD.rename(d="a").on(base) + m.carbon_cost)
    nested = list(data.tree.parent)
    factors, fuels = QF.base.where(f=nested), base.where(c=nested)

    def leaves(of_factors: Array, of_fuels: Array) -> Array:
        return concatenated([of_factors.on(factors).rename(f="n"), of_fuels.on(fuels).rename(c="n")])

    efficiency = _factor_productivity(m, factors)
    values = leaves(WFA.base * factors, cost.base * fuels)
    tree = _Tree(m, values, leaves(WFA.hat / efficiency, cost.hat))

    iva = m.parameter("iva", values.by("a") / QA.base)
    ica = m.growing("ica", base.without(c=nested) / QA.base, m.yearly("icabase", "c a"))
    coefficients = ica * m.parameter("inta", QA.filled(1.0))
    TFP, outright = _productivity(m, iva.base * QA.base)
    mix = _top_nest(m, iva * tree.price / TFP, coefficients * cost)

    QVA = m.define("QVA", iva * QA * mix.at(s="value added").on(QA, fill=1.0))
    bundle = (QVA - outright) / TFP  # PRD-1
    m.define("PVA", tree.price * bundle / QVA)
    demands = tree.demands(bundle.hat)

    fixed = QF.base.without(f=nested)
    wanted = factors * demands.rename(n="f") / efficiency + fixed * QA.hat
    m.equation("factor demand", QF, wanted)  # PRD-2

    materials = coefficients * (QA * mix.at(s="inputs").on(QA, fill=1.0))  # PRD-4
    QINT = m.define("QINT", concatenated([materials, fuels * demands.rename(n="c")]))
    m.purchases.append(QINT.rename(a="d"))
    QINTA = m.define("QINTA", materials.by("a"))
    m.share("other_costs", (materials * cost).by("a") + (WFA * QF).on(fixed).by("a"))
    m.define("PINTA", (materials.base.shares("c") * cost).by("a").on(QINTA))

    value_added = QVA - (cost.base * QINT).on(fuels).by("a") + (WFA.base * QF).on(fixed).by("a")
    m.define("RVA", value_added - m.TVA.base * value_added)


def _top_nest(m: Builder, value_added_cost: Array, input_costs: Array) -> Array:
    """From the cost of each per unit of output, to its use over the usual coefficient. Empty without topelas."""
    sigma = m.table("topelas", "a")
    costs = stacked(
        "s",
        {
            "value added": value_added_cost.on(value_added_cost.base * sigma),
            "inputs": (input_costs * sigma.filled(1.0)).by("a"),
        },
    )
    return CES(costs, costs.hat, sigma, over="s").demands(sigma.filled(1.0))


def zero_profit(m: Builder) -> None:
    """PRD-6."""
    data, revenue = m.data, m.PA * m.QA
    paid = m.sam(data.active(Role.ACTIVITY_TAX), data.activities, "tax a")
    TA = tax_rate(m, "TA", Role.ACTIVITY_TAX, paid, revenue.base)
    regulated = revenue.base * m.switched_on("a", "aregpa010", "aregpa01sim")
    REGPA = m.variable("REGPA", regulated.filled(0.0), size=1, free=False)
    levy(m, "TA", revenue, payer="a")
    collect(m, (REGPA * revenue).tagged(tax=REGULATION_OF_ACTIVITIES), payer="a")

    # In MAMS's regulated activities the real price is set, and capital takes what is left, more or less than its rent.
    real_price = m.growing("pareg", m.PA.base.where(a=data.inputs.members("areg")), m.yearly("pareg0", "a"))
    m.equation("regulated price", real_price * m.CPI.hat, m.PA)
    left = m.variable("regulated_margin", real_price.filled(0.0), size=1)
    capital = (m.earnings.base.where(f=data.private_capital) * left.filled(1.0)).shares("f")
    m.pay(m.share("residual_rents", capital * left * revenue), to="*f", by="*a")

    income = revenue * (1 - TA - REGPA - left) + m.refunds.rename(d="a").on(revenue)
    m.equation("zero profit", income, m.PVA * m.QVA + m.other_costs + m.process_carbon_cost)


class _Tree:
    """Prices are joined from the leaves up, and quantities split from the top down. Nodes run along the dimension n."""

    def __init__(self, m: Builder, values: Array, prices: Array) -> None:
        self._m, tree = m, m.data.tree
        depths = {node: len(tree.ancestors(node)) for node in tree.parent}
        self._levels: list[tuple[CES, Array]] = []
        for depth in range(max(depths[node] for node in values.labels("n")), 0, -1):
            nodes = [node for node in values.labels("n") if depths[node] == depth]
            links = values * Array.ones("n nest", ((node, tree.parent[node]) for node in nodes))
            nests = links.by("nest", "a")
            sigma = Array(nests.index, [tree.elasticity(nest, a) for nest, a in nests.index.keys])
            level = CES(links, prices, sigma, over="n")
            self._levels.append((level, nests))
            values = values.without(n=nodes) + nests.rename(nest="n")
            prices = prices.without(n=nodes) + level.price.rename(nest="n")
        self.price = prices.at(n=TOP)

    def demands(self, bundle: Array) -> Array:
        """Of every node, in efficiency units, as ratios to the base year."""
        demands, quantities, prices = bundle.tagged(n=TOP), [], []
        for level, nests in reversed(self._levels):
            quantities.append(nests * demands.rename(n="nest"))
            prices.append(level.price)
            demands = demands + level.demands(demands.rename(n="nest")).by("n", "a")
        self._report(concatenated(quantities), concatenated(prices))
        return demands

    def _report(self, quantities: Array, prices: Array) -> None:
        for nest in _NAMED_NESTS:
            self._m.define(nest, quantities.at(nest=nest))
            self._m.define(f"P{nest[1:]}", prices.at(nest=nest))
        self._m.define("QFNEST", quantities.without(nest=[TOP, *_NAMED_NESTS]))
        self._m.define("WFNEST", prices.without(nest=[TOP, *_NAMED_NESTS]))


def _adjusting_activities(m: Builder) -> Array:
    weights = m.table("tfp010", "a")
    return weights.on(m.QA) if len(weights) else m.QA.filled(1.0)


def _factor_productivity(m: Builder, factors: Array) -> Array:
    exogenous = m.growing("fprd", factors.filled(1.0), m.productivity_trend)
    labour = factors.where(f=m.data.inputs.members("flab")).filled(1.0)
    targeted = labour * lever(m, "LABPROD", m.QA.filled(1.0), adjusting=_adjusting_activities(m))
    infrastructure = (m.table("fprdelas2", "f k") * m.public_capital_index.log()).by("f").exp()
    return m.define("FPRDA", exogenous * targeted.on(factors, fill=1.0) * infrastructure.on(factors, fill=1.0))


def _productivity(m: Builder, QVA: Array) -> tuple[Array, Array]:
    """PRD-3 and MAMS 64. Value added = TFP × the bundle of inputs + what public capital adds outright."""
    data, activities = m.data, QVA.filled(1.0)
    trend = m.yearly("tfpexog0", "a").on(activities * m.gdp_trend, fill=1.0)
    if data.mode == "tfp":
        trend = trend * m.by_year(data.growth_index({year: data["tfpgrw"].get(year) for year in data.years}))
    exogenous = lever(m, "TFPEXOG", activities, trend=trend, adjusting=_adjusting_activities(m))
    targeted = m.variable("output_target_tfp", activities * m.switched_on("a", "aqaexog01"), free=False)
    openness = _recent_openness(m) ** m.table("tfpelas", "a column").by("a")
    infrastructure = (m.table("tfpelasqg", "a k") * m.public_capital_index.log()).by("a").exp()

    weight = QVA.base if data.family.public_capital_shared_by == "value added" else _capital_rent(m)
    gains = m.parameter("mtfp", m.table("mtfp", "a k").on(weight * m.KG.base))
    marginal_product = m.parameter("mpcapgov", m.table("mpcapgov", "k").on(m.KG))
    # The tiny term keeps a capital type that benefits nobody from dividing by zero.
    product = marginal_product * gains * weight / ((gains * weight).by("k") + 1e-300)
    public, outright = Array.of("a", {}), (product * (m.KG - m.reference_KG)).by("a")
    if data.option("public_capital") == "elasticity":
        # A scenario's own marginal product acts only on the capital that it has beyond the reference's.
        eta, beyond = product * m.KG.base / QVA.base, (m.KG / m.reference_KG).log()
        public = (eta.base * (m.public_capital_index.log() - beyond) + eta * beyond).by("a").exp()
        outright = Array.of("a", {})

    effects = (effect.on(QVA, fill=1.0) for effect in (targeted, openness, public, infrastructure))
    TFP = prod(effects, start=exogenous)
    return m.define("TFP", TFP * _free_public_capital(m, TFP).on(TFP, fill=1.0)), outright


def _free_public_capital(m: Builder, technology: Array) -> Array:
    """GEM-PIA [2]: output is a CES of private factors and public capital. Solved for output over private factors."""
    share, sigma = (m.table("pubcapelas", "a column").at(column=column) for column in ("share", "sigma"))
    if not len(share):
        return share
    rho = Array(sigma.index, np.where(sigma.values == 1, 1e-20, 1 / sigma.values - 1))
    crowding = (rho * (m.QA.hat / technology / m.KG.sum().hat).log()).expm1()
    return ((-share / (1 - share) * crowding).log1p() / rho).exp()


def _recent_openness(m: Builder) -> Array:
    now, weights = m.TRDGDP.hat, m.table("tfptrdwt", "lag")
    if not len(weights):
        return now
    past = m.lagged("past_openness", now, max(map(int, weights.labels("lag"))))
    return (weights.shares() * (past + now.tagged(lag="0"))).sum()


def _capital_rent(m: Builder) -> Array:
    return m.earnings.base.where(f=m.data.private_capital).by("a")
