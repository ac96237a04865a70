"""The carbon that changes of land use release or store: the fall in what all classes of land hold."""

from __future__ import annotations

from isim_py.engine.array import Array
from isim_py.model.builder import Builder
from isim_py.topics.environment.forests import Forests


def land_use_emissions(m: Builder, forests: Forests, QLAND: Array, QF: Array) -> Array:
    """Over gas, source and d, which is the class of land. Forest counts as farm land in the year it is cleared."""
    land, scaling = m.data.land, m.data["scaling"]
    to_emissions = scaling.get("qlandto1") / scaling.get("emito1", default=1.0)
    held = m.named("landcarbon", m.table("landcarbon").on(QLAND.where(lnd=m.data["landcarbon"].labels())))

    cleared = (Array.ones("lnd forest", land.forest_of.items()) * forests.cleared.rename(lnd="forest")).by("lnd")
    classes = Array.ones("f lnd", land.crops) * QF.base.where(a=m.data.inputs.members("acro")).by("f")
    classes = classes + Array.ones("f lnd", land.pasture) * QF.base.where(a=m.data.inputs.members("aliv")).by("f")
    farmed = (classes.shares("lnd") * forests.new_farm_land).by("lnd")
    closing = (QLAND - cleared.where(lnd=land.natural) + farmed).on(held)

    opening = m.parameter("last_land_use", QLAND.base.on(held))
    m.explain("last_land_use", "ENV", "Land use after the year's clearing is remembered for a year.")
    m.carry("last_land_use", closing)
    return (to_emissions * held * (opening - closing)).rename(lnd="d").tagged(gas="CO2eq", source="LULC")
