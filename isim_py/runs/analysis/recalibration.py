"""Models for datasets that differ only in their elasticities, without compiling or planning again."""

from __future__ import annotations

from collections.abc import Hashable

from isim_py.data.dataset import Dataset
from isim_py.engine.index import Shared, sharing
from isim_py.model.assembly import build_model, declare_blocks
from isim_py.model.builder import Builder
from isim_py.runs.batch import Batch

_MOST_KEPT = 3
"""Structures. Draws nearly always share one; an elasticity of exactly 1 can make another."""


class Recalibrator:
    def __init__(self) -> None:
        self._batches: dict[Hashable, Batch] = {}
        self._indices: Shared = {}

    def batch_for(self, data: Dataset) -> Batch:
        """It gives the numbers of a fresh build, bit for bit, and holds until the next call."""
        with sharing(self._indices):
            traced = Builder(data)
            declare_blocks(traced)
        structure = traced.structure()
        if batch := self._batches.pop(structure, None):
            model = batch.model
            model.system.take_numbers(traced)
            model.data, model.dynamics, model.swaps = data, traced.dynamics, traced.swaps
        else:
            batch = Batch(build_model(data))
        self._batches[structure] = batch
        if len(self._batches) > _MOST_KEPT:
            del self._batches[next(iter(self._batches))]
        return batch
