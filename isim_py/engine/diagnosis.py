"""Why a system does not solve: what it leaves undetermined, and what ran away."""

from __future__ import annotations

import random
from typing import NamedTuple

import numpy as np

from isim_py.engine.array import Floats
from isim_py.engine.factors import factorise, with_diagonal_added
from isim_py.engine.index import Mask
from isim_py.engine.newton import TOLERANCE, Newton, Stalled
from isim_py.engine.system import System

_SINGULAR = 1e-11
"""A direction that moves the equations by less than this is undetermined."""
_TAKES_PART = 0.02
_COLLAPSE = 20.0


class Singularity(NamedTuple):
    """Largest first."""

    variables: list[int]
    """They can move together without disturbing any equation."""
    equations: list[int]
    """One of them repeats or contradicts the others."""


def singularity(system: System, inputs: Floats, free: Mask) -> Singularity | None:
    newton = Newton(system)
    newton.use(free)
    matrix = newton.scaled_jacobian(inputs)
    # Unit columns, so that a lever on a tiny flow does not pass for an idle one.
    lengths = np.sqrt((matrix**2).sum(axis=0))
    lengths = np.where(lengths > 0, lengths, 1)
    nudge, start = _scattered(2 * len(lengths)).reshape(2, -1)
    factors = newton.base_factors()
    factors = factors if np.array_equal(inputs, system.base) else factorise(matrix, like=factors)
    factors = factors or factorise(with_diagonal_added(matrix, 1e-14 * (1 + nudge) * lengths))
    if factors is None:
        return Singularity([], [])
    right = left = start - 0.5
    for _ in range(2):  # inverse iteration towards the smallest singular vectors
        left = _unit(factors.solve(right * lengths, transposed=True))
        right = _unit(factors.solve(left) * lengths)
    if np.linalg.norm(matrix @ (right / lengths)) > _SINGULAR:
        return None
    return Singularity(np.flatnonzero(free)[_largest(right)].tolist(), _largest(left))


def worst_equations(system: System, inputs: Floats, count: int = 3) -> list[tuple[int, float]]:
    """Rows that are not met, with their residuals. One that cannot be evaluated is infinitely far off."""
    residuals = np.nan_to_num(np.abs(system.residuals(inputs)), nan=np.inf, posinf=np.inf)
    return [(int(row), float(residuals[row])) for row in np.argsort(-residuals)[:count] if residuals[row] > TOLERANCE]


def runaways(stalled: Stalled, watched: Mask, system: System, count: int = 3) -> list[tuple[int, float]]:
    """Positive values that collapsed or exploded on the way, with their ratio to the known solution."""
    known, reached = system.solution(stalled.known), system.solution(stalled.reached)
    positions = np.flatnonzero(watched & (known > 0))
    ratios = np.maximum(reached[positions] / known[positions], 1e-300)
    distances = np.abs(np.log(ratios))
    furthest = [n for n in np.argsort(-distances)[:count] if distances[n] > np.log(_COLLAPSE)]
    return [(int(positions[n]), float(ratios[n])) for n in furthest]


def _scattered(count: int) -> Floats:
    """Between 0 and 1, and the same each time. Loading numpy's generators would take longer than the whole check."""
    return np.frombuffer(random.Random(0).randbytes(4 * count), "<u4") / 2**32


def _unit(vector: Floats) -> Floats:
    return vector / np.linalg.norm(vector)


def _largest(vector: Floats) -> list[int]:
    sizes = np.abs(vector)
    return [int(n) for n in np.argsort(-sizes) if sizes[n] > _TAKES_PART * sizes.max()]
