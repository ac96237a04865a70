"""Factor supply, ownership, migration and markets: PRD-8 to PRD-11, INS-1 and INV-7 to INV-12.

The closures pick columns: see `Closure._factor_market`. Employment is QF = QFREL × what is installed in the activity,
so a factor is specific when QFREL is fixed.
"""

from __future__ import annotations

from isim_py.data.accounts import Role
from isim_py.data.choices import Choices
from isim_py.engine.array import Array, total
from isim_py.model.builder import Builder, members
from isim_py.model.investment import base_capital_stocks
from isim_py.model.land import planted_forest_trend
from isim_py.model.levers import levy, tax_rate
from isim_py.model.population import labour_trend
from isim_py.model.schooling import labour_force


def accumulated_capital(m: Builder) -> list[str]:
    """In a static run, capital is a factor like any other."""
    return m.data.private_capital if m.data.is_dynamic else []


def employment_and_wages(m: Builder) -> None:
    data = m.data
    paid = m.sam(data.factors, data.activities, "f a")
    use_taxes = m.sam(data.active(Role.FACTOR_USE_TAX), data.activities, "tax a") * m.switched_on("tax f", "mtfactf")
    TFA = tax_rate(m, "TFA", Role.FACTOR_USE_TAX, use_taxes, paid, m.switched_on("tax f", "mtfactf"))

    base = _base_employment(m, paid, paid * (1 + TFA.base))
    unemployed = m.table("unemp", "f column").at(column="uerat00").without(f=accumulated_capital(m)).nonzero()
    unemployed = m.variable("unemployed_share", unemployed.where(f=data.factors), free=False)
    m.share("employed_share", 1 - unemployed.on(base.by("f")))
    base_supply = base.by("f") / m.employed_share.base

    opening = _opening_supply(m, base_supply.without(f=accumulated_capital(m)))
    capital = base.where(f=accumulated_capital(m))
    capital = m.parameter("opening_capital", capital) + m.parameter("dqk", capital.filled(0.0))
    m.share("opening_supply", opening + capital.by("f"))
    QF = m.define("QF", m.variable("QFREL", base.filled(1.0)) * (base * opening.hat + capital))

    WF = m.variable("WF", paid.by("f") / base.by("f"))
    WFDIST = m.variable("WFDIST", paid / base / WF.base, free=False)
    m.follow("WF", m.share("productivity_trend", _productivity_trend(m)))
    WFA = m.define("WFA", WF * WFDIST * (1 + TFA))
    m.define("WFAVG", (WFA * QF).by("f") / QF.by("f"))  # INV-9

    earnings = m.share("earnings", WF * WFDIST * QF)
    m.pay(earnings, to="*f", by="*a")
    levy(m, "TFA", earnings, payer="a")
    m.share("TVA", Array.of("a", {}))  # GEM-PIA's tax on value added


def factor_markets(m: Builder) -> None:
    QF, unemployed, real_wage = m.QF, m.unemployed_share, m.WF.hat / m.CPI.hat
    wage_trend = m.growing("wage_trend", m.WF.base.filled(1.0), m.productivity_trend)

    elasticity = m.table("facsupelas", "f").without(f=m.data.private_capital)
    response = ((m.WFAVG.hat / m.CPI.hat / wage_trend) ** elasticity).on(m.opening_supply, fill=1.0)
    opening = _owners_shares(m) * m.opening_supply * response
    moves = _migration(m, opening)
    arrivals = moves.by("i", "to").rename(to="f") - moves.by("i", "f")
    QFINS = m.define("QFINS", opening + arrivals, never_negative=True)
    QFS = m.define("QFS", QFINS.by("f"))
    m.define("SHIF", QFINS / QFS)  # INS-1
    m.carry("supply_changes", m.supply_changes + m.dqfs + arrivals.by("f") + m.cleared_land)

    slack = m.variable("QFSSCAL", QFS.filled(1.0), free=False)
    m.equation("factor market", QF.by("f"), QFS * m.employed_share * slack)  # PRD-11
    # 1 - employment / supply. Where a closure fixes the wage, `slack` moves, and the jobs that go are unemployment.
    reported = slack.where(f=[*unemployed.labels("f"), *_labour_at_a_fixed_wage(m)])
    m.define("UERAT", unemployed + m.share("lost_jobs", 1 - reported) * m.employed_share)

    reserving = Array.ones("f", members(m.data["reswage"].labels())).filled(0.0)
    eta = (m.table("unemp", "f column").at(column="eta_wf") + reserving) * unemployed.filled(1.0)
    shift = m.variable("wage_curve_shift", eta.filled(1.0))
    reservation = shift * wage_trend * unemployed.hat**eta * _reservation_terms(m).on(shift, fill=1.0)  # PRD-9, MAMS 56
    m.define("WFRES", (m.WF.base * m.CPI.hat * reservation).where(f=m.data["reswage"].labels()))

    # MAMS 57: the wage exceeds the reservation wage only when unemployment is at its floor.
    floor = m.table("reswage", "f column").at(column="ueratmin") * unemployed.filled(1.0)
    premium = m.variable("wage_premium", floor.filled(0.0), size=1, free=False)
    m.complementarity("floor on unemployment", (unemployed / floor).log(), premium, waiver="floor_waiver")
    m.equation("wage curve", reservation * premium.exp().on(shift, fill=1.0), real_wage)


def _labour_at_a_fixed_wage(m: Builder) -> list[str]:
    """In the reference run or in any scenario."""
    runs = [Choices(m.data, scenario) for scenario in (None, *m.data.inputs.members("sim"))]
    markets = ((labour, run.factor_market(labour)) for labour in m.data.inputs.members("flab") for run in runs)
    return [labour for labour, market in markets if market and market.key == "elastic"]


def _reservation_terms(m: Builder) -> Array:
    """What living standards, the employment rate and less than full indexation do to the real reservation wage."""
    table = m.table("reswage", "f column")
    if not len(table):
        return Array.of("f", {})
    terms = {"eta_qhpc": m.QHPC.hat, "eta_erat": m.employed_share.hat}
    logs = total(table.at(column=column) * term.log() for column, term in terms.items())
    return (logs + (table.at(column="eta_cpi") - 1) * m.CPI.hat.log()).exp()


def capital_accumulation(m: Builder) -> None:
    capital = accumulated_capital(m)
    installed = m.QF.where(f=capital)
    kappa = m.table("dinam", "row f").at(row="kappa")
    kappa = kappa.on(installed.by("f"), fill=float(kappa.at(f="dummy")))
    # A regulated activity's capital grows with GDP, unless all of that kind of capital is regulated.
    regulated = installed.where(a=m.data.inputs.members("areg"))
    regulated = regulated.where(f=installed.without(a=regulated.labels("a")).labels("f"))
    planned = regulated * (m.series("regulated_growth", 0.0, m.gdp_growth_ahead) + m.depreciation.on(regulated))
    competing = installed.on((installed.filled(1.0) - regulated.filled(1.0)).nonzero())
    average = (m.WFA * competing).by("f") / competing.by("f") if len(regulated) else m.WFAVG
    allocation = competing.shares("a") * (1 + kappa * (m.WFA / average - 1))
    DKA = m.define("DKA", (m.new_capital - planned.by("f")) * allocation + planned)  # INV-10
    m.carry("opening_capital", (1 - m.depreciation) * installed + DKA)  # INV-11

    holdings = m.QFINS
    if m.data.option("capital_owners") == "saving":  # INV-2, INV-5 and INV-7
        private = m.DKINS.at(j="ngovz") * m.SAV.shares("i")
        new = private + m.DKINS.at(j="govz").tagged(i=m.data.government) + m.DKINS.at(j="rowz").tagged(i=m.data.world)
        holdings = holdings + (new - m.depreciation * holdings).where(f=capital)
    m.carry("last_holdings", holdings)


def _base_employment(m: Builder, paid: Array, cost: Array) -> Array:
    """qfbase where it has a row. Otherwise capital stocks are split by rent, and other factors count as their pay."""
    data = m.data
    measured = m.table("qfbase", "f a").nonzero().without(f=data.private_capital if data.mode == "balanced" else [])
    estimated = (base_capital_stocks(m) * cost.shares("a")).without(f=measured.labels("f"))
    known = measured + estimated
    return (known + paid.without(f=known.labels("f"))).on(paid)


def _opening_supply(m: Builder, base: Array) -> Array:
    """An exogenous path, plus all earlier migration, land clearing and lasting shocks."""
    data, labour = m.data, m.data.inputs.members("flab")
    everywhere = base.filled(1.0) * m.gdp_trend.filled(1.0)
    if data.mode == "balanced":
        trend = everywhere.without(f=labour) * m.gdp_trend + everywhere.where(f=labour) * labour_trend(m)
    else:
        forests = planted_forest_trend(m)
        trend = (m.growth_index("qfacgrw", "f").without(f=forests.labels("f")) + forests).on(everywhere, fill=1.0)
        if data.family.labour_follows_population or data["labpartrat0"]:
            participation = m.yearly("labpartrat0", "").on(m.gdp_trend, fill=1.0)
            force = m.population_trend.at(i="agelab") * participation / participation.at(t=data.years[0])
            mix = (base.where(f=labour).shares() * trend).by("t")
            trend = trend.without(f=labour) + trend.where(f=labour) * force / mix
    schooled = labour_force(m, base)
    trend, labour = trend.without(f=schooled.labels("f")), [f for f in labour if f not in schooled.labels("f")]
    people = (base.where(f=labour).filled(1.0) + schooled.hat) * m.population_shock.at(i="agelab")
    changes = m.parameter("supply_changes", base.filled(0.0)) + m.parameter("dqfs", base.filled(0.0))
    return m.growing("qfs", base, trend) * people.on(base, fill=1.0) + changes


def _productivity_trend(m: Builder) -> Array:
    if m.data.mode == "balanced":
        return Array.ones("f", members(m.data.inputs.members("flab"))) * m.gdp_trend / labour_trend(m)
    return m.growth_index("fprdgrw", "f")


def _owners_shares(m: Builder) -> Array:
    """Last year's shares. Among households, they shift towards those whose population grew fastest."""
    data = m.data
    owners = [*data.private_institutions, data.government]
    owners += [data.world] if data.option("foreign_factor_income") == "share" else []
    incomes = m.sam(owners, data.factors, "i f")
    if data.option("capital_owners") == "saving":  # savers who own no capital yet will come to
        savers = Array.ones("i", members([*data.private_institutions, data.government]))
        incomes = incomes + savers * m.opening_supply.base.where(f=accumulated_capital(m)).filled(0.0)
    movers = incomes * m.switched_on("f to", "mffp")
    for _ in m.data["mffp"].labels():  # and so will whoever can move into a factor, step by step
        incomes = incomes + movers.by("i", "to").rename(to="f").filled(0.0)
        movers = incomes * m.switched_on("f to", "mffp")
    last = m.parameter("last_holdings", incomes.shares("i") * m.opening_supply.base)

    households = last.where(i=data.households, f=last.where(i=data.households).nonzero().labels("f"))
    shifted = (households * m.population_growth).shares("i") * households.by("f")
    given = m.yearly("qlabins0", "i f")
    given = m.series("qlabins", last.base.where(f=given.labels("f")), given)
    return ((last + (shifted - households)).without(f=given.labels("f")) + given).shares("i")


def _migration(m: Builder, holdings: Array) -> Array:
    """Moves from f to another factor, driven by the change in the ratio of expected earnings. They are permanent."""
    elasticity = m.table("migrelas", "f to") * m.switched_on("f to", "mffp")
    expected = (m.WFAVG * m.employed_share).hat
    ratio = elasticity.filled(1.0) * expected.rename(f="to") / expected
    return m.define("QFMIGR", (holdings * (ratio**elasticity - 1)).by("i", "f", "to"))
