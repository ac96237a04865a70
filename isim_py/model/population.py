"""Population, and the trends that hang on it."""

from __future__ import annotations

from isim_py.engine.array import Array
from isim_py.model.builder import Builder, members


def population(m: Builder) -> None:
    data = m.data
    groups = Array.ones("i", members([*data.households, "agelab"]))
    base = m.table("pop0", "i t").at(t=data.years[0]).on(groups, fill=1.0)
    if data.mode == "balanced":
        trend = groups * labour_trend(m)
    else:
        trend = (m.yearly("pop0", "i") / base).on(groups * m.gdp_trend, fill=1.0)
    POP = m.growing("POP", base, m.share("population_trend", trend))
    m.share("population_shock", POP / m.in_reference("reference_population", POP))

    last_year = m.parameter("last_population", base)
    m.share("population_growth", POP / last_year)
    m.carry("last_population", POP)


def labour_trend(m: Builder) -> Array:
    """Of people, under balanced growth."""
    return m.by_year(m.data.growth_index(dict.fromkeys(m.data.years, m.data["ssgrw"].get("qlab"))))
