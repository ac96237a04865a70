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

_SLOPES: dict[np.ufunc | None, tuple[Callable[..., Floats] | float, ...]] = {
    None: (1.0,),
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
"""Of f = operation(x, y), in x and in y. None is a sum."""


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
        function, depths = self._function, self._depths_of_cells()
        alike: dict[np.ufunc | None, list[tuple[Positions, ...]]] = {}
        for _, operation, span, operands, groups in function.stages:
            cells = np.arange(span.start, span.stop) if operation else span.start + groups
            alike.setdefault(operation, []).append((cells, *operands))
        # The results are cells of their own, after all others.
        alike.setdefault(None, []).append((function.size + np.arange(self._shape[0]), function.results))

        used, users, slopes, start = [], [], [], 0
        self._varying: list[tuple[Callable[..., Floats], slice, list[Positions]]] = []
        for operation, stages in alike.items():
            arguments = [np.concatenate(parts) for parts in zip(*stages, strict=True)]
            for slope, operand in zip(_SLOPES[operation], arguments[1:], strict=True):
                kept = (depths[operand] >= 0).nonzero()[0]
                used.append(operand[kept])
                users.append(arguments[0][kept])
                slopes.append(np.full(len(kept), np.nan if callable(slope) else slope))
                if callable(slope):
                    self._varying.append((slope, slice(start, start + len(kept)), [one[kept] for one in arguments]))
                start += len(kept)
        self._slopes = np.concatenate(slopes)
        operands_used = np.concatenate(used)
        return np.concatenate(users), operands_used, depths[operands_used]

    def _depths_of_cells(self) -> Positions:
        """-1 for those that no variable moves."""
        depths, moves = np.zeros(self._function.size, np.intp), np.arange(self._function.size) < self._shape[1]
        for depth, operation, span, operands, groups in self._function.stages:
            depths[span] = depth
            if operation:
                np.logical_or(moves[operands[0]], moves[operands[-1]], out=moves[span])
            else:
                moves[span][groups[moves[operands[0]]]] = True
        return np.where(moves, depths, -1)

    def _plan(self, users: Positions, used: Positions, depths: Positions) -> None:
        """A cell's derivatives stand together, from `first` to `stop`, by result. The variables' come last."""
        size, (height, width) = self._function.size, self._shape
        first, stop = np.zeros((2, size + height), dtype=np.intp)
        first[size:], stop[size:] = np.arange(height), np.arange(height) + 1
        rows, end = np.arange(height, dtype=np.intc), height
        # From the deepest down, and at each depth the borrowers first.
        turns = -2 * depths - ((np.bincount(used)[used] == 1) & (depths > 0))
        links = np.lexsort((used, turns))
        users, used, turns = users[links], used[links], turns[links]
        turns_of_others = -2 * np.bincount(depths).nonzero()[0][::-1]
        self._depths: list[_Depth] = []
        for start, split, after in turns.searchsorted(turns_of_others[:, None] + [-1, 0, 1]).tolist():
            borrowers, lenders = used[start:split], users[start:split]
            first[borrowers], stop[borrowers] = first[lenders], stop[lenders]
            targets, sources = used[split:after], users[split:after]
            counts = stop[sources] - first[sources]
            known = (stop[sources] - counts.cumsum()).repeat(counts)
            known += np.arange(len(known))
            cells, moved = targets.repeat(counts), rows[known]
            places, groups = grouped(cells * height + moved)
            span, end = slice(end, end + len(places)), end + len(places)
            cells = cells[places]
            first[targets] = span.start + cells.searchsorted(targets)
            stop[targets] = span.start + cells.searchsorted(targets, "right")
            rows = np.concatenate([rows, np.empty(end, dtype=np.intc)]) if end > len(rows) else rows
            rows[span] = moved[places]
            known, groups = known.astype(np.intc), groups.astype(np.intc)  # these are most of the memory
            self._depths.append(_Depth(links[start:after], users[start:after], borrowers, counts, known, groups, span))
        self._rows = rows[span].copy()
        self._starts = np.concatenate([[0], (stop - first)[:width].cumsum()]).astype(np.intc)
