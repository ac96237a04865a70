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
    """Whether to hold their matrix whole. Inverting it a few dozen times is then quicker than loading SciPy."""
    return equations <= 250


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
            return DenseFactors(matrix, np.asarray(np.linalg.inv(matrix))) if np.isfinite(matrix).all() else None
        return _sparse_factors(matrix, like) if np.isfinite(matrix.data).all() else None
    except (RuntimeError, ValueError):  # no pivot, or no pairing
        return None


def with_diagonal_added(matrix: Matrix, diagonal: Floats) -> Matrix:
    if isinstance(matrix, np.ndarray):
        return matrix + np.diag(diagonal)
    from scipy import sparse

    return sparse.csc_array(matrix + sparse.diags_array(diagonal))


def _sparse_factors(matrix: sparse.csc_array, like: Factors | None) -> SparseFactors:
    """Each equation is paired with a variable that weighs heavily in it, and pairs with few entries go first.

    That keeps the factors small. The order of `like` is reused.
    """
    from scipy.sparse.linalg import splu

    if isinstance(like, SparseFactors):
        rows, columns = like.rows, like.columns
    else:
        rows = _paired_rows(matrix)
        columns = np.argsort(np.bincount(matrix.indices)[rows] * np.diff(matrix.indptr), kind="stable")
        rows = rows[columns]
    ordered = matrix[:, columns]
    ordered.indices, ordered.has_sorted_indices = np.argsort(rows).astype(np.intc)[ordered.indices], False
    ordered.indptr = ordered.indptr.astype(np.intc)
    return SparseFactors(
        splu(ordered, "NATURAL", diag_pivot_thresh=0.1, options={"SymmetricMode": True}), rows, columns
    )


def _paired_rows(matrix: sparse.csc_array) -> Positions:
    from scipy.sparse import csgraph, csr_array

    # Whole numbers, on which the matching is sure to end.
    weights = np.round(10 * (1000 - np.log(np.abs(matrix.data) + 1e-300)))
    by_column = csr_array((weights, matrix.indices.astype(np.intc), matrix.indptr.astype(np.intc)), matrix.shape)
    return np.asarray(csgraph.min_weight_full_bipartite_matching(by_column)[1], dtype=np.intp)


class Inverse:
    """An estimate of the inverse Jacobian: (I + Uᵀ V) × that of the factors. It learns from each step."""

    def __init__(self, factors: Factors, size: int) -> None:
        self.factors = factors
        self._us, self._vs = np.empty((2, _MOST_CORRECTIONS, size))
        self._u, self._v = self._us[:0], self._vs[:0]

    def step(self, residuals: Floats) -> Floats:
        return -self._times(residuals)

    def step_after(self, step: Floats, residuals: Floats) -> Floats:
        """Broyden's update, and the next step. `residuals` are what our last `step`, taken in full, has left."""
        if (count := len(self._u)) == _MOST_CORRECTIONS:
            self._u, self._v = self._us[:0], self._vs[:0]
            return self.step(residuals)
        left, square = self._times(residuals), step.dot(step)
        if not (agreement := square + step.dot(left)):
            return -left
        correction = np.multiply(left, -1 / agreement, self._us[count])
        np.add(step, self._u.dot(step).dot(self._v), self._vs[count])
        self._u, self._v = self._us[: count + 1], self._vs[: count + 1]
        return correction * square

    def _times(self, vector: Floats) -> Floats:
        plain = self.factors.solve(vector)
        return plain + self._v.dot(plain).dot(self._u)
