"""The only place that imports xlwings, which left to itself does more than it is asked."""

from __future__ import annotations

import atexit
import functools
import importlib
import shutil
import sys
from types import ModuleType
from typing import TYPE_CHECKING

from isim_py.findings import refusal
from isim_py.language import tr
from isim_py.workbook.live.state import patience, refusing_failure

if TYPE_CHECKING:
    import xlwings

_OPTIONAL = ("numpy", "pandas", "matplotlib", "polars", "PIL")


@functools.cache
def import_xlwings() -> ModuleType:
    # It loads whichever of its optional libraries it finds, which takes longer than all else before a dialog.
    hidden = [name for name in _OPTIONAL if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        module = importlib.import_module("xlwings")
    finally:
        for name in hidden:
            del sys.modules[name]
    if windows := sys.modules.get("xlwings._xlwindows"):
        # At exit it would kill every Excel that shows no workbook, such as the one behind Protected View.
        windows.Apps.cleanup = staticmethod(lambda: None)
    if mac := sys.modules.get("xlwings._xlmac"):
        # At exit it would run any macro called CleanUp, of any open workbook.
        atexit.unregister(getattr(mac, "cleanup", print))
    return module


def running_apps() -> list[xlwings.App]:
    module = import_xlwings()
    if module.engines.active is None:
        raise refusal("", tr("xlwings cannot reach Excel"), tr("install isim-py again"))
    return [_awake(app) for app in module.apps]


def calling_app(window: int | None) -> xlwings.App:
    """`window` is the handle of Excel's window, on Windows. On macOS the Excel in front is taken."""
    module = import_xlwings()
    with refusing_failure("", tr("be reached"), tr("restart Excel, and run isim doctor if it happens again")):
        if window is None:
            return running_apps()[0]
        return _awake(module.App(impl=module._xlwindows.App(xl=window)))


def _awake(app: xlwings.App) -> xlwings.App:
    """On Windows, pywin32 keeps a description of Excel in the temporary folder, which disk cleaners half delete."""
    with patience():
        try:
            app.api  # noqa: B018
        except AttributeError as error:
            if "CLSIDTo" not in str(error):
                raise
            from win32com.client import gencache

            shutil.rmtree(gencache.GetGeneratePath(), ignore_errors=True)
            for name in [name for name in sys.modules if name.startswith("win32com.gen_py.")]:
                del sys.modules[name]
            gencache.Rebuild(verbose=0)
            app.api  # noqa: B018
    return app
