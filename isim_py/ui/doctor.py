"""Checks an installation step by step. Each step runs whatever became of the others, unless it needs their work."""

from __future__ import annotations

import contextlib
import importlib
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from isim_py import __version__
from isim_py.addin import install
from isim_py.addin.build import build_addin
from isim_py.addin.patches import PYTHON_FLAGS
from isim_py.findings import InputError

if TYPE_CHECKING:
    import xlwings

    from isim_py.workflow.running import Job

_LIBRARIES = ("numpy", "scipy", "pandas", "casadi", "python_calamine", "lxml.etree", "xlwings")
_DEMO, _TABLES = "isim-doctor", ("macgrowth", "macgdp")


class Step(NamedTuple):
    name: str
    verdict: Literal["ok", "skipped", "FAILED"]
    detail: str


class _Fault(Exception):
    """What is wrong; what to do."""


def examine(platform: str = sys.platform, app: xlwings.App | None = None) -> Iterator[Step]:
    """`app` is the spreadsheet for the live steps. Without one, Excel is used where there can be one."""
    yield Step("Program", "ok", f"isim-py {__version__} on Python {sys.version.split()[0]}, {sys.executable}")
    yield _step("Libraries", _libraries)
    yield _step("Add-in builds", lambda: f"{len(build_addin(sys.executable)):,} bytes")
    yield _step("Python starts as from a button", _starts)
    has_excel = install.has_excel(platform)
    no_excel = "there is no Excel for this system"
    yield _step("Dialogs", _dialogs) if has_excel else Step("Dialogs", "skipped", no_excel)
    name = "Add-in installed"
    yield _step(name, lambda: _installed(platform)) if has_excel else Step(name, "skipped", no_excel)
    with tempfile.TemporaryDirectory(prefix="isim-", ignore_cleanup_errors=True) as scratch:
        demo = _Demo(Path(scratch), app)
        yield (closed := _step("Demo on closed files", demo.run_closed))
        if closed.verdict == "ok" and (has_excel or app):
            yield from demo.live_steps()
        else:
            yield Step("Demo in Excel", "skipped", no_excel if closed.verdict == "ok" else "it needs the step before")


def _step(name: str, check: Callable[[], str]) -> Step:
    try:
        return Step(name, "ok", check())
    except (InputError, _Fault) as error:
        return Step(name, "FAILED", str(error))
    except Exception as error:
        return Step(name, "FAILED", f"{type(error).__name__}: {error}")


def _libraries() -> str:
    versions = []
    for name in _LIBRARIES:
        try:
            versions.append(f"{name} {getattr(importlib.import_module(name), '__version__', '')}".strip())
        except ImportError as error:
            raise _Fault(f"{name} cannot be loaded ({error}); install isim-py again") from error
    return ", ".join(versions)


def _python_says(code: str, remedy: str) -> str:
    done = subprocess.run(
        [sys.executable, *PYTHON_FLAGS, "-c", code], capture_output=True, text=True, errors="replace", timeout=120
    )
    if done.returncode:
        raise _Fault(f"{(done.stderr.strip().splitlines() or ['it stopped'])[-1]}; {remedy}")
    return done.stdout.strip()


def _starts() -> str:
    code = "import isim_py.ui.ribbon as r; print(len(r.BUTTONS), 'buttons')"
    return _python_says(code, "install isim-py with pip, since the add-in ignores PYTHONPATH")


def _dialogs() -> str:
    code = "import tkinter; window = tkinter.Tk(); window.withdraw(); print('Tk', tkinter.TkVersion)"
    return _python_says(code, "install a Python that has Tk, such as python.org's")


def _installed(platform: str) -> str:
    files = install.wanted_files(platform)
    for path, content in files.items():
        if not path.is_file():
            raise _Fault(f"{path} is missing; run isim addin install")
        if path.read_bytes() != content:
            raise _Fault(f"{path} is from another version or another Python; close Excel, and run isim addin install")
    return str(next(iter(files)))


class _Demo:
    """The example application, solved on closed files and then again in Excel."""

    def __init__(self, folder: Path, app: xlwings.App | None) -> None:
        self._folder, self._app = folder, app
        self._undo = contextlib.ExitStack()

    def run_closed(self) -> str:
        from isim_py.workflow import running
        from isim_py.workflow.creating import new_application
        from isim_py.workflow.pair import open_pair
        from isim_py.workflow.reading import read_pair
        from isim_py.workflow.settings import ReportChoice, set_report_choice
        from isim_py.workflow.writing import write

        self._paths = new_application(self._folder / "live" / _DEMO, "archetype")
        self._closed_path, _ = new_application(self._folder / "closed" / _DEMO, "archetype")
        for pair in map(open_pair, (self._paths[0], self._closed_path)):
            set_report_choice(pair.books[-1], read_pair(pair), ReportChoice([*_TABLES, "pivot"], {}))
        job = running.run(open_pair(self._closed_path), None, None, 1, lambda *_: None)
        solved = _solved(job)
        write(job)
        return solved

    def live_steps(self) -> Iterator[Step]:
        steps = {
            "Excel answers": self._connect,
            "Excel opens the demo": self._open,
            "The open workbooks are read and solved": self._solve,
            "Tables, charts and pivot are written": self._write,
            "The tables equal those of the closed files": self._compare,
        }
        with self._undo:
            for name, check in steps.items():
                yield (step := _step(name, check))
                if step.verdict != "ok" and check != self._write:  # The numbers are written even if a chart fails.
                    return

    def _connect(self) -> str:
        import xlwings

        from isim_py.workbook.live.state import attempt, patience, refusing_failure

        if self._app is None and xlwings.engines.active is None:
            raise _Fault("xlwings cannot reach Excel; reinstall pywin32 (Windows), or appscript and psutil (macOS)")
        with refusing_failure("", "start", "check that Excel is installed, and open it once"), patience(60):
            self._excel = self._app or xlwings.apps.active
            if self._excel is None:
                self._excel = xlwings.App(visible=True)
                self._undo.callback(attempt, self._excel.quit)
            return f"{len(self._excel.books)} workbooks are open"

    def _open(self) -> str:
        from isim_py.ui.ribbon.excel import open_file
        from isim_py.workbook.live.state import attempt

        for path in self._paths:
            self._book = open_file(self._excel, path)
            self._undo.callback(attempt, self._book.close)
        return " and ".join(path.name for path in self._paths)

    def _solve(self) -> str:
        from isim_py.workflow import running
        from isim_py.workflow.live import excel_at_work, live_pair

        with excel_at_work(self._book) as progress:
            self._job = running.run(live_pair(self._book), None, None, 1, progress)
        return _solved(self._job)

    def _write(self) -> str:
        from isim_py.workflow.live import excel_at_work
        from isim_py.workflow.writing import write

        with excel_at_work(self._book):
            if messages := write(self._job).messages:
                raise _Fault("; ".join(messages))
        return f"{len(self._job.pair.books[-1].owned_sheets('reports'))} sheets"

    def _compare(self) -> str:
        from isim_py.workflow.pair import open_pair

        closed, live, count = open_pair(self._closed_path).books[-1], self._job.pair.books[-1], 0
        for sheet in _TABLES:
            for row, cells in enumerate(closed.grid(sheet).rows):
                for column, wanted in enumerate(cells):
                    if isinstance(wanted, float):
                        count, found = count + 1, live.grid(sheet).at(row, column)
                        if not isinstance(found, float | int) or abs(found - wanted) > 1e-7 * max(1, abs(wanted)):
                            raise _Fault(f"{sheet}, row {row + 1}, has {found!r} for {wanted}; please report this")
        return f"{count:,} numbers"


def _solved(job: Job) -> str:
    if job.outcome is None or job.failures:
        raise _Fault("; ".join(map(str, [*job.findings.errors[:3], *job.failures])))
    return f"{len(job.outcome.scenarios)} scenarios over {len(job.outcome.years)} years"
