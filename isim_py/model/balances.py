"""The three macro balances: government, saving and investment, and the balance of payments."""

from __future__ import annotations

from isim_py.data.accounts import Role
from isim_py.engine.array import Array, as_array, concatenated
from isim_py.model.builder import Builder
from isim_py.model.levers import lever, worth


def tax_revenue(m: Builder) -> None:
    """Social security may share in the taxes on factors, and any institution in rents. All else goes to government."""
    data = m.data
    YTAX = m.define("YTAX", concatenated(m.revenues))
    receivers = [data.government, *data.private_institutions]
    shared = m.sam(receivers, m.sam(receivers[1:], YTAX.labels("tax"), "to tax").labels("tax"), "to tax").shares("to")
    shares = shared + YTAX.without(tax=shared.labels("tax")).filled(1.0).tagged(to=data.government)
    m.pay(m.share("tax_receipts", shares * YTAX), to="*to", by="*tax")


def macro_balances(m: Builder) -> None:
    data, EXR, GDP = m.data, m.EXR, m.GDPMP
    gov, world = data.government, data.world
    private_account, government_account, foreign_account = (
        data.accounts.first(role) for role in (Role.PRIVATE_CAPITAL, Role.GOVERNMENT_CAPITAL, Role.FOREIGN_CAPITAL)
    )

    def flow(name: str, rule: str, amount: Array, price: Array, tied: Array | float = 0.0) -> Array:
        """Its worth. `tied` is money that comes on top of the lever, and counts towards its share of GDP."""
        base, is_foreign = amount / price.base, price is EXR
        level = lever(m, name, base, rule, trend=m.gdp_trend, additive=True, index_keeps_trend=is_foreign)
        m.define(name, level + tied / price)
        m.levers[name].value = value = worth(m, name, price) + tied
        return value.sum()

    # Capital that a scenario adds to an activity may come with the foreign money to pay for it.
    flagged = m.parameter("ainvff", m.dqk.by("a").filled(0.0))
    imported_capital = (flagged * m.dqk).sum() * m.CPI.hat

    # Monetary financing and grants add no debt. They are entered only where interest is in the budget.
    def given(table: str, *sector: str) -> float:
        return data[table].get(*sector) if data.pays_interest else 0.0

    printed, aid, gifts = given("gborms00"), given("fgrant00", "govz"), given("fgrant00", "ngovz")
    sam = data.sam
    domestic = flow("RNDFG", "govrec netdomfin", as_array(sam[government_account, private_account] - printed), m.CPI)
    foreign = flow("NFFG", "govrec netforfingov", as_array(sam[government_account, foreign_account] - aid), EXR)
    borrowed = as_array(sam[private_account, foreign_account] - gifts)
    private = flow("NFFNG", "ngovpay netforfinngov", borrowed, EXR, tied=imported_capital)
    if data.pays_interest:
        domestic += flow("GBORMS", "govrec gborms", as_array(printed), m.CPI)
        foreign += flow("FGRANTG", "govrec fgrantgov", as_array(aid).tagged(j="govz"), EXR)
        private += flow("FGRANTNG", "ngovpay fgrantngov", as_array(gifts).tagged(j="ngovz"), EXR)
        m.define("FGRANT", m.FGRANTG + m.FGRANTNG)
    m.pay(domestic, to=government_account, by=private_account)
    m.pay(foreign, to=government_account, by=foreign_account)
    m.pay(private, to=private_account, by=foreign_account)
    m.define("NDFG", domestic)
    reserves = EXR * m.growing("DRF", data.sam[foreign_account, private_account])
    m.pay(reserves, to=foreign_account, by=private_account)

    built = m.PK * m.DKINS
    direct = EXR * m.FDI
    financed = built.without(j=["rowz"])
    if not data.family.fdi_adds_to_investment:
        financed = financed - direct.tagged(j="ngovz")
    invested = financed.by("j") + m.stock_spending
    _record_investment(m, financed + direct.tagged(j="rowz"), [government_account, private_account, foreign_account])

    subsidies = data.accounts.of(Role.SUBSIDY)
    SUBCT = m.define("SUBCT", -m.YTAX.where(tax=subsidies).sum())
    receipts = [m.tax_receipts.without(tax=subsidies), m.TRNSFR, m.TRII, m.YIF.rename(i="to")]
    YG = m.define("YG", sum((flow.at(to=gov).sum() for flow in receipts), as_array(0.0)))  # INS-9
    EG = m.define(
        "EG", m.spending.at(d=gov).sum() + m.TRNSFR.at(by=gov).sum() + SUBCT + m.government_interest
    )  # INS-11
    SAVG = m.define("SAVG", YG - EG)
    INVG = m.define("INVG", invested.at(j="govz"))
    m.define("SURPG", SAVG - INVG)
    m.pay(SAVG, to=government_account, by=gov)
    m.equation("government budget", INVG, SAVG + domestic + foreign, scale=GDP)  # INV-1

    INV = m.define("INV", invested.at(j="ngovz"))
    funds = m.SAV.sum() + private - domestic - reserves
    m.equation("saving and investment", INV, funds, scale=GDP)  # INV-2

    paid = m.TRNSFR.at(to=world).sum() + m.TRII.at(to=world).sum() + m.YIF.at(i=world).sum() + m.foreign_interest
    received = m.TRNSFR.at(by=world).sum() + m.tourist_spending.sum()
    SAVF = m.define("SAVF", (m.PWM * m.QMR).sum() - (m.PWE * m.QER).sum() + (paid - received) / EXR)  # INV-14
    m.pay(EXR * SAVF, to=foreign_account, by=world)
    WALRAS = m.variable("WALRAS", 0.0, size=data.gdp)
    inflows = foreign + private + direct.sum() - reserves
    m.equation("balance of payments", EXR * SAVF, inflows + EXR * WALRAS, scale=GDP)  # INV-15


def _record_investment(m: Builder, financed: Array, accounts: list[str]) -> None:
    data = m.data
    financers = Array.ones("j financer", zip(("govz", "ngovz", "rowz"), accounts, strict=True))
    builders = {capital: account for account, capital in reversed(data.capital_built_by.items())}
    m.pay(financed * financers * Array.ones("f account", builders.items()), to="*account", by="*financer")
    m.pay(m.stock_spending * financers, to=data.accounts.first(Role.STOCKS), by="*financer")
