"""Forest, deforestation and land use. Deforestation is exogenous, and the cleared area is farm land a year later."""

from __future__ import annotations

from isim_py.engine.array import Array, concatenated
from isim_py.model.builder import Builder


def planted_forest_trend(m: Builder) -> Array:
    """Each forest factor follows the area of its plantations, over all the years of qfor0."""
    areas = m.table("qfor0", "lnd t")
    return (Array.ones("f lnd", m.data.land.planted) * (areas / areas.nonzero().at(t=m.data.years[0]))).by("f", "t")


def deforestation(m: Builder) -> None:
    data, land = m.data, m.data.land
    forest_of, hectares = Array.ones("lnd forest", land.forest_of.items()), m.table("qfbase", "f a").by("f")
    planted = Array.ones("f lnd", land.planted) * hectares * planted_forest_trend(m)
    areas = m.table("qfor0", "lnd t").where(lnd=land.natural) + planted.by("lnd", "t")
    planned = (areas * forest_of).by("forest", "t").rename(forest="lnd")
    base = planned.at(t=data.years[0])
    next_year = Array.ones("t next", ((year, str(int(year) + 1)) for year in data.years))
    cleared = planned.where(t=data.years) - (planned.rename(t="next") * next_year).by("lnd", "t")
    QDEFOR = m.series("QDEFOR", base, cleared if data.mode in ("gdp", "tfp") else cleared.filled(0.0))

    burned = forest_of.where(lnd=land.burned).by("lnd").filled(0.0)
    regrown = m.parameter("dqburned", burned)
    added = m.parameter("dqfor", base.filled(0.0)) + (regrown * forest_of).by("forest").rename(forest="lnd")
    forest = m.share("forest", m.parameter("opening_forest", base) + added)
    m.carry("opening_forest", forest - QDEFOR)
    m.carry("opening_burned", m.share("burned", m.parameter("opening_burned", burned) - regrown))
    m.share("cleared_land", ((Array.ones("f lnd", land.receivers) * hectares).shares("f") * QDEFOR).by("f"))


def land_use(m: Builder) -> None:
    land, members = m.data.land, m.data.inputs.members

    def used(classes: list[tuple[str, str]], activities: list[str]) -> Array:
        return (Array.ones("f lnd", classes) * m.QF.where(a=activities)).by("lnd")

    forest_of = Array.ones("lnd forest", land.forest_of.items())
    planted = used(land.planted, m.data.activities)
    unplanted = m.forest.rename(lnd="forest") - (planted * forest_of).by("forest")
    natural = (forest_of.where(lnd=land.natural) * unplanted).by("lnd")
    farms = used(land.crops, members("acro")) + used(land.pasture, members("aliv"))
    farm_totals = (farms * Array.ones("lnd total", land.farm_total_of.items())).by("total").rename(total="lnd")
    m.define("QLAND", concatenated([m.forest, natural, planted, farm_totals, farms, m.burned]), never_negative=True)
