"""The inputs of the sensitivity analysis."""

from __future__ import annotations

from typing import NamedTuple

from isim_py.schema.symbol import ALL, Symbol, grouped
from isim_py.schema.units import Unit


class Elasticity(NamedTuple):
    symbol: str
    column: str = ""
    """The label in the symbol's last index, for a table that holds several kinds."""
    is_usual: bool = False
    """`all` stands for the usual ones, and they vary when no range is given."""


ELASTICITIES = {
    **{
        column: Elasticity(symbol, column, is_usual=True)
        for symbol, columns in [
            ("prodelas", "sigma_va sigma_ken sigma_ll sigma_en sigma_landwat sigma_wat"),
            ("tradelas", "sigma_q sigma_x eta_e sigma_mr sigma_er"),
            ("unemp", "eta_wf"),
        ]
        for column in columns.split()
    },
    **{
        name: Elasticity(name, is_usual=True)
        for name in ("prodelas2", "prodelas3", "tradelasedem", "tradelasmsup", "conelas1")
    },
    **{name: Elasticity(name) for name in ("makeelas", "yieldelas", "leselas", "frisch", "migrelas", "facsupelas")},
    "tfpelas": Elasticity("tfpelas", "trdgdp"),
    **{name: Elasticity(name) for name in ("mpcapgov", "fprdelas2")},
}
ELASTICITY_NAMES = (ALL, *ELASTICITIES)
DEFAULT_RANGE = (0.5, 1.5)
DEFAULT_DRAWS, MOST_DRAWS, DEFAULT_SEED = 200, 1_000_000, 1

_MULTIPLE = Unit(
    "multiple of the dataset's value, 0.5 = half",
    0.001,
    20,
    "from 0.001 to 20",
    hint="a range is in multiples, so type 0.5 and 1.5 for 50% either way",
)

ANALYSIS_SYMBOLS = grouped(
    "Scenarios",
    Symbol(
        "elasrange",
        "elasticity i j bound",
        "Ranges of elasticities, for sensitivity analysis",
        _MULTIPLE,
        "The values of one row move together; type all in an index that the elasticity lacks. "
        "Empty: the production, trade and wage-curve elasticities vary by 50% either way.",
    ),
)
