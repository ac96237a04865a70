"""How a button reaches Excel: the calling workbook, its application, and opening a file."""

from __future__ import annotations

import contextlib
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from isim_py.findings import Cell, refusal
from isim_py.ui.ribbon.host import Host
from isim_py.workbook.book import Book
from isim_py.workbook.closed import ClosedBook
from isim_py.workbook.live import LiveBook
from isim_py.workbook.live.state import patience, refusing_failure
from isim_py.workflow.live import calling_book, folder_of, live_pair
from isim_py.workflow.pair import Pair, is_application

if TYPE_CHECKING:
    import xlwings

_OPTIONAL_FOR_XLWINGS = ("numpy", "pandas", "matplotlib", "polars", "PIL")
_MACROS_AS_THE_USER_HAS_SET = 2
_SECONDS_TO_OPEN = 60


def caller() -> xlwings.Book:
    """xlwings loads whichever of its optional libraries it finds, which takes longer than all else before a dialog."""
    hidden = [name for name in _OPTIONAL_FOR_XLWINGS if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        import xlwings  # noqa: F401
    finally:
        for name in hidden:
            del sys.modules[name]
    return calling_book()


def application(book: xlwings.Book) -> Pair:
    pair = live_pair(book)
    if not is_application(pair.data):
        remedy = "switch to a workbook such as kenya-sim.xlsx, or press New Application"
        raise refusal(pair.data.name, "this is not an ISIM workbook, since it has no sheet called layout", remedy)
    return pair


def in_view(pair: Pair, book: xlwings.Book) -> LiveBook:
    return next(one for one in pair.books if isinstance(one, LiveBook) and one.name == book.name)


def sim_of(pair: Pair) -> Book:
    if pair.sim is None:
        raise refusal(pair.data.name, "it has no sim workbook yet", "open that, or press Run Setup, which makes one")
    return pair.sim


def opened(app: xlwings.App, book: Book) -> LiveBook:
    if isinstance(book, ClosedBook):
        return LiveBook(open_file(app, book.path))
    assert isinstance(book, LiveBook)
    return book


def open_file(app: xlwings.App, path: Path) -> xlwings.Book:
    with refusing_failure(str(path), "open it", "open it with File > Open"):
        with patience():
            if is_open(app, path.name):
                problem = f"Excel cannot open it while another {path.name} is open"
                raise refusal(str(path), problem, "close that one, and open this one")
        if sys.platform == "darwin" and app.engine.name == "excel":
            # Opened as from the Finder, it needs no permission for Excel's sandbox.
            subprocess.run(
                ["/usr/bin/open", "-b", "com.microsoft.Excel", path.absolute()], check=True, capture_output=True
            )
            deadline = time.monotonic() + _SECONDS_TO_OPEN
            while not is_open(app, path.name) and time.monotonic() < deadline:
                time.sleep(0.2)
            return app.books[path.name]
        with _macro_security(app), patience(_SECONDS_TO_OPEN):
            return app.books.open(path.absolute(), update_links=False)


def usual_folder(book: xlwings.Book) -> Path:
    """Where new workbooks go."""
    documents = Path.home() / "Documents"
    return folder_of(book) or (documents if documents.is_dir() else Path.home())


def refuse_open_pair(app: xlwings.App, stem: Path) -> None:
    for name in (f"{stem.name}-{kind}.{suffix}" for kind in ("data", "sim") for suffix in ("xlsx", "xlsm")):
        if is_open(app, name):
            raise refusal(name, "a workbook of this name is open", "close it, or choose another name")


def is_open(app: xlwings.App, name: str) -> bool:
    return name.casefold() in (book.name.casefold() for book in app.books)


@contextlib.contextmanager
def _macro_security(app: xlwings.App) -> Iterator[None]:
    """On Windows, the macros of a workbook that a program opens would otherwise run unasked."""
    with contextlib.ExitStack() as undo:
        if sys.platform == "win32" and app.engine.name == "excel":
            undo.callback(setattr, app.api, "AutomationSecurity", app.api.AutomationSecurity)
            app.api.AutomationSecurity = _MACROS_AS_THE_USER_HAS_SET
        yield


class ExcelHost(Host):
    def pair(self) -> Pair:
        return live_pair(caller())

    def selection(self) -> Cell:
        book = caller()
        return Cell(book.name, book.sheets.active.name, book.app.selection.row - 1, book.app.selection.column - 1)

    def go_to(self, book: Book, sheet: str, row: int = 0, column: int = 0) -> None:
        opened(caller().app, book).go_to(sheet, row, column)

    def open_file(self, path: Path) -> None:
        open_file(caller().app, path)

    def folder(self) -> Path | None:
        return folder_of(caller())

    def check_free(self, stem: Path) -> None:
        refuse_open_pair(caller().app, stem)

    def back_up(self, book: Book) -> Path:
        return super().back_up(book) if isinstance(book, ClosedBook) else Path()
