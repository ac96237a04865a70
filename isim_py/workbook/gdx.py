"""GAMS's GDX files: one as a data workbook that is only read, and results written to one. It needs the extra `gdx`."""

from __future__ import annotations

import math
import os
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from isim_py.findings import refusal
from isim_py.workbook.book import Grid, Saved, Value
from isim_py.workbook.plan import Edits

_SIGNATURE = b"GAMSGDX"


class GdxBook:
    """Each symbol is a sheet with a row for each record, so a finding's cell names the symbol and the record."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        try:
            with path.open("rb") as file:
                is_gdx = _SIGNATURE in file.read(64)
        except OSError as error:
            raise refusal(path.name, f"it cannot be read ({error.strerror})", "check the name") from error
        container = _container(path.name)
        try:
            if not is_gdx:
                raise ValueError("it does not start like one")
            container.read(str(self.path))
            if not container.data:  # The list of symbols comes last, and GAMS reads a file without it as empty.
                raise ValueError("it has no symbols")
        except Exception as error:
            raise refusal(path.name, f"this is not a whole GDX file ({error})", "export it again") from error
        layout: list[Sequence[Value]] = [["", "", "", "rdim", "cdim"]]
        self._grids = {"layout": Grid("layout", layout)}
        for name, symbol in container.data.items():
            gams_kind = type(symbol).__name__
            kind = {"Set": "set", "Parameter": "par"}.get(gams_kind)
            if "Alias" not in gams_kind:
                layout.append([kind or "var", name, f"{name}!A1", symbol.dimension, 0])
                records = [] if symbol.records is None or not kind else symbol.records.values.tolist()
                self._grids[name] = Grid(
                    name, [[*key, last if kind == "set" else _typed(last)] for *key, last in records]
                )

    @property
    def name(self) -> str:
        return self.path.name

    def sheet_names(self) -> list[str]:
        return list(self._grids)

    def owned_sheets(self, group: str) -> list[str]:
        return []

    def grid(self, sheet: str) -> Grid:
        return self._grids[sheet]

    def formulas(self, sheet: str) -> set[tuple[int, int]]:
        return set()

    def named_range(self, name: str) -> str | None:
        return None

    def apply(self, edits: Edits) -> Saved:
        """There are no cells to colour. The sim workbook's errors sheet lists this file's findings too."""
        if edits.cells or edits.new_inputs:
            raise refusal(self.name, "a GDX file is only read, never changed", "change it in GAMS")
        return Saved(None)


def write_gdx(path: Path, parameters: Iterable[tuple[str, str, Sequence[str], list[tuple[Any, ...]]]]) -> None:
    """Each parameter is its name, description, indices and records. The file appears whole or not at all."""
    import pandas

    container = _container(path.name)
    try:
        for name, description, indices, records in parameters:
            table = pandas.DataFrame(records, columns=[*indices, "value"])
            container.addParameter(name, list(indices), table if records else None, description=description)
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            container.write(unfinished := os.path.join(folder, "results.gdx"))
            os.replace(unfinished, path)
    except Exception as error:
        remedy = "choose a file that you may write to, and labels of up to 63 characters"
        raise refusal(str(path), f"the results could not be written here ({error})", remedy) from error


def _container(file: str) -> Any:
    try:
        import gamspy_base
        from gams import transfer
    except ImportError as error:
        raise refusal(
            file, "GDX files need the extra gdx", 'run pip install ".[gdx]" in the folder of isim-py'
        ) from error
    return transfer.Container(system_directory=gamspy_base.directory)


def _typed(value: float) -> Value:
    """As a workbook would spell it. GAMS gives EPS as a negative zero."""
    if value == 0 and math.copysign(1, value) < 0:
        return "EPS"
    return value if math.isfinite(value) else "NA" if math.isnan(value) else "INF" if value > 0 else "-INF"
