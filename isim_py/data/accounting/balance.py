"""Cross-entropy balancing that keeps zeros and signs."""

from __future__ import annotations

import warnings
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import MatrixRankWarning, spsolve

from isim_py.data.accounting.sam import Pair

_ROUNDING = 4e-15
"""Of an account's gross flows: what adding them up can lose."""
_BALANCED = 1e-11


class LockedError(Exception):
    """The locked cells leave these accounts no way to balance."""

    def __init__(self, accounts: list[str]) -> None:
        self.accounts = accounts


def balanced(flows: dict[Pair, float], locked: Collection[Pair] = ()) -> dict[Pair, float]:
    """The nearest SAM in which each account's receipts equal its payments.

    Each cell is multiplied by exp(±(λ of its row − λ of its column)), and Newton's method finds the λ. A cell whose
    money cannot come back to its payer has no balanced value but zero, and is left out.
    """
    numbers = {label: n for n, label in enumerate(dict.fromkeys(label for pair in flows for label in pair))}
    amounts = np.array(list(flows.values()))
    rows, columns = np.array([[numbers[row], numbers[column]] for row, column in flows]).T
    # A negative payment is a positive one the other way.
    receivers, payers = np.where(amounts > 0, rows, columns), np.where(amounts > 0, columns, rows)
    is_locked = np.array([pair in locked for pair in flows])

    def components(cells: NDArray[np.bool_], connection: str) -> NDArray[np.intp]:
        links = sparse.coo_array((np.ones(cells.sum()), (receivers[cells], payers[cells])), shape=(len(numbers),) * 2)
        return connected_components(links, connection=connection)[1]

    circuits = components(amounts != 0, "strong")
    is_free = (circuits[receivers] == circuits[payers]) & ~is_locked
    signs, cells = np.repeat([1.0, -1.0], len(flows)), np.tile(np.arange(len(flows)), 2)
    incidence = sparse.csr_array((signs, (np.r_[receivers, payers], cells)), shape=(len(numbers), len(flows)))
    sizes = _scaled(np.abs(amounts) * (is_free | is_locked), is_free, incidence, components(is_free, "weak"))
    gaps = np.abs(incidence @ sizes) / np.maximum(abs(incidence) @ sizes, 1e-300)
    if is_locked.any() and (stuck := [label for label, n in numbers.items() if not gaps[n] < _BALANCED]):
        raise LockedError(sorted(stuck, key=lambda label: -gaps[numbers[label]]))
    return {pair: float(amount) for pair, amount in zip(flows, np.sign(amounts) * sizes, strict=True) if amount}


def _scaled(
    sizes: NDArray[np.float64], is_free: NDArray[np.bool_], incidence: sparse.csr_array, groups: NDArray[np.intp]
) -> NDArray[np.float64]:
    # Of the accounts that free cells link, the largest balances when the others do.
    by_size = np.argsort(-(abs(incidence) @ sizes))
    incidence = incidence[np.delete(by_size, np.unique(groups[by_size], return_index=True)[1])]
    for _ in range(60):
        gaps, gross = incidence @ sizes, abs(incidence) @ sizes
        if (np.abs(gaps) <= _ROUNDING * gross).all():
            break
        scaled = sparse.diags_array(gross**-0.5) @ incidence
        with warnings.catch_warnings(action="ignore", category=MatrixRankWarning):
            multipliers = spsolve((scaled * (sizes * is_free) @ scaled.T).tocsc(), -gaps * gross**-0.5)
        step = is_free * (scaled.T @ np.atleast_1d(multipliers))
        if not np.isfinite(step).all():  # locks are driving some cell through zero
            break
        sizes = sizes * np.exp(step / max(1.0, np.abs(step).max()))
    return sizes
