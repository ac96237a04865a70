"""A workbook on disk, as it was when it was opened."""

from __future__ import annotations

from pathlib import Path

from isim_py.workbook.book import Grid
from isim_py.workbook.closed.opening import load, refusing_damage
from isim_py.workbook.closed.reading import Reader
from isim_py.workbook.ownership import owned_sheets


class ClosedBook:
    def __init__(self, path: Path) -> None:
        self.path = Path(path)
        _, data = load(self.path)
        self._grids: dict[str, Grid] = {}
        with refusing_damage(self.name):
            self._reader = Reader(self.name, data)
            self._names = self._reader.contents.names()

    @property
    def name(self) -> str:
        return self.path.name

    def sheet_names(self) -> list[str]:
        owned = owned_sheets(self._names)
        return [name for name in self._reader.parts if name not in owned]

    def grid(self, sheet: str) -> Grid:
        if sheet not in self._grids:
            with refusing_damage(self.name):
                self._grids[sheet] = self._reader.grid(sheet)
        return self._grids[sheet]

    def named_range(self, name: str) -> str | None:
        matches = (found for found in self._names if found.sheet is None and found.name.casefold() == name.casefold())
        return next((found.formula for found in matches), None)
