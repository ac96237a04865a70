"""Puts the blocks together. Each uses what those before it declare; a block whose data is absent adds nothing."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from isim_py.data.dataset import Dataset
from isim_py.engine.array import Array, Floats, concatenated
from isim_py.engine.index import Positions
from isim_py.engine.system import Slot, System
from isim_py.model import (
    balances,
    debt,
    demand,
    emissions,
    factors,
    goals,
    institutions,
    interest,
    investment,
    land,
    national_accounts,
    output,
    population,
    prices,
    production,
    public_services,
    schooling,
    transfers,
)
from isim_py.model.builder import Builder, Dynamics, Lever
from isim_py.model.finance import capital, claims, incomes, portfolios
from isim_py.model.finance import factors as segmented_factors
from isim_py.model.swaps import Swaps
from isim_py.model.teaching import teaching_model
from isim_py.model.trade import Trade


@dataclass
class Model:
    data: Dataset
    system: System
    levers: dict[str, Lever]
    dynamics: Dynamics
    non_negative: list[str]
    swaps: Swaps
    paired: dict[str, str]

    def __getitem__(self, name: str) -> Slot:
        return self.system.slots[name]

    def __contains__(self, name: str) -> bool:
        return name in self.system.slots

    def positions(self, names: Iterable[str], ending: str = "") -> Positions:
        """Of those that this model has."""
        found = (self[name + ending].positions for name in names if name + ending in self)
        return np.concatenate([np.zeros(0, dtype=np.intp), *found])

    def base(self, name: str) -> Array:
        """The base-year values of a variable or parameter."""
        return Array(self[name].index, self.system.base[self[name].span])

    def reference_inputs(self) -> Floats:
        """One row a year: the base year's inputs, moved along their reference paths."""
        inputs = np.tile(self.system.base, (len(self.data.years), 1))
        for path in self.dynamics.paths:
            inputs[:, self[path.name].span] = path.by_year
        return inputs


def build_model(data: Dataset) -> Model:
    m = Builder(data)
    declare_blocks(m)
    return Model(data, System(m), m.levers, m.dynamics, m.non_negative, m.swaps, m.paired)


def declare_blocks(m: Builder) -> None:
    {"core": _core_model, "finance": _finance_model, "teaching": teaching_model}[m.data.family.blocks](m)
    m.define("SAM", concatenated(m.payments).by("receiver", "payer"))
    m.swaps.declare_targets(m, m.data)


def _core_model(m: Builder) -> None:
    _trade_and_prices(m)
    investment.investment(m)
    investment.stock_changes(m)
    investment.public_capital(m)
    land.deforestation(m)
    schooling.enrolment(m)
    factors.employment_and_wages(m)
    factors.factor_markets(m)
    land.land_use(m)
    _production_and_demand(m)
    public_services.investment_by_function(m)

    transfers.transfers(m)
    interest.interest_payments(m)
    institutions.factor_incomes(m)
    institutions.private_spending(m)
    balances.tax_revenue(m)
    institutions.private_incomes(m)
    balances.macro_balances(m)

    factors.capital_accumulation(m)
    (interest if m.data.pays_interest else debt).debts(m)
    goals.goals(m)
    national_accounts.national_accounts(m)
    national_accounts.factor_indicators(m)
    national_accounts.unemployment_rate(m)
    national_accounts.rule_shares(m)


def _finance_model(m: Builder) -> None:
    _trade_and_prices(m)
    claims.opening_claims(m)
    capital.capital(m)
    segmented_factors.factor_markets(m)
    land.deforestation(m)
    land.land_use(m)
    _production_and_demand(m)

    transfers.transfers(m)
    incomes.interest(m)
    institutions.factor_incomes(m)
    incomes.incomes_and_saving(m)

    # Growth into the base year is not known, and is taken to be that of the next.
    national_accounts.national_accounts(m, base_growth=m.gdp_growth_ahead.values[0])
    portfolios.balance_sheets(m)
    national_accounts.factor_indicators(m)
    national_accounts.rule_shares(m)


def _trade_and_prices(m: Builder) -> None:
    population.population(m)
    national_accounts.declare_aggregates(m)
    trade = Trade(m)
    prices.buyer_prices(m)
    prices.price_indices(m)
    trade.equations()


def _production_and_demand(m: Builder) -> None:
    emissions.carbon_price(m)
    output.output(m)
    production.inputs(m)
    demand.households(m)
    demand.other_consumers(m)
    demand.tourists(m)
    demand.commodity_balance(m)
    prices.commodity_taxes(m)
    emissions.emissions(m)
    production.zero_profit(m)
    prices.regulated_prices(m)
