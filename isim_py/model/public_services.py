"""Government capital by function: investment that follows services, and services that follow infrastructure.

MAMS 43, 45 and 46. The dimension of public capital is k.
"""

from __future__ import annotations

from isim_py.engine.array import Array
from isim_py.model.builder import Builder


def function_capital(m: Builder) -> list[str]:
    """The types whose investment is set here, and not by a rule."""
    return m.data.inputs.members("mgovcap", "minfra")


def maintenance(m: Builder, basket: Array) -> Array:
    """MAMS 43: government's purchases of infrastructure services."""
    return basket * (m.switched_on("k c", "minfra") * m.KG).by("c").hat


def investment_by_function(m: Builder) -> None:
    """Investment builds next year's stock. The base year's own investment shows what growth was expected then."""
    data, invested = m.data, m.function_investment.rename(f="k")
    stock = m.KG.on(invested)
    surviving = (1 - m.depreciation.rename(f="k").on(stock)) * stock
    base_growth = (invested.base + surviving.base) / stock.base

    # Services are expected to grow as they did since last year.
    level = ((m.switched_on("k a", "mgovcap") * m.PA.base * m.QA).by("k")).hat
    last_year = m.parameter("last_service_level", level.base / base_growth)
    m.carry("last_service_level", level)
    for_services = stock.base * level * level / last_year

    infrastructure = base_growth.where(k=data.inputs.members("minfra"))
    given = m.yearly("kggrw0", "k").where(t=data.years[1:])
    usual = infrastructure.filled(1.0) * m.gdp_growth_ahead.where(t=data.years[1:])
    rates = (infrastructure - 1).tagged(t=data.years[0]) + given + usual * (1 - given.filled(1.0).on(usual))
    for_infrastructure = stock * (1 + m.series("kggrw", infrastructure, rates))

    needed = for_services + for_infrastructure - surviving
    m.complementarity("government investment", invested / stock, (invested - needed) / stock)  # MAMS 45
