"""Investment, stock changes and the public capital stock: INV-3 to INV-7."""

from __future__ import annotations

from isim_py.data.accounts import Role
from isim_py.engine.array import Array, concatenated, stacked
from isim_py.model.builder import Builder, members
from isim_py.model.levers import lever, worth
from isim_py.model.public_services import function_capital


def investment(m: Builder) -> None:
    data = m.data
    baskets = m.base_purchases.where(d=data.inputs.members("fcap")).rename(d="f")
    composition = baskets.shares("c")
    PK = m.define("PK", (composition * m.PQD.rename(d="f")).by("f"))  # INV-3

    def financed_by(role: Role) -> Array:
        cells = m.sam(data.active(Role.INVESTMENT), data.accounts.of(role), "account by")
        return (cells * Array.ones("account f", data.capital_built_by.items())).by("f").on(PK)

    foreign = financed_by(Role.FOREIGN_CAPITAL)
    FDI = lever(
        m, "FDI", foreign.where(f=data.private_capital), "ngovpay fdi", trend=m.gdp_trend, index_keeps_trend=True
    )
    m.define("FDI", FDI)
    direct = worth(m, "FDI", m.EXR) / PK
    private = financed_by(Role.PRIVATE_CAPITAL)
    if not data.family.fdi_adds_to_investment:
        private, direct = private + foreign, Array.of("f", {})

    def sector(name: str, j: str, value: Array, group: str, own_capital: list[str]) -> Array:
        base = (value / PK.base).tagged(j=j)
        adjusting, given = base.where(f=own_capital).filled(1.0), m.table("iadj010", "f").where(f=own_capital)
        adjusting = given.on(adjusting) if len(given) else adjusting
        level = lever(m, name, base, f"{group} *f", trend=m.gdp_trend, adjusting=adjusting, index_keeps_trend=True)
        worth(m, name, PK)
        return level

    # INV-4 and INV-5: each sector's investment is a lever, which its closure or its rule sets.
    public, by_function = financed_by(Role.GOVERNMENT_CAPITAL), function_capital(m)
    regulated = data.inputs.members("areg")
    competitive = [a for a in data.activities if a not in regulated]
    market_capital = [f for f in data.private_capital if not regulated or data.sam.block([f], competitive)]
    sectors = [
        sector("DKGOV", "govz", public.without(f=by_function), "govspnd", data.public_capital),
        sector("DKPRV", "ngovz", private, "ngovpay", market_capital),
        direct.tagged(j="rowz"),
    ]
    # See `public_services`. The variable is a multiple of base-year investment, and may fall to zero.
    base = (public / PK.base).where(f=by_function)
    multiple = m.variable("function_investment", base.filled(1.0), size=1)
    m.define("DKINS", concatenated([*sectors, (base * multiple.without_dust()).tagged(j="govz")]), never_negative=True)
    DKINS = m.share("DKINS", concatenated([*sectors, m.share("function_investment", base * multiple).tagged(j="govz")]))
    demand = composition * m.share("new_capital", DKINS.by("f"))
    m.define("QINV", demand.by("c"))  # INV-6
    m.purchases.append(demand.rename(f="d"))
    m.share("depreciation", m.table("deprcap", "f").on(Array.ones("f", members(data.inputs.members("fcap")))))


def stock_changes(m: Builder) -> None:
    data, stocks = m.data, m.data.accounts.first(Role.STOCKS)
    quantities = m.growing("QDSTK", m.base_purchases.at(d=stocks))
    m.purchases.append(quantities.tagged(d=stocks))
    value = (m.PQD.at(d=stocks) * quantities).sum()
    financed = data.sam[stocks, data.accounts.first(Role.GOVERNMENT_CAPITAL)]
    government = value * (financed / float(value.base) if financed else 0.0)
    m.share("stock_spending", stacked("j", {"govz": government, "ngovz": value - government}))


def base_capital_stocks(m: Builder) -> Array:
    """The stock that base-year investment keeps growing steadily, unless the data says otherwise."""
    data = m.data
    stocks: dict[tuple[str, ...], float] = {}
    for (capital,), delta in m.depreciation.to_dict().items():
        invested, rent = float(m.new_capital.base.at(f=capital)), data.sam.total([capital], data.activities)
        flow, rate = invested, data.growth_behind(capital) + delta
        if data.mode != "balanced":
            if (capital,) in data["capstock0"]:
                flow, rate = data["capstock0"].get(capital), 1.0
            elif rent and data.option("capital_stock") == "profit":
                profit = data["dinam"].get("netprfrat", capital, default=data["dinam"].get("netprfrat", "dummy"))
                flow, rate = rent, profit + delta
        # A static run needs no depreciation rates, and then measures capital by a year's flow.
        stocks[capital,] = flow / rate if flow > 0 and rate > 0 else rent or invested
    return Array.of("f", stocks)


def public_capital(m: Builder) -> None:
    """INV-7 for the stocks that earn no rent. Their dimension is k."""
    base = base_capital_stocks(m).where(f=m.data.public_capital).nonzero().rename(f="k")
    owned = base.tagged(i=m.data.government)
    scaling, addition = m.parameter("kgadj", owned.filled(1.0)), m.parameter("dkg", owned.filled(0.0))
    stock = (m.parameter("opening_public_capital", base) * scaling + addition).by("k")
    KG = m.define("KG", stock, never_negative=True)
    m.carry("opening_public_capital", (1 - m.depreciation.rename(f="k")) * KG + m.new_capital.rename(f="k").on(KG))
    use_public_capital(m, KG, base)


def use_public_capital(m: Builder, KG: Array, base: Array) -> None:
    """What `production` needs to know of it."""
    m.share("reference_KG", m.in_reference("reference_public_capital", KG))
    # Under balanced growth only capital beyond the balanced path can raise productivity.
    usual = m.growing("usual_public_capital", base) if m.data.mode == "balanced" else base
    m.share("public_capital_index", KG / usual)
