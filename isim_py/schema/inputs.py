"""All input symbols, by workbook and by name."""

from __future__ import annotations

from collections.abc import Iterable

from isim_py.schema.data_parameters import DATA_PARAMETERS, MODEL
from isim_py.schema.data_sets import DATA_SETS
from isim_py.schema.sim_symbols import SIM_SYMBOLS
from isim_py.schema.symbol import GEM_CORE, IEEM, Symbol

__all__ = ["DATA_SYMBOLS", "SIM_SYMBOLS", "SYMBOLS", "recognise_family", "symbol_named"]

DATA_SYMBOLS = [*MODEL, *DATA_SETS, *DATA_PARAMETERS]
SYMBOLS = {symbol.name: symbol for symbol in [*DATA_SYMBOLS, *SIM_SYMBOLS]}

_BY_ANY_NAME = {name: symbol for symbol in SYMBOLS.values() for name in symbol.names}


def symbol_named(name: str) -> Symbol | None:
    """The symbol behind any of its names, in any letter case."""
    return _BY_ANY_NAME.get(name.casefold())


def recognise_family(names: Iterable[str]) -> str:
    """The family to which more of a data workbook's symbols belong."""
    owners = [symbol.only for name in names if (symbol := symbol_named(name))]
    return IEEM if owners.count(IEEM) > owners.count(GEM_CORE) else GEM_CORE
