"""Cross-entropy balancing that keeps zeros and signs."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import spsolve

from isim_py.data.sam import Pair

_ROUNDING = 4e-15
"""Of an account's gross flows: what adding them up can lose."""


def balanced(flows: dict[Pair, float]) -> dict[Pair, float]:
    """The nearest SAM in which each account's receipts equal its payments.

    Each cell is multiplied by exp(±(λ of its row − λ of its column)), and Newton's method finds the λ. A cell whose
    money cannot come back to its payer has no balanced value but zero, and is left out.
    """
    numbers = {label: n for n, label in enumerate(dict.fromkeys(label for pair in flows for label in pair))}
    amounts = np.array(list(flows.values()))
    rows, columns = np.array([[numbers[row], numbers[column]] for row, column in flows]).T
    # A negative payment is a positive one the other way.
    receivers, payers = np.where(amounts > 0, rows, columns), np.where(amounts > 0, columns, rows)
    links = sparse.coo_array((np.ones(len(amounts)), (receivers, payers)), shape=(len(numbers),) * 2)
    _, circuits = connected_components(links, connection="strong")
    kept = circuits[receivers] == circuits[payers]
    sizes = np.zeros(len(amounts))
    sizes[kept] = _scaled(np.abs(amounts[kept]), receivers[kept], payers[kept], circuits)
    return {pair: float(amount) for pair, amount in zip(flows, np.sign(amounts) * sizes, strict=True) if amount}


def _scaled(
    sizes: NDArray[np.float64], receivers: NDArray[np.intp], payers: NDArray[np.intp], circuits: NDArray[np.intp]
) -> NDArray[np.float64]:
    cells = np.tile(np.arange(len(sizes)), 2)
    signs = np.repeat([1.0, -1.0], len(sizes))
    incidence = sparse.csr_array((signs, (np.r_[receivers, payers], cells)), shape=(len(circuits), len(sizes)))
    # The largest account of each circuit balances when the others do.
    by_size = np.argsort(-(abs(incidence) @ sizes))
    incidence = incidence[np.delete(by_size, np.unique(circuits[by_size], return_index=True)[1])]
    for _ in range(60):
        gaps, gross = incidence @ sizes, abs(incidence) @ sizes
        if (np.abs(gaps) <= _ROUNDING * gross).all():
            break
        scaled = sparse.diags_array(gross**-0.5) @ incidence
        step = scaled.T @ np.atleast_1d(spsolve((scaled * sizes @ scaled.T).tocsc(), -gaps * gross**-0.5))
        sizes = sizes * np.exp(step / max(1.0, np.abs(step).max()))
    return sizes
