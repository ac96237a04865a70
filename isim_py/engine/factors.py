"""The factors of a matrix, with Broyden's corrections on top."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from isim_py.engine.graph import Floats
from isim_py.engine.index import Positions

if TYPE_CHECKING:
    from scipy import sparse
    from scipy.sparse.linalg import SuperLU

Matrix: TypeAlias = "Floats | sparse.csc_array"
_MOST_CORRECTIONS = 120


def is_small(equations: int) -> bool:
    """Whether to hold their matrix whole. Inverting it is then quicker than sparse factors, and SciPy is not loaded."""
    return equations <= 150


@dataclass
class DenseFactors:
    matrix: Floats
    inverse: Floats

    def solve(self, vector: Floats, transposed: bool = False) -> Floats:
        return vector.dot(self.inverse) if transposed else self.inverse.dot(vector)

    @cached_property
    def sign(self) -> int:
        """Of the determinant."""
        return int(np.linalg.slogdet(self.matrix)[0])


@dataclass
class SparseFactors:
    """LU factors of the matrix with its rows and columns in these orders."""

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
        from scipy.sparse import csgraph, csr_array

        count, pairing = len(self.rows), np.empty_like(self.rows)
        pairing[self.rows[np.argsort(self.lu.perm_r)]] = self.columns[np.argsort(self.lu.perm_c)]
        cycles, _ = csgraph.connected_components(csr_array((np.ones(count), pairing, np.arange(count + 1))))
        return -1 if (count - cycles + np.count_nonzero(self.lu.U.diagonal() < 0)) % 2 else 1


Factors = DenseFactors | SparseFactors


def factorise(matrix: Matrix, like: Factors | None = None) -> Factors | None:
    """None for a matrix that is singular or not finite."""
    try:
        if isinstance(matrix, np.ndarray):
            return DenseFactors(matrix, np.linalg.inv(matrix)) if np.isfinite(matrix).all() else None
        return _sparse_factors(matrix, like) if np.isfinite(matrix.data).all() else None
    except (RuntimeError, ValueError):  # no pivot, or no pairing
        return None


def with_diagonal_added(matrix: Matrix, diagonal: Floats) -> Matrix:
    if isinstance(matrix, np.ndarray):
        return matrix + np.diag(diagonal)
    from scipy import sparse

    return sparse.csc_array(matrix + sparse.diags_array(diagonal))


def _sparse_factors(matrix: sparse.csc_array, like: Factors | None) -> SparseFactors:
    """Finding an order that keeps them small costs most, so that of `like` is reused.

    Each equation is first paired with a variable that weighs heavily in it. A symmetric ordering then fills in about a
    third as much as it otherwise would.
    """
    from scipy.sparse.linalg import splu

    if isinstance(like, SparseFactors):
        order, ordering = np.argsort(like.lu.perm_c), "NATURAL"
        rows, columns = like.rows[order], like.columns[order]
    else:
        rows, columns, ordering = _paired_rows(matrix), np.arange(matrix.shape[1]), "MMD_AT_PLUS_A"
    ordered = matrix[:, columns]
    ordered.indices, ordered.has_sorted_indices = np.argsort(rows).astype(np.intc)[ordered.indices], False
    ordered.indptr = ordered.indptr.astype(np.intc)
    return SparseFactors(splu(ordered, ordering, diag_pivot_thresh=0.1, options={"SymmetricMode": True}), rows, columns)


def _paired_rows(matrix: sparse.csc_array) -> Positions:
    from scipy.sparse import csgraph, csr_array

    # Whole numbers, on which the matching is sure to end.
    weights = np.round(10 * (1000 - np.log(np.abs(matrix.data) + 1e-300)))
    by_column = csr_array((weights, matrix.indices.astype(np.intc), matrix.indptr.astype(np.intc)), matrix.shape)
    return np.asarray(csgraph.min_weight_full_bipartite_matching(by_column)[1], dtype=np.intp)


class Inverse:
    """An estimate of the inverse Jacobian: (I + Uᵀ V) × that of the factors. It learns from each step."""

    def __init__(self, factors: Factors, size: int) -> None:
        self.factors, self._count = factors, 0
        self._u, self._v = np.empty((2, _MOST_CORRECTIONS, size))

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
