"""The development goals, and the services and living standards behind them: MAMS 67 to 69, 82 and 83."""

from __future__ import annotations

import math

from isim_py.engine.array import Array, concatenated, stacked
from isim_py.model import schooling
from isim_py.model.builder import Builder
from isim_py.model.ces import CES
from isim_py.model.logistic import Logistic
from isim_py.schema.mams import COMPLETION


def goals(m: Builder) -> None:
    data, development = m.data, m.data.development
    if not development:
        return
    curves, values = Logistic("goal", development.goal_curves), []
    MDGVAL = m.variable("MDGVAL", Array.of("goal", {(goal,): development.base_of(goal) for goal in development.goals}))
    services, people = _services(m), m.POP.where(i=data.households).sum()
    determinants = concatenated(
        [
            (services / people).hat.rename(service="x"),
            m.KG.hat.rename(k="x"),
            m.QHPC.hat.tagged(x="consumption"),
            MDGVAL.hat.rename(goal="x"),
        ]
    ).log()
    if development.cycles:
        values.append(schooling.behaviour(m, services, determinants).tagged(goal=COMPLETION))
    values.append(curves.at((curves.weights * determinants).by("goal")))  # MAMS 82 and 83
    m.equation("development goal", MDGVAL, concatenated(values))


def _services(m: Builder) -> Array:
    """MAMS 67 and 68, at base-year prices. What government buys and what others buy may be imperfect substitutes."""
    supplied = m.switched_on("service c", "mservice") * (m.PQD.base * m.bought)
    public, private = supplied.at(d=m.data.government), supplied.without(d=[m.data.government])
    parts = stacked("s", {"public": public.by("service"), "private": private.by("service")}).nonzero()
    total = parts.base.sum("s")
    # As in `output`, a CES of quantities is a CES of prices with the elasticity inverted.
    return m.define(
        "QHDAGG", total * CES(parts, parts.hat, 1 / m.table("hdelas", "service").on(total, fill=math.inf), "s").price
    )
