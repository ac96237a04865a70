"""Solves a plan year by year, checks each solution, and freezes the reference run."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from isim_py.data.goal_targets import Shortfall
from isim_py.engine.array import Array, Floats
from isim_py.engine.index import Index, Positions
from isim_py.engine.newton import TOLERANCE, Newton, Stalled
from isim_py.model.assembly import Model
from isim_py.runs.explanation import Failure, below_zero, explain, variable_in_words
from isim_py.runs.plan import Plan

ACCOUNTING_TOLERANCE = 1e-8
"""Of GDP: for Walras' law, the balance of the rebuilt SAM, and its match with the base year's."""


@dataclass
class Run:
    name: str
    solutions: Floats
    """A row for each year solved."""
    failure: Failure | None
    log: list[str]
    is_shocked: bool = False
    shortfalls: Sequence[Shortfall] = ()


def solve(
    model: Model,
    plan: Plan,
    reference: Floats | None,
    count: int,
    each_year: Callable[[], None],
    nearby: Floats | None = None,
) -> Run:
    """The first `count` years. `reference` is None for the reference run itself. `nearby` is a closer start."""
    reference = reference if nearby is None else nearby
    system, newton, width = model.system, Newton(model.system), len(model.system.base)
    opening = model.positions(model.dynamics.carried)
    closing = model.positions(model.dynamics.carried, ".next")
    solutions: list[Floats] = []
    log, failure = [], None
    for number, year in enumerate(model.data.years[:count]):
        target = plan.inputs[number].copy()
        if solutions:
            target[opening] = solutions[-1][closing]
        if reference is None:
            known = solutions[-1][:width] if solutions else system.base
            trends = [(solutions[-2], solutions[-1])] if number > 1 else []
        else:
            known = reference[number, :width]
            trends = [(reference[number - 1], solutions[-1])] if solutions else []
        newton.use(plan.closures[number].free)
        steps = newton.steps
        try:
            inputs = newton.solve(target, known, trends, lambda found: not below_zero(model, system.solution(found)))
        except Stalled as stalled:
            failure = explain(model, plan.name, year, stalled)
            break
        solution = system.solution(inputs)
        worst, walras, gap = _errors(model, solution)
        log.append(
            f"{year}: {newton.steps - steps} steps, residual {worst:.0e}, Walras {walras:.0e}, SAM gap {gap:.0e}"
        )
        if fault := _fault(model, solution, (worst, walras, gap), is_base_year=reference is None and not solutions):
            message = (
                f"{plan.name} solved in {year}, but {fault}, so no result is shown. Please report this as a defect."
            )
            failure = Failure(plan.name, year, message)
            break
        solutions.append(solution)
        each_year()
    return Run(plan.name, np.array(solutions), failure, log)


def frozen(model: Model, solutions: Floats) -> Floats:
    """The reference run as scenarios start from it.

    Whatever a rule or closure did to a lever becomes the lever's own path. Each year then solves the model under any
    closure, so a scenario with no shock equals base.
    """
    inputs = solutions[:, : len(model.system.base)].copy()
    levers, remembered = list(model.levers), model.dynamics.remembered
    inputs[:, model.positions(levers, ".path")] = solutions[:, model.positions(levers, ".level")]
    for steering in (".SCAL", ".RULE", ".POINTS"):
        inputs[:, model.positions(levers, steering)] = 0
    inputs[:, model.positions(remembered)] = solutions[:, model.positions(remembered, ".now")]
    inputs[:, model["in_scenario"].span] = 1
    return np.array([model.system.solution(row) for row in inputs])


def _errors(model: Model, solution: Floats) -> tuple[float, float, float]:
    """The largest residual; and, as shares of GDP, the Walras gap and the largest gap in the rebuilt SAM."""
    gdp, sam = solution[model["GDPMP"].start], solution[model["SAM"].span]
    receivers, payers, count = _accounts(model["SAM"].index)
    gaps = np.bincount(receivers, sam, count) - np.bincount(payers, sam, count)
    walras = solution[model["WALRAS"].start] * solution[model["EXR"].start]
    residuals = model.system.residuals(solution[: len(model.system.base)])
    return float(np.abs(residuals).max()), float(abs(walras) / gdp), float(np.abs(gaps).max() / gdp)


@lru_cache(maxsize=1)
def _accounts(cells: Index) -> tuple[Positions, Positions, int]:
    """The number of each cell's receiver and payer, and how many accounts there are."""
    names, numbers = np.unique(cells.keys, return_inverse=True)
    receivers, payers = numbers.reshape(-1, 2).T
    return receivers, payers, len(names)


def _fault(model: Model, solution: Floats, errors: tuple[float, float, float], is_base_year: bool) -> str:
    worst, walras, gap = errors
    if not np.isfinite(solution).all():
        return f"{variable_in_words(model, int(np.argmin(np.isfinite(solution))))} is not a number"
    if not worst <= TOLERANCE:
        return f"an equation is off by {worst:.1e}"
    if not walras <= ACCOUNTING_TOLERANCE:
        return f"Walras' law fails by {walras:.1e} of GDP"
    if not gap <= ACCOUNTING_TOLERANCE:
        return f"the rebuilt SAM is out of balance by {gap:.1e} of GDP"
    if is_base_year:
        given = Array.of("receiver payer", dict(model.data.sam.flows.items()))
        difference = Array(model["SAM"].index, solution[model["SAM"].span]) - given
        for pair in difference.nonzero(above=ACCOUNTING_TOLERANCE * model.data.gdp).index.keys:
            return f"it does not reproduce what {pair[1]} pays {pair[0]} in the SAM"
    return ""
