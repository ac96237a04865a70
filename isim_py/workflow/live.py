"""The workbooks that are open in Excel, and Excel's state while we work on them."""

from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from isim_py.findings import refusal
from isim_py.workbook.book import Book
from isim_py.workbook.live import LiveBook
from isim_py.workbook.live.native import native_for
from isim_py.workbook.live.state import View, attempt, patience, quiet, refusing_failure
from isim_py.workflow.names import name_of, partner_among
from isim_py.workflow.pair import Pair, kind_of, open_book

if TYPE_CHECKING:
    import xlwings

    from isim_py.runs.batch import Progress

_SECONDS_BETWEEN_UPDATES = 0.25


class Cancelled(Exception):
    """Raised by a `Progress` to stop a run. Progress is reported only before writing, so nothing is half-written."""


def calling_book() -> xlwings.Book:
    """The workbook that was in view when the button was pressed."""
    import xlwings

    arguments = dict(argument.split("=", 1) for argument in sys.argv if argument.startswith("--") and "=" in argument)
    name = arguments.get("--wb", "")
    with refusing_failure(name, "find this workbook", "open it in Excel, and use the ISIM tab there"), patience():
        if "=" not in name:
            book = xlwings.Book.caller()
            return book.app.books[book.name]  # On macOS it would otherwise be known by its position.
        # xlwings would cut the name at its equals sign.
        apps = [app for app in xlwings.apps if name in (book.name for book in app.books)]
        apps = [app for app in apps if str(app.hwnd) == arguments.get("--hwnd")] or apps
        if len(apps) != 1:
            raise refusal(name, "it must be open in exactly one Excel", "open it once, or take the = out of its name")
        return apps[0].books[name]


def folder_of(book: xlwings.Book) -> Path | None:
    """None for a workbook on OneDrive or SharePoint, or one that was never saved."""
    with contextlib.suppress(Exception), patience():
        location = native_for(book.app).location(book)
        if "://" not in location and Path(location).is_absolute() and Path(location).parent.is_dir():
            return Path(location).parent
    return None


def live_pair(book: xlwings.Book) -> Pair:
    """The partner is taken from Excel if it is open there, and else from the file beside this workbook."""
    own = LiveBook(book)
    name, folder = name_of(own.name, kind := kind_of(own)), folder_of(book)
    with refusing_failure(own.name, "list the open workbooks"), patience():
        opened = {one.name: one for one in book.app.books}
    beside = [path.name for path in folder.iterdir()] if folder else []
    on_disk = partner_among(own.name, beside, kind)
    file = partner_among(own.name, {*opened, *beside}, kind)
    partner: Book | None = None
    if file in opened:
        partner, elsewhere = LiveBook(opened[file]), folder_of(opened[file])
        if folder and elsewhere and not folder.samefile(elsewhere) and on_disk:
            problem = f"the {file} that is open is the one in {elsewhere}, not the one beside this workbook"
            raise refusal(own.name, problem, "close it, or open both workbooks from one folder")
    elif folder and file:
        partner = open_book(folder / file)
    stem = folder / name.application if folder else None
    if name.kind == "data":
        return Pair(own, partner, stem)
    if partner is None:
        where = "is neither open nor beside it" if folder else "is not open, and this one is not in a local folder"
        problem = f"its data workbook {name.stem_of('data')}.xlsx {where}"
        raise refusal(own.name, problem, "open both workbooks in Excel")
    return Pair(partner, own, stem)


@contextlib.contextmanager
def excel_at_work(book: xlwings.Book, is_cancelled: Callable[[], bool] = lambda: False) -> Iterator[Progress]:
    """Quiets Excel, shows progress in its status bar, and puts everything back whatever happens.

    The selection moves only where `go_to` or `Edits.show` takes it, and not even there if the work fails.
    """
    with contextlib.ExitStack() as undo:
        with refusing_failure("", "get ready"):
            with patience():
                app = book.app
                status, is_manual = app.status_bar, app.calculation == "manual"
            if is_manual:  # Formulas may not have caught up with what was typed.
                app.calculate()
            view = View(app)
            # Excel's own messages come back only with False, which macOS gives as text.
            undo.callback(attempt, setattr, app, "status_bar", False if str(status).lower() == "false" else status)
            undo.enter_context(quiet(app))
        try:
            yield _status_bar(app, is_cancelled)
        except BaseException:
            view.restore()
            raise


def _status_bar(app: xlwings.App, is_cancelled: Callable[[], bool]) -> Progress:
    next_update = 0.0

    def progress(doing: str, done: int, total: int) -> None:
        nonlocal next_update
        if is_cancelled():
            raise Cancelled
        if time.monotonic() >= next_update:
            share = f" ({done / total:.0%})" if total > 1 else ""
            is_shown = attempt(setattr, app, "status_bar", f"ISIM: {doing}{share}")
            next_update = time.monotonic() + _SECONDS_BETWEEN_UPDATES if is_shown else float("inf")

    return progress
