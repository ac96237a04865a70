"""GDP and its parts, and the shares of it that rules hold fixed: TRD-14 and TRD-15."""

from __future__ import annotations

from isim_py.data.accounts import Role
from isim_py.engine.array import Array, as_array, concatenated, stacked
from isim_py.model.builder import Builder


def declare_aggregates(m: Builder) -> None:
    """Earlier blocks need these. As variables they also keep the Jacobian sparse."""
    data = m.data
    m.variable("GDPMP", data.gdp)
    trade = data.sam.total(data.commodities, data.partners) + data.sam.total(data.partners, data.commodities)
    m.variable("TRDGDP", trade / data.gdp)
    if data["reswage"] or data.development:
        consumption = data.sam.total([*data.commodities, *data.activities], data.households)
        m.variable("QHPC", consumption / m.POP.base.where(i=data.households).sum())


def national_accounts(m: Builder, base_growth: float = 0.0) -> None:
    exports, imports = (m.PWE.base * m.QER).sum(), (m.PWM.base * m.QMR).sum()
    real = _aggregates(m, (m.PQD.base * m.bought).by("d") + (m.PA.base * m.QHA).by("d"), exports, imports, m.RVA.sum())
    trade = (m.EXR * (m.PWE * m.QER).sum(), m.EXR * (m.PWM * m.QMR).sum())
    factor_cost = (m.WFA * m.QF).sum() - (m.TVA * m.WFA * m.QF).sum()
    nominal = _aggregates(m, m.spending.by("d") + (m.PA * m.QHA).by("d"), *trade, factor_cost + m.residual_rents.sum())
    m.define("macreal", stacked("i", real))
    m.define("macnom", stacked("i", nominal))

    m.equation("GDP", m.GDPMP, nominal["GDPMP"])
    m.equation("absorption", m.variable("ABSNOM", nominal["Absorption"].base), nominal["Absorption"])
    m.equation("openness", m.TRDGDP, (exports + imports) / real["GDPMP"])  # TRD-14, TRD-15

    measures, name = {"RGDPMP": real["GDPMP"], "RGDPFC": real["GDPFC"]}, m.data.family.targeted_gdp
    targeted = m.variable(name, measures[name].base)
    m.equation("real GDP", targeted, measures.pop(name))
    m.define(*measures.popitem())
    m.follow(name, m.gdp_trend)
    growth = m.variable("GDPGRW", base_growth, size=1)
    m.equation("GDP growth", targeted, m.parameter("last_gdp", targeted.base / (1 + base_growth)) * (1 + growth))
    m.carry("last_gdp", targeted)


def rule_shares(m: Builder) -> None:
    """Each item of the rule sheets as a share of GDP (rule 2) and of absorption (rule 3)."""
    values = []
    for lever in m.levers.values():
        if lever.group and lever.value is not None and len(lever.value):
            by_item = lever.value.by(lever.item_dim).rename(**{lever.item_dim: "item"}) if lever.item_dim else None
            values.append((by_item or lever.value.sum().tagged(item=lever.item)).tagged(group=lever.group))
    value = concatenated(values)
    of_gdp = m.variable("GDPSHR", value.base / m.GDPMP.base, size=1)
    of_absorption = m.variable("ABSSHR", value.base / m.ABSNOM.base, size=1)
    # A small item is measured against its own size, so that its share is held as exactly as a large one's.
    size = Array(value.index, abs(of_gdp.values) + 1e-3)
    m.equation("share of GDP", of_gdp, value / m.GDPMP, scale=size)
    m.equation("share of absorption", of_absorption * m.ABSNOM / m.GDPMP, of_gdp, scale=size)


def factor_indicators(m: Builder) -> None:
    data, labour = m.data, m.data.inputs.members("flab")
    for name, factors, pay in (("WAGE", labour, m.earnings), ("CAPRET", data.private_capital, m.WFA * m.QF)):
        used = m.QF.where(f=factors)
        if len(used):
            m.define(name, (pay.on(used).sum() / used.sum() / m.CPI).hat)


def unemployment_rate(m: Builder) -> None:
    """On the official measure, if given. Jobs lost at a fixed wage count in full on either measure."""
    force, usual = m.QFS.where(f=m.data.inputs.members("flab")), m.unemployed_share
    official = usual * (m.table("unemp", "f column").at(column="uerat200") / usual.base).on(usual, fill=1.0)
    rates = official + m.lost_jobs * (1 - official.on(m.lost_jobs))
    if len(rates * force):
        m.define("UNEMPRAT", 100 * (rates * force).sum() / force.sum())


def _aggregates(m: Builder, by_buyer: Array, exports: Array, imports: Array, value_added: Array) -> dict[str, Array]:
    data = m.data

    def spent(*roles: Role) -> Array:
        return by_buyer.where(d=data.accounts.of(*roles)).sum()

    spending = {
        "PrvCon": spent(Role.HOUSEHOLD, Role.NGO),
        "PrvFixInv": by_buyer.where(d=data.investing_buyers(public=False)).sum(),
        "GovFixInv": by_buyer.where(d=data.investing_buyers(public=True)).sum(),
        "StockChange": spent(Role.STOCKS),
        "GovCon": spent(Role.GOVERNMENT, Role.SOCIAL_SECURITY),
    }
    return expenditure_accounts(spending, exports + spent(Role.TOURIST), imports, value_added)


def expenditure_accounts(
    spending: dict[str, Array], exports: Array, imports: Array, value_added: Array
) -> dict[str, Array]:
    """The rows of macreal and macnom. A part of absorption that `spending` lacks is zero."""
    parts = ("PrvCon", "PrvFixInv", "GovFixInv", "StockChange", "GovCon")
    consumption, private, public, stocks, government = (spending.get(name, as_array(0.0)) for name in parts)
    absorption = consumption + private + public + stocks + government
    gdp = absorption + exports - imports
    return {
        "Absorption": absorption,
        "PrvCon": consumption,
        "FixInv": private + public,
        "PrvFixInv": private,
        "GovFixInv": public,
        "StockChange": stocks,
        "GovCon": government,
        "Exports": exports,
        "Imports": imports,
        "GDPMP": gdp,
        "NetIndTax": gdp - value_added,
        "GDPFC": value_added,
    }
