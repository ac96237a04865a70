"""The teaching model of Roland-Holst, Shagdar and van der Mensbrugghe (2013), equation by equation.

Every variable of the paper is a variable here, paired with one equation, so that the Model sheet can show both. `.hat`
is the ratio to the base year, which takes the place of the paper's share parameters. Sectors run along c, and along a
where they buy inputs.
"""

from __future__ import annotations

import numpy as np

from isim_py.data.teaching import DEPRECIATION, marginal_shares, output_of
from isim_py.engine.array import Array, as_array, stacked
from isim_py.model.builder import Builder
from isim_py.model.ces import CES
from isim_py.model.national_accounts import expenditure_accounts

Nest = dict[str, tuple[Array, Array]]
"""The quantity and the price of each input or outlet, in efficiency units."""


def teaching_model(m: Builder) -> None:
    for block in (_calibrate, _production, _final_demand, _trade, _factor_markets, _closure, _accounts):
        block(m)


def _calibrate(m: Builder) -> None:
    """Unit costs, factor prices, Armington prices, world import prices and the exchange rate start at 1."""
    sam, sectors = m.data.sam, m.data.commodities

    def paid_to(account: str) -> Array:
        return m.sam([account], sectors, "to c").by("c")

    def purchases(buyer: str, tax: str, name: str) -> Array:
        bought = m.sam(sectors, [buyer], "c by").by("c")
        m.parameter(tax, bought.filled(sam["purchase-tax", buyer] / float(bought.sum())))
        return (m.variable(name, bought).base * (1 + getattr(m, tax).base)).sum()

    def market(quantity: str, price: str, value: Array, unit_price: Array | float = 1.0) -> None:
        m.variable(price, as_array(unit_price).on(value))
        m.variable(quantity, value / unit_price)

    def amount(name: str, value: Array | float) -> None:
        m.variable(name, value, size=m.data.gdp)

    XAp = m.variable("XAp", m.sam(sectors, sectors, "c a")).base
    inputs = XAp.by("a").rename(a="c")
    m.parameter("itp", (paid_to("purchase-tax") / inputs).rename(c="a").on(XAp))
    labour, capital, specific = (paid_to(factor) for factor in ("labour", "capital", "specific"))
    revenue = Array.of("c", {(c,): output_of(sam, c) for c in sectors})
    cost = revenue - paid_to("output-tax")
    market("ND", "PND", inputs + paid_to("purchase-tax"))
    market("VA", "PVA", (labour + capital + specific).on(cost))
    market("KF", "PKF", capital + specific)
    market("Kd", "R", capital)
    market("Fd", "PF", specific)
    market("XP", "PX", cost)
    market("Ls", "W", labour.sum())
    market("TKs", "TR", capital.sum())
    for name, base in (("Ld", labour), ("Ks", capital), ("Fs", specific)):
        m.variable(name, base)
    for name, base in (("lambdal", labour), ("lambdak", capital), ("lambdaf", specific)):
        m.parameter(name, base.filled(1.0))

    PP = m.variable("PP", 1 + m.parameter("tp", revenue / cost - 1).base).base
    fob, cif = m.sam(sectors, ["world"], "c by").by("c"), paid_to("world")
    exported = fob - paid_to("export-tax")
    te, tm = m.parameter("te", fob / exported - 1), m.parameter("tm", (paid_to("tariff") / cif).on(cif))
    market("XDs", "PD", revenue - exported, PP)
    market("ES", "PE", exported, PP)
    market("ED", "WPE", fob, PP * (1 + te.base))
    market("XM", "PM", cif + paid_to("tariff"), 1 + tm.base)
    market("XA", "PA", revenue - exported + cif + paid_to("tariff"))
    m.variable("XDd", m.XDs.base)
    m.parameter("wpebar", m.WPE.base)
    m.parameter("wpm", cif.filled(1.0))
    m.parameter("er", 1.0)
    m.parameter("savf", sam["investment", "world"])

    spending = purchases("household", "itc", "XAc")
    market("XG", "PG", purchases("government", "itg", "XAg"))
    market("XI", "PI", purchases("investment", "iti", "XAi"))
    market("RGDP", "P", m.VA.base.sum())
    m.variable("GDPFC", m.RGDP.base)
    income, saving = m.RGDP.base + sam["household", "government"], sam["investment", "household"]
    m.variable("YH", income)
    m.variable("YD", spending + saving)
    m.variable("kappa", sam["government", "household"] / income, size=1)
    saved = marginal_shares(m.data)[1]
    amount("Ystar", saving / saved if abs(saved) > 1e-9 else m.YD.base)
    amount("Sh", saving)
    amount("DeprY", sam[DEPRECIATION, "household"])
    amount("ITaxY", sam["government", "purchase-tax"])
    amount("TradeY", sam.total(["government"], ("tariff", "export-tax")))
    amount("GRev", sam.totals()[0]["government"])
    amount("Sg", sam["investment", "government"])
    amount("RSg", sam["investment", "government"])


def _production(m: Builder) -> None:
    sigmap, sigmav, sigmak = (_elasticity(m, name) for name in ("sigmap", "sigmav", "sigmak"))
    top = {"ND": (m.ND, m.PND), "VA": (m.VA, m.PVA)}
    _demand(m, "ND", "(1) ND = αnd (PX ÷ PND)^σp XP", top["ND"], (m.XP, m.PX), sigmap)
    _demand(m, "VA", "(2) VA = αva (PX ÷ PVA)^σp XP", top["VA"], (m.XP, m.PX), sigmap)
    _price(m, "PX", "(3) PX = CES(PND, PVA)", top, (m.XP, m.PX), sigmap)
    _equation(m, "PP", "(4) PP = (1 + τp) PX", m.PP, (1 + m.tp) * m.PX)

    middle = {"L": (m.lambdal * m.Ld, m.W / m.lambdal), "KF": (m.KF, m.PKF)}
    _demand(m, "Ld", "(5) Ld = αl λl^(σv−1) (PVA ÷ W)^σv VA", middle["L"], top["VA"], sigmav)
    _demand(m, "KF", "(6) KF = αkf (PVA ÷ PKF)^σv VA", middle["KF"], top["VA"], sigmav)
    _price(m, "PVA", "(7) PVA = CES(W ÷ λl, PKF)", middle, top["VA"], sigmav)

    bottom = {"K": (m.lambdak * m.Kd, m.R / m.lambdak), "F": (m.lambdaf * m.Fd, m.PF / m.lambdaf)}
    _demand(m, "Kd", "(8) Kd = αk λk^(σk−1) (PKF ÷ R)^σk KF", bottom["K"], middle["KF"], sigmak)
    _demand(m, "Fd", "(9) Fd = αf λf^(σk−1) (PKF ÷ PF)^σk KF", bottom["F"], middle["KF"], sigmak)
    _price(m, "PKF", "(10) PKF = CES(R ÷ λk, PF ÷ λf)", bottom, middle["KF"], sigmak)

    a = m.XAp.base / m.ND.base.rename(c="a")
    _equation(m, "XAp", "(11) XAp = a ND", m.XAp, a * m.ND.rename(c="a"))
    _equation(m, "PND", "(12) PND = Σ a (1 + τitp) PA", m.PND, (a * (1 + m.itp) * m.PA).by("a").rename(a="c"))


def _final_demand(m: Builder) -> None:
    earnings = m.share("earnings", m.W * m.Ld.sum() + (m.R * m.Kd).sum() + (m.PF * m.Fd).sum())
    transfers = m.share("transfers", m.P * m.data.sam["household", "government"])
    _equation(m, "YH", "(13) YH = Σ (W Ld + R Kd + PF Fd) + P TRgh", m.YH, earnings + transfers)
    _equation(m, "YD", "(14) YD = (1 − κ) YH − DeprY", m.YD, (1 - m.kappa) * m.YH - m.DeprY)

    price, mu = (1 + m.itc) * m.PA, Array.of("c", {(c,): share for c, share in marginal_shares(m.data)[0].items()})
    theta = m.XAc.base - mu * m.Ystar.base / price.base
    _equation(m, "XAc", "(15) XAc = θ + μ Y* ÷ ((1 + τitc) PA)", m.XAc, theta + mu * m.Ystar / price)
    _budget(m, "Ystar", "(16) Y* = YD − Σ (1 + τitc) PA θ", m.Ystar, m.YD - (price * theta).sum())
    _budget(m, "Sh", "(17) Sh = YD − Σ (1 + τitc) PA XAc", m.Sh, m.YD - (price * m.XAc).sum())
    _budget(m, "DeprY", "(18) DeprY = P DeprY0", m.DeprY, m.P * m.DeprY.base)

    basket, sigmag = (m.XAg, (1 + m.itg) * m.PA), _elasticity(m, "sigmag")
    _equation(m, "XG", "(19) XG = XG0", m.XG, m.XG.base)
    _demand(m, "XAg", "(20) XAg = αg (PG ÷ ((1 + τitg) PA))^σg XG", basket, (m.XG, m.PG), sigmag)
    _index(m, "PG", "(21) PG = CES((1 + τitg) PA)", basket, (m.XG, m.PG), sigmag, "c")

    basket, sigmai = (m.XAi, (1 + m.iti) * m.PA), _elasticity(m, "sigmai")
    _budget(m, "XI", "(22) PI XI = Sh + Sg + ER Sf + DeprY", m.PI * m.XI, m.Sh + m.Sg + m.er * m.savf + m.DeprY)
    _demand(m, "XAi", "(23) XAi = αi (PI ÷ ((1 + τiti) PA))^σi XI", basket, (m.XI, m.PI), sigmai)
    _index(m, "PI", "(24) PI = CES((1 + τiti) PA)", basket, (m.XI, m.PI), sigmai, "c")


def _trade(m: Builder) -> None:
    sigmam, sigmax = _elasticity(m, "sigmam"), _elasticity(m, "sigmax")
    _equation(m, "XA", "(25) XA = Σ XAp + XAc + XAg + XAi", m.XA, m.XAp.by("c") + m.XAc + m.XAg + m.XAi)
    sources = {"home": (m.XDd, m.PD), "abroad": (m.XM, m.PM)}
    _demand(m, "XDd", "(26) XDd = αd (PA ÷ PD)^σm XA", sources["home"], (m.XA, m.PA), sigmam)
    _demand(m, "XM", "(27) XM = αm (PA ÷ PM)^σm XA", sources["abroad"], (m.XA, m.PA), sigmam)
    _price(m, "PA", "(28) PA = CES(PD, PM)", sources, (m.XA, m.PA), sigmam)

    outlets = {"home": (m.XDs, m.PD), "abroad": (m.ES, m.PE)}
    _demand(m, "XDs", "(29) XDs = γd (PD ÷ PP)^σx XP", outlets["home"], (m.XP, m.PP), -sigmax)
    _demand(m, "ES", "(30) ES = γe (PE ÷ PP)^σx XP", outlets["abroad"], (m.XP, m.PP), -sigmax)
    _price(m, "XP", "(31) PP = CET(PD, PE)", outlets, (m.XP, m.PP), -sigmax)
    _demand(m, "ED", "(32) ED = αe (WPE* ÷ WPE)^ε", (m.ED, m.WPE), (m.ED.base, m.wpebar), _elasticity(m, "epse"))

    _equation(m, "PM", "(33) PM = ER (1 + τm) WPM", m.PM, m.er * (1 + m.tm) * m.wpm)
    _equation(m, "PE", "(34) PE = ER WPE ÷ (1 + τe)", m.PE, m.er * m.WPE / (1 + m.te))
    _equation(m, "PD", "(35) XDd = XDs", m.XDd, m.XDs)
    _equation(m, "WPE", "(36) ED = ES", m.ED, m.ES)


def _factor_markets(m: Builder) -> None:
    _demand(m, "Ls", "(37) Ls = χl (W ÷ P)^ωl", (m.Ls, m.W), (m.Ls.base, m.P), -_elasticity(m, "omegal"))
    _equation(m, "W", "(38) Ls = Σ Ld", m.Ls, m.Ld.sum())

    omegak = _elasticity(m, "omegak")
    _equation(m, "TKs", "(39) TKs = TKs0", m.TKs, m.TKs.base)
    _demand(m, "Ks", "(40) Ks = χk (R ÷ TR)^ωk TKs", (m.Ks, m.R), (m.TKs, m.TR), -omegak)
    _index(m, "TR", "(41) TR = CET(R)", (m.Ks, m.R), (m.TKs, m.TR), -omegak, "c")
    _equation(m, "R", "(42) Kd = Ks", m.Kd, m.Ks)

    _demand(m, "Fs", "(43) Fs = χf (PF ÷ P)^ωf", (m.Fs, m.PF), (m.Fs.base, m.P), -_elasticity(m, "omegaf"))
    _equation(m, "PF", "(44) Fd = Fs", m.Fd, m.Fs)


def _closure(m: Builder) -> None:
    """Equation 51, the balance of payments, follows from the others by Walras' law."""
    on_purchases = (m.PA * (m.itp * m.XAp).by("c") + m.PA * (m.itc * m.XAc + m.itg * m.XAg + m.iti * m.XAi)).sum()
    on_trade = (m.er * m.tm * m.wpm * m.XM).sum() + (m.te * m.PE * m.ES).sum()
    revenue = m.ITaxY + m.TradeY + (m.tp * m.PX * m.XP).sum() + m.kappa * m.YH
    _budget(m, "ITaxY", "(45) ITaxY = Σ PA (Σ τitp XAp + τitc XAc + τitg XAg + τiti XAi)", m.ITaxY, on_purchases)
    _budget(m, "TradeY", "(46) TradeY = ER Σ τm WPM XM + Σ τe PE ES", m.TradeY, on_trade)
    _budget(m, "GRev", "(47) GRev = ITaxY + TradeY + Σ τp PX XP + κ YH", m.GRev, revenue)
    _budget(m, "Sg", "(48) Sg = GRev − PG XG − P TRgh", m.Sg, m.GRev - m.PG * m.XG - m.transfers)
    _budget(m, "RSg", "(49) RSg = Sg ÷ P", m.P * m.RSg, m.Sg)
    _budget(m, "kappa", "(50) RSg = RSg0", m.P * m.RSg, m.P * m.RSg.base)
    m.define("WALRAS", (m.WPE * m.ED).sum() + m.savf - (m.wpm * m.XM).sum())

    RVA = m.define("RVA", (m.lambdal * m.Ld + m.lambdak * m.Kd + m.lambdaf * m.Fd).on(m.XP).rename(c="a"))
    _equation(m, "GDPFC", "(52) GDPFC = Σ (W Ld + R Kd + PF Fd)", m.GDPFC, m.earnings)
    _equation(m, "RGDP", "(53) RGDP = Σ (W0 λl Ld + R0 λk Kd + PF0 λf Fd)", m.RGDP, RVA.sum())
    _equation(m, "P", "(54) P = GDPFC ÷ RGDP", m.P, m.GDPFC / m.RGDP)


def _accounts(m: Builder) -> None:
    """The solution SAM, and the figures that all families report."""
    real, nominal = {}, {}
    buyers = {"household": (m.XAc, m.itc), "government": (m.XAg, m.itg), "investment": (m.XAi, m.iti)}
    for buyer, (bought, rate) in buyers.items():
        m.pay(m.PA * bought, to="*c", by=buyer)
        m.pay(rate * m.PA * bought, to="purchase-tax", by=buyer)
        price = (1 + rate) * m.PA
        real[buyer], nominal[buyer] = (price.base * bought).sum(), (price * bought).sum()
    m.pay(m.PA * m.XAp, to="*c", by="*a")
    m.pay(m.itp * m.PA * m.XAp, to="purchase-tax", by="*a")
    m.pay(m.ITaxY, to="government", by="purchase-tax")
    exports, imports = m.er * m.WPE * m.ES, m.er * m.wpm * m.XM
    m.pay(exports, to="*c", by="world")
    m.pay(imports, to="world", by="*c")
    for account, receiver, amounts in (
        ("labour", "household", m.W * m.Ld),
        ("capital", "household", m.R * m.Kd),
        ("specific", "household", m.PF * m.Fd),
        ("output-tax", "government", m.tp * m.PX * m.XP),
        ("tariff", "government", m.tm * imports),
        ("export-tax", "government", m.te * m.PE * m.ES),
    ):
        m.pay(amounts, to=account, by="*c")
        m.pay(amounts, to=receiver, by=account)
    m.pay(m.kappa * m.YH, to="government", by="household")
    m.pay(m.transfers, to="household", by="government")
    m.pay(m.DeprY, to=DEPRECIATION, by="household")
    for saver, saving in (("household", m.Sh), ("government", m.Sg), ("world", m.er * m.savf), (DEPRECIATION, m.DeprY)):
        m.pay(saving, to="investment", by=saver)

    def accounts(spent: dict[str, Array], sold: Array, bought: Array, value_added: Array) -> dict[str, Array]:
        parts = {"PrvCon": spent["household"], "PrvFixInv": spent["investment"], "GovCon": spent["government"]}
        return expenditure_accounts(parts, sold.sum(), bought.sum(), value_added)

    real = accounts(real, m.WPE.base * m.ES, m.XM, m.RGDP)
    nominal = accounts(nominal, exports, imports, m.GDPFC)
    shared = {"GDPMP": nominal["GDPMP"], "RGDPMP": real["GDPMP"], "EXR": m.er, "REXR": m.er / m.P, "WAGE": m.W / m.P}
    shared |= {"CAPRET": m.TR / m.P, "SAVF": m.savf, "SAVG": m.Sg, "SAV": (m.Sh + m.DeprY).tagged(i="household")}
    for name, value in (shared | {"macreal": stacked("i", real), "macnom": stacked("i", nominal)}).items():
        m.define(name, value)


def _elasticity(m: Builder, name: str) -> Array:
    if name in ("sigmag", "sigmai", "omegal", "omegak"):
        return as_array(m.data["macroelas"].get(name))
    return m.table("keyelas", "c column").at(column=name).on(m.XP)


def _equation(m: Builder, variable: str, text: str, left: Array, right: Array, scale: Array | None = None) -> None:
    m.paired[text] = variable
    m.equation(text, left.on(getattr(m, variable)), right, scale=scale)


def _budget(m: Builder, variable: str, text: str, left: Array, right: Array) -> None:
    """For amounts that may be zero or negative. The residual is a share of GDP."""
    _equation(m, variable, text, left, right, scale=m.GDPFC)


def _demand(
    m: Builder, variable: str, text: str, part: tuple[Array, Array], whole: tuple[Array, Array], sigma: Array
) -> None:
    """q = Q (P ÷ p)^σ, and a supply if σ is negative.

    Both sides are raised to the power 1 ÷ (1 + |σ|), so that an infinite σ gives the law of one price.
    """
    (q, p), (Q, P) = part, whole
    on_quantity = Array(sigma.index, 1 / (1 + np.abs(sigma.values)))
    on_price = Array(sigma.index, np.sign(sigma.values) * (1 - on_quantity.values))
    _equation(m, variable, text, (q.hat / Q.hat) ** on_quantity, (P.hat / p.hat) ** on_price)


def _price(m: Builder, variable: str, text: str, parts: Nest, whole: tuple[Array, Array], sigma: Array) -> None:
    quantities, prices = (stacked("s", {name: part[side] for name, part in parts.items()}) for side in (0, 1))
    _index(m, variable, text, (quantities, prices), whole, sigma, "s")


def _index(
    m: Builder,
    variable: str,
    text: str,
    parts: tuple[Array, Array],
    whole: tuple[Array, Array],
    sigma: Array,
    over: str,
) -> None:
    """The CES price index. Where σ is infinite, `_demand` makes the prices equal, and the quantities add up instead."""
    (q, p), (Q, P) = parts, whole
    finite = Array(sigma.index, np.isfinite(sigma.values))
    values = q.base * p.base
    index = CES(values, p.hat, Array(sigma.index, np.nan_to_num(sigma.values, posinf=0, neginf=0)), over).price
    total = (values.shares(over) * q.hat).sum(over)
    _equation(m, variable, text, P.hat**finite * Q.hat ** (1 - finite), index**finite * total ** (1 - finite))
