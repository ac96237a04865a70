"""Portfolio choice and the balance sheets: [74] to [108].

Each resident spreads its assets by their returns. One asset takes what is left: physical capital for investors, the
loans of the rationed for banks, and rediscount for the central bank.
"""

from __future__ import annotations

from isim_py.data.balance_sheets import Kind
from isim_py.engine.array import Array, as_array
from isim_py.model.builder import Builder
from isim_py.model.finance.claims import by_claim, of_kind
from isim_py.model.levers import lever, worth
from isim_py.schema.pia import CAPITAL


def balance_sheets(m: Builder) -> None:
    sheets, GDP = m.data.balance_sheets, m.GDPMP
    m.equation("price level", m.PDX, GDP / m.RGDPMP)  # [66]
    closing = by_claim(m, sheets.closing)
    ASS = m.variable("ASS", _held(closing).without(s=[sheets.world]) + m.KN.base)

    chosen = _chosen(m, closing.without(holder=[sheets.world]), ASS.rename(s="holder"))
    V = m.define("V", (_lent_by_banks(m, chosen) + _held_abroad(m, closing)).on(closing))
    m.pay(m.define("VFLOW", V - m.VPP - m.REVF), to="*debtor", by="*holder")
    m.carry("VPP", V)

    opening = m.table("stocksopen", "row s").at(row=CAPITAL) + _net(m.VPP.base)
    gains = m.SV + m.REVK + _net(m.REVF) - m.worn_capital
    WTH = m.define("WTH", m.parameter("last_wealth", opening) + gains)  # [79], [81]
    m.carry("last_wealth", WTH)
    LBT = m.define("LBT", V.by("debtor").rename(debtor="s"))  # [75]
    m.equation("balance sheet", ASS, LBT + WTH, scale=GDP)  # [74]

    # For the others this holds already, since their shares add up to 1.
    with_a_residual = [*m.KN.labels("s"), sheets.banks, sheets.central_bank]
    m.equation("assets", ASS.where(s=with_a_residual), _held(V) + m.KN, scale=GDP)  # [76]
    WALRAS = m.variable("WALRAS", 0.0, size=m.data.gdp)
    m.equation("balance of payments", (_net(V) - WTH).at(s=sheets.world), m.EXR * WALRAS, scale=GDP)  # [108]


def _chosen(m: Builder, base: Array, assets: Array) -> Array:
    """V = u (RF ÷ RW)^σ ASS, [84] to [88], with RW^σ the sum in [107]. Returns are ratios to the base year's."""
    sigma = m.parameter("portelas", m.table("portelas", "s").on(m.ASS)).rename(s="holder")
    RK, gross_rates = _returns_on_capital(m), (1 + m.intrate).hat
    devaluation = m.devaluation.hat
    RF = (
        of_kind(m, Kind.CASH)  # [100]
        + of_kind(m, Kind.DOLLARS) * devaluation  # [101]
        + of_kind(m, Kind.FOREIGN) * devaluation * gross_rates.at(rate="foreign")  # [103]
        + of_kind(m, Kind.CENTRAL) * gross_rates.at(rate="central")  # [102]
        + of_kind(m, Kind.BANK) * gross_rates.at(rate="bank")  # [98]
        + RK.rename(s="debtor").on(of_kind(m, Kind.EQUITY), fill=1.0)  # [99]
    )
    financial, physical = base * RF**sigma, (m.KN.base * RK).rename(s="holder")
    physical = physical.base * physical.hat**sigma
    return financial / (financial.by("holder") + physical) * assets


def _returns_on_capital(m: Builder) -> Array:
    """[92] to [94]. In informal activities labour income cannot be told from capital's."""
    sheets = m.data.balance_sheets
    earned = (Array.ones("i s", sheets.own_sheet.items()) * m.YIF).by("s").on(m.KN)
    private = 1 + ((earned - m.DEP * m.PKI + m.REVK) / m.KN).without(s=[sheets.government])
    return m.define("RK", (private + (1 + m.GDPGRW).tagged(s=sheets.government)).hat)


def _lent_by_banks(m: Builder, chosen: Array) -> Array:
    """The claims of all residents, once rationing, reserves and government's extra borrowing have changed them."""
    sheets = m.data.balance_sheets

    def claim(debtor: str, holder: str) -> Array:
        return Array.ones("debtor holder", [(debtor, holder)])

    loans = chosen * of_kind(m, Kind.BANK).where(holder=[sheets.banks])
    borrowers, rationed = loans.by("debtor").rename(debtor="s").filled(1.0), m.table("rationed0", "s")
    access = lever(m, "CREDIT", borrowers, adjusting=rationed.on(borrowers) if len(rationed) else borrowers)  # [85]
    extra = {name: lever(m, name, as_array(0.0), additive=True) * m.PDX for name in ("GOVLOAN", "GOVCBLOAN")}

    reserves, rediscount = claim(sheets.world, sheets.central_bank), claim(sheets.banks, sheets.central_bank)
    imports = m.EXR * (m.PWM * m.QMR).sum()
    months = m.define("RESMONTHS", lever(m, "RESMONTHS", 12 * (reserves * chosen.base).sum() / imports.base))
    return (
        chosen * (1 - (reserves + rediscount).on(chosen))
        + loans * (access.rename(s="debtor") - 1)
        + claim(sheets.government, sheets.banks) * extra["GOVLOAN"]
        + claim(sheets.government, sheets.central_bank) * extra["GOVCBLOAN"]
        + reserves * months * imports / 12  # [83]
        + rediscount * m.variable("rediscount", (rediscount * chosen.base).sum(), size=m.data.gdp)
    )


def _held_abroad(m: Builder, closing: Array) -> Array:
    world, exports = [m.data.balance_sheets.world], m.EXR * (m.PWE * m.QER).sum()
    deposits, carried = (closing * of_kind(m, Kind.FOREIGN)).where(holder=world), m.VPP + m.REVF
    af = m.parameter("FPI", deposits.by("debtor").rename(debtor="s") / exports.base)

    direct, public, flows = of_kind(m, Kind.DIRECT), of_kind(m, Kind.PUBLIC), closing - carried.base
    lever(m, "FDIINS", (direct * flows).by("debtor").rename(debtor="s"), "ngovpay fdi", trend=m.gdp_trend)
    NFFG = lever(
        m,
        "NFFG",
        (public * flows).sum(),
        "govrec netforfingov",
        trend=m.gdp_trend,
        additive=True,
        index_keeps_trend=True,
    )
    m.define("NFFG", NFFG)
    return (
        deposits.filled(1.0) * af.rename(s="debtor") * exports  # [89]
        + direct * (carried + worth(m, "FDIINS", m.EXR).rename(s="debtor"))  # [90]
        + public * (carried + worth(m, "NFFG", m.EXR))  # [91]
    )


def _held(claims: Array) -> Array:
    return claims.by("holder").rename(holder="s")


def _net(claims: Array) -> Array:
    return _held(claims) - claims.by("debtor").rename(debtor="s")
