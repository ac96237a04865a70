"""Counts the xlwings calls of a demo run on open workbooks: python -m benchmarks.live_calls

A call is one use of a property or method of an xlwings object by our code, or one use of `.api`. What xlwings does
inside it is not counted: one call can be several round trips to Excel, and listing n sheets is at least n of them.
Calls that only hand out another object (`sheet.range(...)`, `.font`) are shown apart from those that carry data.
LibreOffice stands in for Excel, so the seconds say nothing about Excel.
"""

from __future__ import annotations

import contextlib
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from types import FrameType
from typing import Any

import xlwings

from isim_py.workflow.creating import new_application
from isim_py.workflow.live import excel_at_work, live_pair
from isim_py.workflow.running import run
from isim_py.workflow.writing import write
from tests.support.calc_engine import start

AIM = 200
_HANDLES = {
    "range",
    "font",
    "borders",
    "sheets",
    "books",
    "app",
    "names",
    "charts",
    "pivot_tables",
    "tables",
    "options",
}
_HANDLES |= {"legend", "series", "value_axis", "category_axis", "rows", "columns", "filters", "values", "__getitem__"}


@contextlib.contextmanager
def counting(calls: Counter[str]) -> Iterator[None]:
    def watch(frame: FrameType, event: str, _: Any) -> None:
        is_xlwings = event == "call" and frame.f_code.co_filename == xlwings.main.__file__
        if is_xlwings and frame.f_back and frame.f_back.f_globals["__name__"].startswith("isim_py."):
            calls[frame.f_code.co_qualname] += 1

    sys.setprofile(watch)
    try:
        yield
    finally:
        sys.setprofile(None)


def report(step: str, calls: Counter[str], seconds: float) -> None:
    handles = sum(count for name, count in calls.items() if name.rpartition(".")[2] in _HANDLES)
    print(f"{step:<22}{calls.total():>6,} calls, {calls.total() - handles:>5,} with data  {seconds:5.1f} s")
    print("    " + ", ".join(f"{name} {count}" for name, count in calls.most_common(8)))


def main() -> None:
    app = start()
    with tempfile.TemporaryDirectory() as folder:
        books = [app.books.open(path) for path in new_application(Path(folder, "archetype"), "archetype")]
        print(f"{sum(len(book.sheets) for book in books)} sheets; the aim is under {AIM} calls in all")
        for which in ("first run", "second run"):
            reading: Counter[str] = Counter()
            writing: Counter[str] = Counter()
            with contextlib.ExitStack() as work:
                started = time.perf_counter()
                with counting(reading):
                    progress = work.enter_context(excel_at_work(books[1]))
                    job = run(live_pair(books[1]), None, None, 1, progress)
                solved = time.perf_counter()
                with counting(writing):
                    written = write(job)
                    work.close()
            if job.outcome is None or written.messages:
                sys.exit(f"the run did not go through: {[*map(str, job.findings.errors), *written.messages]}")
            report(f"{which}, reading", reading, solved - started)
            report(f"{which}, writing", writing, time.perf_counter() - solved)
        for book in books:
            book.close()


if __name__ == "__main__":
    main()
