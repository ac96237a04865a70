"""The record of how each number of a system is worked out from its inputs.

Each number is a *cell*. A Node lists cells, so picking, repeating and joining them costs the solver nothing.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from isim_py.engine.index import Positions

Floats = NDArray[np.float64]


class Node(NamedTuple):
    cells: Positions
    depth: int
    """More than that of anything that it is made from."""


class Step(NamedTuple):
    """cell = operation(operands), side by side. With no operation, each cell is the sum of the operands beside it."""

    depth: int
    operation: np.ufunc | None
    cells: Positions
    operands: tuple[Positions, ...]


class Graph:
    def __init__(self) -> None:
        self.size = 0
        self._steps: list[Step] = []
        self._constants: list[tuple[Positions, Floats]] = []

    def input(self, length: int) -> Node:
        return Node(self._new_cells(length), 0)

    def constant(self, values: Floats) -> Node:
        """Data. It stays an input of the compiled functions, so they serve for other data too."""
        node = self.input(len(values))
        self._constants.append((node.cells, values))
        return node

    def mapped(self, operation: np.ufunc, node: Node) -> Node:
        return self._step(node.depth, operation, len(node.cells), (node.cells,))

    def combined(self, operation: np.ufunc, left: Node, right: Node) -> Node:
        """A side with one cell meets every cell of the other."""
        first, second = left.cells, right.cells
        if len(first) < len(second):
            first = first.repeat(len(second))
        elif len(second) < len(first):
            second = second.repeat(len(first))
        return self._step(max(left.depth, right.depth), operation, len(first), (first, second))

    def added_up(self, node: Node, groups: Positions, count: int) -> Node:
        sums = Node(self._new_cells(count), node.depth + 1)
        self._steps.append(Step(sums.depth, None, sums.cells[groups], (node.cells,)))
        return sums

    def constants(self) -> tuple[Positions, Floats]:
        """Their cells, and their values."""
        return _chained(cells for cells, _ in self._constants), np.concatenate([[], *(v for _, v in self._constants)])

    def stages(self) -> list[Step]:
        """The steps in an order in which they can be done. Those of one depth and operation are made one."""
        alike: dict[tuple[int, np.ufunc | None], list[Step]] = {}
        for step in sorted(self._steps, key=lambda step: step.depth):
            alike.setdefault(step[:2], []).append(step)
        return [
            Step(
                *kind,
                _chained(one.cells for one in steps),
                tuple(map(_chained, zip(*(one.operands for one in steps), strict=True))),
            )
            for kind, steps in alike.items()
        ]

    def structure(self, *nodes: Node) -> bytes:
        """The same for two graphs that work these nodes out in the same way, whatever their constants are."""
        digest = hashlib.sha256(
            " ".join(step.operation.__name__ if step.operation else "sum" for step in self._steps).encode()
        )
        parts = [cells for step in self._steps for cells in (step.cells, *step.operands)]
        parts += [cells for cells, _ in (*nodes, *self._constants)]
        digest.update(np.array(list(map(len, parts))).data)
        digest.update(_chained(parts).data)
        return digest.digest()

    def _step(self, after: int, operation: np.ufunc, length: int, operands: tuple[Positions, ...]) -> Node:
        cells = self._new_cells(length)
        self._steps.append(Step(after + 1, operation, cells, operands))
        return Node(cells, after + 1)

    def _new_cells(self, count: int) -> Positions:
        self.size += count
        return np.arange(self.size - count, self.size)


def joined(nodes: Iterable[Node]) -> Node:
    """One after another."""
    parts = list(nodes)
    return Node(_chained(node.cells for node in parts), max((node.depth for node in parts), default=0))


def _chained(parts: Iterable[Positions]) -> Positions:
    return np.concatenate(list(parts) or [np.zeros(0, dtype=np.intp)])
