"""Damped Newton's method that reuses its factors, and phases a change in when it stalls.

A CGE model can have a second solution, such as the far side of a Laffer curve. The one wanted is the one joined to the
known solution. The Jacobian's determinant changes sign between the two, so an iteration that meets the other sign is
abandoned.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import SuperLU, splu

from isim_py.engine.array import Floats
from isim_py.engine.system import Mask, System

TOLERANCE = 1e-10
"""No solution has a larger residual. Residuals are relative."""
_AIM = 1e-12
"""Steps go on to this, unless rounding stops them first."""
_MOST_STEPS = 80
_MOST_FACTORISATIONS = 8
_LONGEST_STEP = 2.0
"""In logarithms, or typical sizes."""
_SHORTEST_DAMPING = 0.1
"""An iteration that needs more damping than this is better phased in."""
_PROGRESS = 0.5
"""Factors are kept while each step cuts the residual to this share."""
_SHORTEST_STRIDE = 1e-2
"""Of the share solved so far."""
_MOST_STRIDES = 60


@dataclass
class Stalled(Exception):
    """Only part of the way from a known solution to the target could be solved."""

    share: float
    known: Floats
    reached: Floats
    """The inputs of the furthest solution."""
    attempt: Floats
    """Where the next stride got stuck."""
    unmet: Floats
    """The target's fixed values, with the free ones of the furthest solution."""


class Newton:
    """Solves for the free variables. It works in logarithms of positive variables and scaled levels of others."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.steps = self.factorisations = 0
        self._factors: SuperLU | None = None
        self._columns = np.zeros(0, dtype=np.intp)
        self._known, self._sign = system.base, 0
        self._known_sign: int | None = None

    def use(self, free: Mask) -> None:
        columns = np.flatnonzero(free)
        if not np.array_equal(columns, self._columns):
            self._columns, self._factors = columns, None
            self._is_log, self._size = self.system.is_positive[columns], self.system.size[columns]

    def solve(
        self, target: Floats, known: Floats, trends: Sequence[tuple[Floats, Floats]], accept: Callable[[Floats], bool]
    ) -> Floats:
        """`target` with its free variables solved for.

        `known` is a solution for other fixed values. Each of `trends` is a (from, to) pair of solutions whose change,
        applied to `known`, may be a better start. `accept` says whether a solution makes sense.
        """
        self._known, self._known_sign = known, None
        start = self._with_free(target, known)
        starts = [start, *(self._moved(start, self._change(*trend)) for trend in trends)]
        with np.errstate(all="ignore"):  # a trial step may overflow, and is then refused
            start = min(starts, key=lambda inputs: _norm(self.system.residuals(inputs)))
            if self._factors is None and np.abs(self.system.residuals(start)).max() > _AIM:
                self._factorise_at_known()
            inputs, solved = self._iterate(start)
            return inputs if solved and accept(inputs) else self._phase_in(target, known, accept)

    def scaled_jacobian(self, inputs: Floats) -> sparse.csc_array:
        """The free columns, in our coordinates."""
        matrix = self.system.jacobian(inputs)[:, self._columns]
        matrix.data *= np.repeat(np.where(self._is_log, inputs[self._columns], self._size), np.diff(matrix.indptr))
        matrix.eliminate_zeros()
        return matrix

    def _phase_in(self, target: Floats, known: Floats, accept: Callable[[Floats], bool]) -> Floats:
        share, stride, reached, stuck = 0.0, 0.5, known, known
        slope = np.zeros(len(self._columns))
        self._factorise_at_known()
        for _ in range(_MOST_STRIDES):
            stride = min(stride, 1 - share)
            is_last = stride == 1 - share
            fixed = target if is_last else known + (share + stride) * (target - known)
            attempt, solved = self._iterate(self._moved(self._with_free(fixed, reached), stride * slope))
            if solved and accept(attempt):
                if is_last:
                    return attempt
                slope = self._change(reached, attempt) / stride
                share, stride, reached = share + stride, stride * 1.5, attempt
                continue
            stuck, stride, self._factors = attempt, stride / 3, None
            if stride < _SHORTEST_STRIDE * max(share, 1e-4):
                break
        raise Stalled(share, known, reached, stuck, self._with_free(target, reached))

    def _iterate(self, inputs: Floats) -> tuple[Floats, bool]:
        residuals = self.system.residuals(inputs)
        earlier_steps: list[Floats] = []
        budget = self.factorisations + _MOST_FACTORISATIONS
        for _ in range(_MOST_STEPS):
            worst = np.abs(residuals).max()
            if worst <= _AIM or not math.isfinite(worst):
                break
            is_fresh = self._factors is None
            if is_fresh and (self.factorisations >= budget or not self._factorise(inputs)):
                break
            step = self._step(residuals, earlier_steps)
            trial, trial_residuals, damping = self._search(inputs, step, _norm(residuals), backtrack=is_fresh)
            self.steps += 1
            fall = _norm(trial_residuals) / _norm(residuals)
            if fall < 1:
                inputs, residuals = trial, trial_residuals
            if fall < _PROGRESS and damping == 1:
                earlier_steps.append(step)
            elif worst <= TOLERANCE or (is_fresh and fall >= 1):
                break
            else:
                self._factors, earlier_steps = None, []
        return inputs, bool(np.abs(residuals).max() <= TOLERANCE)

    def _factorise(self, inputs: Floats) -> bool:
        self.factorisations += 1
        factors = factorise(self.scaled_jacobian(inputs))
        sign = _determinant_sign(factors)
        if sign and sign != self._sign and self._known_sign is None:
            self._factorise_at_known()
        is_on_our_side = sign != 0 and self._sign in (sign, 0)
        self._factors = factors if is_on_our_side else None
        return is_on_our_side

    def _factorise_at_known(self) -> None:
        """The first step from these factors follows the tangent of the solution path."""
        self.factorisations += 1
        self._factors = factorise(self.scaled_jacobian(self._known))
        self._sign = self._known_sign = _determinant_sign(self._factors)

    def _step(self, residuals: Floats, earlier: list[Floats]) -> Floats:
        """Newton's step from the kept factors, with Broyden's corrections for the steps taken since."""
        assert self._factors is not None
        step = -self._factors.solve(residuals)
        for before, after in pairwise(earlier):
            step += after * (before.dot(step) / before.dot(before))
        if earlier:
            step /= 1 - earlier[-1].dot(step) / earlier[-1].dot(earlier[-1])
        return step

    def _search(self, inputs: Floats, step: Floats, norm: float, backtrack: bool) -> tuple[Floats, Floats, float]:
        damping = _LONGEST_STEP / max(_LONGEST_STEP, np.abs(step).max())
        shortest = damping * _SHORTEST_DAMPING
        while True:
            trial = self._moved(inputs, damping * step)
            residuals = self.system.residuals(trial)
            if _norm(residuals) < (1 - 1e-4 * damping) * norm or not backtrack or not damping > shortest:
                return trial, residuals, damping
            damping /= 2

    def _with_free(self, fixed: Floats, free: Floats) -> Floats:
        inputs = fixed.copy()
        inputs[self._columns] = free[self._columns]
        return inputs

    def _moved(self, inputs: Floats, step: Floats) -> Floats:
        moved, levels = inputs.copy(), inputs[self._columns]
        with np.errstate(all="ignore"):
            moved[self._columns] = np.where(self._is_log, levels * np.exp(step), levels + step * self._size)
        return moved

    def _change(self, before: Floats, after: Floats) -> Floats:
        old, new = before[self._columns], after[self._columns]
        with np.errstate(all="ignore"):
            return np.where(self._is_log, np.log(new / old), (new - old) / self._size)


def factorise(matrix: sparse.csc_array) -> SuperLU | None:
    """None for a matrix that is singular or not finite."""
    if not np.isfinite(matrix.data).all():
        return None
    try:
        return splu(matrix, permc_spec="MMD_AT_PLUS_A")
    except RuntimeError:
        return None


def _determinant_sign(factors: SuperLU | None) -> int:
    if factors is None:
        return 0
    order, count = factors.perm_r[np.argsort(factors.perm_c)], len(factors.perm_r)
    cycles, _ = connected_components(sparse.csr_array((np.ones(count), order, np.arange(count + 1))))
    return -1 if (count - cycles + np.count_nonzero(factors.U.diagonal() < 0)) % 2 else 1


def _norm(residuals: Floats) -> float:
    square = residuals.dot(residuals)
    return math.sqrt(square) if math.isfinite(square) else math.inf
