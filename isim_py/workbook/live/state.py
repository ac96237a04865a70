"""Excel's own state: waiting for it, quieting it, and putting it back as it was."""

from __future__ import annotations

import contextlib
import ctypes
import threading
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from isim_py.findings import InputError, refusal

if TYPE_CHECKING:
    import xlwings

PATIENCE_SECONDS = 20.0
_QUIET = {"screen_updating": False, "display_alerts": False, "enable_events": False, "calculation": "manual"}
_MAC_TIMED_OUT, _MAC_NOT_PERMITTED = -1712, -1743


class ExcelBusyError(Exception):
    """Excel did not answer in time."""


@contextlib.contextmanager
def patience(seconds: float | None = None) -> Iterator[None]:
    """While a cell is being edited, xlwings on Windows retries for ever. This breaks into that loop."""
    thread, lock, is_waiting = ctypes.c_ulong(threading.get_ident()), threading.Lock(), True

    def give_up() -> None:
        with lock:
            if is_waiting:
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(ExcelBusyError))

    timer = threading.Timer(PATIENCE_SECONDS if seconds is None else seconds, give_up)
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        with lock:
            is_waiting = False
        timer.cancel()


def reason(error: Exception) -> str:
    """Excel's own words, without the codes around them."""
    details = getattr(error, "excepinfo", None)
    words = (details and details[2]) or getattr(error, "errormessage", "") or str(error) or type(error).__name__
    return " ".join(str(words).split()).rstrip(".")[:200]


@contextlib.contextmanager
def refusing_failure(file: str, doing: str, remedy: str = "close any dialog in Excel and try again") -> Iterator[None]:
    """COM and AppleScript share no kind of error, so any failure is put in plain words."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        number = getattr(error, "errornumber", None)
        if isinstance(error, ExcelBusyError) or number == _MAC_TIMED_OUT:
            problem = "Excel does not answer, as when a cell is being edited or a dialog is open"
            remedy = "press Enter or Esc in Excel, and try again"
        elif number == _MAC_NOT_PERMITTED:
            problem = "macOS does not let Python control Excel"
            remedy = "allow it under System Settings > Privacy & Security > Automation"
        else:
            problem = f"Excel could not {doing} ({reason(error)})"
        raise refusal(file, problem, remedy) from error


def attempt(action: Callable[..., object], *arguments: object) -> bool:
    """For what may fail without harm. Returns whether it worked."""
    try:
        with patience():
            action(*arguments)
    except Exception:
        return False
    return True


@contextlib.contextmanager
def quiet(app: xlwings.App) -> Iterator[None]:
    """No redrawing, alerts, macros or recalculation meanwhile. Each setting is put back even if another cannot be."""
    with contextlib.ExitStack() as undo:
        with patience():
            before = {setting: getattr(app, setting) for setting in _QUIET}
        for setting, value in _QUIET.items():
            if before[setting] != value:
                undo.callback(attempt, setattr, app, setting, before[setting])
                setattr(app, setting, value)
        yield


class View:
    """The workbook, sheet and cells that the user is looking at."""

    def __init__(self, app: xlwings.App) -> None:
        self._sheet = self._selection = None
        # A chart or a shape may be selected, or a chart sheet in view.
        with contextlib.suppress(Exception), patience():
            self._sheet = app.books.active.sheets.active
            self._selection = app.selection

    def restore(self) -> None:
        if self._sheet is not None and attempt(self._sheet.activate) and self._selection is not None:
            attempt(self._selection.select)


def reveal(sheet: xlwings.Sheet) -> None:
    """On Windows a very hidden sheet answers 2, so the answer is not asked for."""
    sheet.visible = True
    sheet.activate()
