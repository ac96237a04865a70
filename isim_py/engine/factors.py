"""Sparse LU factors, in an order that keeps them small, with Broyden's corrections on top."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, min_weight_full_bipartite_matching
from scipy.sparse.linalg import SuperLU, splu

from isim_py.engine.array import Floats
from isim_py.engine.index import Positions

_MOST_CORRECTIONS = 120


@dataclass
class Factors:
    """Of the matrix with its rows and columns in these orders."""

    lu: SuperLU
    rows: Positions
    columns: Positions

    def solve(self, vector: Floats, transposed: bool = False) -> Floats:
        taken, given = (self.columns, self.rows) if transposed else (self.rows, self.columns)
        solution = np.empty_like(vector)
        solution[given] = self.lu.solve(vector[taken], "T" if transposed else "N")
        return solution

    @cached_property
    def sign(self) -> int:
        """Of the determinant."""
        count, pairing = len(self.rows), np.empty_like(self.rows)
        pairing[self.rows[np.argsort(self.lu.perm_r)]] = self.columns[np.argsort(self.lu.perm_c)]
        cycles, _ = connected_components(sparse.csr_array((np.ones(count), pairing, np.arange(count + 1))))
        return -1 if (count - cycles + np.count_nonzero(self.lu.U.diagonal() < 0)) % 2 else 1


def factorise(matrix: sparse.csc_array, like: Factors | None = None) -> Factors | None:
    """None for a matrix that is singular or not finite. Finding an order costs most, so that of `like` is reused.

    Each equation is first paired with a variable that weighs heavily in it. A symmetric ordering then fills in about a
    third as much as it otherwise would.
    """
    if not np.isfinite(matrix.data).all():
        return None
    try:
        if like is None:
            rows, columns = _paired_rows(matrix), np.arange(matrix.shape[1])
        else:
            order = np.argsort(like.lu.perm_c)
            rows, columns = like.rows[order], like.columns[order]
        ordered = matrix[:, columns]
        ordered.indices, ordered.has_sorted_indices = np.argsort(rows).astype(np.intc)[ordered.indices], False
        ordered.indptr = ordered.indptr.astype(np.intc)
        ordering = "MMD_AT_PLUS_A" if like is None else "NATURAL"
        return Factors(splu(ordered, ordering, diag_pivot_thresh=0.1, options={"SymmetricMode": True}), rows, columns)
    except (RuntimeError, ValueError):  # no pivot, or no pairing
        return None


def _paired_rows(matrix: sparse.csc_array) -> Positions:
    # Whole numbers, on which the matching is sure to end.
    weights = np.round(10 * (1000 - np.log(np.abs(matrix.data) + 1e-300)))
    by_column = sparse.csr_array((weights, matrix.indices.astype(np.intc), matrix.indptr.astype(np.intc)), matrix.shape)
    return np.asarray(min_weight_full_bipartite_matching(by_column)[1], dtype=np.intp)


class Inverse:
    """An estimate of the inverse Jacobian: (I + Uᵀ V) × that of the factors. It learns from each step."""

    def __init__(self, factors: Factors) -> None:
        self.factors, self._count = factors, 0
        self._u, self._v = np.empty((2, _MOST_CORRECTIONS, len(factors.rows)))

    def corrected(self, plain: Floats) -> Floats:
        """From what the factors alone give."""
        return plain + (self._v[: self._count] @ plain) @ self._u[: self._count]

    def learn(self, step: Floats, change: Floats) -> None:
        """Broyden's update. `change` is what the step did to the residuals, solved with the factors alone."""
        if self._count == _MOST_CORRECTIONS:
            self._count = 0
        u, v, expected = self._u[: self._count], self._v[: self._count], self.corrected(change)
        if agreement := step @ expected:
            self._u[self._count], self._v[self._count] = (step - expected) / agreement, step + (u @ step) @ v
            self._count += 1
