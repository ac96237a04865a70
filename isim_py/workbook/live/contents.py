"""The sheets and defined names of an open workbook. They are taken from a fresh copy of it, if there is one."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from isim_py.workbook.live.native import native_for
from isim_py.workbook.live.state import attempt
from isim_py.workbook.ownership import DefinedName, owned_sheets, quoted

if TYPE_CHECKING:
    import xlwings

    from isim_py.workbook.closed import ClosedBook

_OURS = "_isim."


class Contents:
    def __init__(self, book: xlwings.Book, copy: ClosedBook | None = None) -> None:
        self.copy = copy
        self.book, self.app, self.file = book, book.app, book.name
        self.native = native_for(self.app)
        self._collection = book.sheets
        self._sheets: dict[str, xlwings.Sheet] = {}

    @functools.cached_property
    def sheet_names(self) -> list[str]:
        return self.copy.all_sheets if self.copy else self.book.sheet_names

    def sheet(self, name: str) -> xlwings.Sheet:
        """By name, since on macOS a sheet that was reached by position stays tied to that position."""
        if name not in self._sheets:
            self._sheets[name] = self._collection[name]
        return self._sheets[name]

    def add_sheet(self, name: str, before: str | None = None) -> xlwings.Sheet:
        """Named afterwards: given a name, xlwings first asks every sheet for its own."""
        place = {"before": self.sheet(before)} if before else {"after": self.sheet(self.sheet_names[-1])}
        sheet = self._collection.add(**place)
        try:
            sheet.name = name
        except Exception:
            sheet.delete()
            raise
        self.sheet_names.insert(self.sheet_names.index(before) if before else len(self.sheet_names), name)
        self._sheets[name] = sheet
        return sheet

    def remove_sheet(self, name: str) -> None:
        self.replace_names(lambda found: found.sheet == name, [])
        self.sheet(name).delete()
        self.sheet_names.remove(name)
        del self._sheets[name]

    @functools.cached_property
    def _handles(self) -> dict[tuple[str, str | None], xlwings.Name]:
        return {_scoped(handle.name): handle for handle in self.book.names}

    @functools.cached_property
    def records(self) -> list[DefinedName]:
        """Our own names."""
        if self.copy:
            return [name for name in self.copy.defined_names if name.name.startswith(_OURS)]
        ours = (key for key in self._handles if key[0].startswith(_OURS))
        return [DefinedName(name, self._formula(name, sheet), sheet) for name, sheet in ours]

    @property
    def owned(self) -> dict[str, str]:
        return owned_sheets(self.records)

    def named_range(self, wanted: str) -> str | None:
        found = (name for name, sheet in self._handles if sheet is None and name.casefold() == wanted.casefold())
        return next((self._formula(name, None) for name in found), None)

    def users_formulas(self) -> list[str]:
        """What the user's own names stand for."""
        if self.copy:
            return [name.formula for name in self.copy.defined_names if not name.name.startswith(_OURS)]
        return [self._formula(name, sheet) for name, sheet in self._handles if not name.startswith(_OURS)]

    def _formula(self, name: str, sheet: str | None) -> str:
        return str(self._handles[name, sheet].refers_to).removeprefix("=")

    def add_names(self, names: Iterable[DefinedName]) -> None:
        for name in names:
            if not any(_same(name, old) for old in self.records):
                attempt(self.native.hide, self.book, self._add(name))
                self.records[:] = [old for old in self.records if (old.name, old.sheet) != (name.name, name.sheet)]
                self.records.append(name)
                vars(self).pop("_handles", None)

    def _add(self, name: DefinedName) -> xlwings.Name:
        """Excel for Mac may not take a sheet's name as the scope of a name that is added to the workbook."""
        formula = f"={name.formula}"
        if name.sheet is None:
            return self.book.names.add(name.name, formula)
        with contextlib.suppress(Exception):
            handle = self.book.names.add(_in_full(name), formula)
            if _scoped(handle.name) == (name.name, name.sheet):
                return handle
            handle.delete()
        return self.sheet(name.sheet).names.add(name.name, formula)

    def _delete(self, name: DefinedName) -> None:
        """By name if Excel finds it so, since an older workbook may have a thousand to list."""
        if attempt(lambda: self.book.names[_in_full(name)].delete()):
            vars(self).get("_handles", {}).pop((name.name, name.sheet), None)
        else:
            self._handles.pop((name.name, name.sheet)).delete()

    def replace_names(self, is_replaced: Callable[[DefinedName], bool], names: list[DefinedName]) -> None:
        """Those that are right already are left alone. The last goes first, so that the others keep their place."""
        for old in reversed(list(filter(is_replaced, self.records))):
            if not any(_same(name, old) for name in names):
                self._delete(old)
                self.records.remove(old)
        self.add_names(names)


def _in_full(name: DefinedName) -> str:
    return f"{quoted(name.sheet)}!{name.name}" if name.sheet else name.name


def _scoped(full_name: str) -> tuple[str, str | None]:
    sheet, _, name = full_name.rpartition("!")
    return name, (sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet) or None


def _same(one: DefinedName, other: DefinedName) -> bool:
    """Excel drops the quotes around a sheet's name where it can."""
    if (one.name, one.sheet) != (other.name, other.sheet):
        return False
    return one.formula.replace("'", "") == other.formula.replace("'", "")
