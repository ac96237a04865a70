"""Models for datasets that differ only in their elasticities, without compiling or planning again."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from isim_py.data.dataset import Dataset
from isim_py.engine.array import Floats
from isim_py.engine.system import Tracer
from isim_py.findings import Findings
from isim_py.model.assembly import Model, build_model, declare_blocks
from isim_py.model.builder import Builder
from isim_py.model.closure import SHARE_VARIABLES
from isim_py.runs.batch import Batch
from isim_py.runs.plan import Plan, Planner

_MOST_KEPT = 3
"""Structures. Draws nearly always share one; an elasticity of exactly 1 can make another."""


class Recalibrator:
    def __init__(self) -> None:
        self._batches: dict[Hashable, Batch] = {}

    def batch_for(self, data: Dataset) -> Batch:
        """It gives the numbers of a fresh build, bit for bit, and holds until the next call."""
        traced = _TracingBuilder(data)
        declare_blocks(traced)
        structure = traced.structure()
        if batch := self._batches.pop(structure, None):
            model = batch.model
            model.system.take_numbers(traced)
            model.data, model.dynamics, model.swaps = data, traced.dynamics, traced.swaps
        else:
            model = build_model(data)
            batch = Batch(model, _Replanner(model))
        self._batches[structure] = batch
        if len(self._batches) > _MOST_KEPT:
            del self._batches[next(iter(self._batches))]
        return batch


class _TracingBuilder(Tracer, Builder):
    pass


class _Replanner(Planner):
    """Keeps each run's closures while the same shares and weights are zero, which is all they ask of the inputs."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        names = [*SHARE_VARIABLES.values(), *(f"{lever}.weight" for lever in model.levers)]
        self._asked = model.positions(names)
        self._plans: dict[str | None, Plan] = {}

    def _plan(self, scenario: str | None, reference: Floats, findings: Findings) -> Plan:
        if kept := self._plans.get(scenario):
            inputs = kept.inputs_from(reference)
            if np.array_equal(inputs[:, self._asked] != 0, kept.inputs[:, self._asked] != 0):
                return replace(kept, inputs=inputs)
        plan = super()._plan(scenario, reference, findings)
        self._plans[scenario] = replace(plan, inputs=plan.inputs.copy())
        return plan
