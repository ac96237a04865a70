"""The exact sparse Jacobian of a function, by the chain rule over its own stages.

Each cell has a slope in each of its operands. Starting from the results, slopes are multiplied along these links, one
depth at a time, down to the variables. Which products there are is worked out once, so an evaluation only multiplies
and adds.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from isim_py.engine.factors import Matrix, is_small
from isim_py.engine.functions import Function, grouped
from isim_py.engine.graph import Floats
from isim_py.engine.index import Positions

if TYPE_CHECKING:
    from scipy import sparse

_SLOPES: dict[np.ufunc, tuple[Callable[..., Floats] | float, ...]] = {
    np.add: (1.0, 1.0),
    np.subtract: (1.0, -1.0),
    np.multiply: (lambda f, x, y: y, lambda f, x, y: x),
    np.divide: (lambda f, x, y: 1 / y, lambda f, x, y: -f / y),
    np.power: (lambda f, x, y: y * x ** (y - 1), lambda f, x, y: f * np.log(x)),
    np.fmax: (lambda f, x, y: (np.sign(x - y) + 1) / 2, lambda f, x, y: (np.sign(y - x) + 1) / 2),
    np.fmin: (lambda f, x, y: (np.sign(y - x) + 1) / 2, lambda f, x, y: (np.sign(x - y) + 1) / 2),
    np.log: (lambda f, x: 1 / x,),
    np.exp: (lambda f, x: f,),
    np.log1p: (lambda f, x: 1 / (1 + x),),
    np.expm1: (lambda f, x: np.exp(x),),
}
"""Of f = operation(x, y), in x and in y."""


class _Depth(NamedTuple):
    """How the cells of one depth get their derivatives: one for each result that they move."""

    links: Positions
    users: Positions
    borrowers: Positions
    """The cells of the first links. Each has one user, so its derivatives are that user's, times a number."""
    counts: Positions
    """For each of the other links, how many derivatives its user has."""
    known: Positions
    """Where those stand."""
    groups: Positions
    span: slice


class Jacobian:
    def __init__(self, function: Function, variable_count: int) -> None:
        """The variables are the first of the function's inputs."""
        self._function, self._shape = function, (len(function.results), variable_count)
        self._plan(*self._find_links())
        self._first = self._last = b"", 0, np.zeros(0)

    def __call__(self, inputs: Floats) -> sparse.csc_array:
        from scipy import sparse

        return sparse.csc_array((self._nonzeros(inputs), self._rows, self._starts), shape=self._shape)

    def scaled(self, inputs: Floats, columns: Positions, scales: Floats) -> Matrix:
        """These columns, each times its scale."""
        if is_small(self._shape[0]):
            whole = np.zeros(self._shape)
            whole[self._rows, np.arange(self._shape[1]).repeat(np.diff(self._starts))] = self._nonzeros(inputs)
            return whole[:, columns] * scales
        matrix = self(inputs)[:, columns]
        matrix.data *= np.repeat(scales, np.diff(matrix.indptr))
        matrix.eliminate_zeros()
        return matrix

    def _nonzeros(self, inputs: Floats) -> Floats:
        """A calibration's first and last are kept, since each closure asks for the base year's."""
        if (asked := (inputs.tobytes(), self._function.calibration)) != self._last[:2]:
            self._last = self._first if asked == self._first[:2] else (*asked, self._evaluate(inputs))
        if self._first[1] != self._last[1]:
            self._first = self._last
        return self._last[2].copy()

    def _evaluate(self, inputs: Floats) -> Floats:
        values, slopes = self._function.values(inputs), self._slopes
        multiples, derivatives = np.ones(len(values) + self._shape[0]), np.ones(self._depths[-1].span.stop)
        with np.errstate(all="ignore"):
            for slope, part, arguments in self._varying:
                slopes[part] = slope(*map(values.take, arguments))
            for links, users, borrowers, counts, known, groups, span in self._depths:
                weights = slopes[links] * multiples[users]
                multiples[borrowers] = weights[: len(borrowers)]
                derivatives[span] = np.bincount(
                    groups, weights[len(borrowers) :].repeat(counts) * derivatives.take(known)
                )
        return derivatives[span].copy()

    def _find_links(self) -> tuple[Positions, Positions, Positions]:
        """Each link's cell, operand, and operand's depth. Cells that no variable moves have none."""
        function = self._function
        depth = np.full(function.size, -1, dtype=np.intp)
        depth[: self._shape[1]] = 0
        by_slope: dict[Callable[..., Floats] | float, list[tuple[Positions, ...]]] = {}
        for stage in function.stages:
            cells = np.arange(stage.span.start, stage.span.stop) if stage.operation else stage.span.start + stage.groups
            for slope, operand in zip(
                _SLOPES[stage.operation] if stage.operation else (1.0,), stage.operands, strict=True
            ):
                if len(kept := (depth[operand] >= 0).nonzero()[0]):
                    arguments = [one[kept] for one in stage.operands] if callable(slope) else []
                    link = operand[kept], cells[kept], *arguments
                    depth[link[1]] = stage.depth
                    by_slope.setdefault(slope, []).append(link)
        # The results are cells of their own, after all others.
        kept = np.flatnonzero(depth[function.results] >= 0)
        by_slope.setdefault(1.0, []).append((function.results[kept], function.size + kept))

        used, users, slopes, start = [], [], [], 0
        self._varying: list[tuple[Callable[..., Floats], slice, list[Positions]]] = []
        for slope, links in by_slope.items():
            operands, *arguments = map(np.concatenate, zip(*links, strict=True))
            used.append(operands)
            users.append(arguments[0])
            slopes.append(np.full(len(operands), np.nan if callable(slope) else slope))
            if callable(slope):
                self._varying.append((slope, slice(start, start + len(operands)), arguments))
            start += len(operands)
        self._slopes = np.concatenate(slopes)
        operands = np.concatenate(used)
        return np.concatenate(users), operands, depth[operands]

    def _plan(self, users: Positions, used: Positions, depths: Positions) -> None:
        """A cell's derivatives stand together, in the order of the results. The variables' come last."""
        size, (height, width) = self._function.size, self._shape
        first, count = np.zeros((2, size + height), dtype=np.intp)
        first[size:], count[size:] = np.arange(height), 1
        rows, end = np.arange(height, dtype=np.intc), height
        borrows = (np.bincount(used)[used] == 1) & (depths > 0)
        self._depths: list[_Depth] = []
        order = np.lexsort((used, ~borrows, -depths))
        for links in np.split(order, np.flatnonzero(np.diff(depths[order])) + 1):
            lent, added = links[: (split := np.count_nonzero(borrows[links]))], links[split:]
            first[used[lent]], count[used[lent]] = first[users[lent]], count[users[lent]]
            counts = count[users[added]]
            known = np.arange(counts.sum()) + (first[users[added]] - counts.cumsum() + counts).repeat(counts)
            cells, moved = used[added].repeat(counts), rows[known]
            places, groups = grouped(cells * height + moved)
            cells = cells[places]
            starts, owners = grouped(cells)
            first[cells[starts]], count[cells[starts]] = end + starts, np.bincount(owners)
            span, end = slice(end, end + len(places)), end + len(places)
            rows = np.concatenate([rows, np.empty(end, dtype=np.intc)]) if end > len(rows) else rows
            rows[span] = moved[places]
            known, groups = known.astype(np.intc), groups.astype(np.intc)  # these are most of the memory
            self._depths.append(_Depth(links, users[links], used[lent], counts, known, groups, span))
        self._rows = rows[span].copy()
        self._starts = np.concatenate([[0], count[:width].cumsum()]).astype(np.intc)
