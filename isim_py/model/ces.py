"""The one aggregation function: CES, and CET as CES with a negative elasticity."""

from __future__ import annotations

import numpy as np

from isim_py.engine.array import Array

_ALMOST_ZERO = 1e-20


class CES:
    """Inputs along the dimension `over`, joined at least cost. Prices and quantities are ratios to the base year.

        P = (Σ θ p^(1−σ))^(1/(1−σ))          q = Q (P ÷ p)^σ

    θ are the base-year value shares. The sum is taken in logarithms around the Cobb-Douglas mean, which keeps it exact
    at σ = 1 and for any price level. σ = 0 is fixed proportions, and a lone input passes through.
    """

    def __init__(self, values: Array, prices: Array, sigma: Array, over: str) -> None:
        shares = values.base.shares(over)
        groups = shares.sum(over)
        prices = prices.on(shares)
        if len(groups) == len(shares):
            self.price, self._per_unit = prices.sum(over), shares
            return
        sigma = sigma.on(groups)
        exponent = Array(groups.index, np.where(sigma.values == 1, _ALMOST_ZERO, 1 - sigma.values))
        logs = prices.log()
        mean = (shares * logs).sum(over)
        gaps = logs - mean
        above_mean = (shares * (gaps * exponent).expm1()).sum(over).log1p() / exponent
        self.price = (mean + above_mean).exp()
        self._per_unit = ((above_mean - gaps) * sigma).exp()

    def demands(self, quantity: Array) -> Array:
        return self._per_unit * quantity
