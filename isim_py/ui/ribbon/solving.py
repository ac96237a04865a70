"""Validate, Run Setup and Run."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from isim_py.ui.dialogs.notices import show_findings, show_text
from isim_py.ui.dialogs.progress import ProgressWindow

if TYPE_CHECKING:
    import xlwings

    from isim_py.runs.batch import Progress
    from isim_py.workflow.pair import Pair
    from isim_py.workflow.running import Job
    from isim_py.workflow.writing import Written

T = TypeVar("T")


def validate() -> None:
    def check(pair: Pair, progress: Progress) -> Job:
        from isim_py.workflow import running

        progress("checking", 0, 1)
        return running.check(pair)

    job = _work("Validate", check)
    if job and not job.findings.errors:
        if warnings := [finding for finding in job.findings if finding.severity == "warning"]:
            show_findings("No errors, but look at the warnings", warnings, "They do not stop a run.")
        else:
            show_text("No errors, no warnings", ["The application is ready to run."])


def run_setup() -> None:
    solve("Run Setup", [])


def run() -> None:
    solve("Run", None)


def solve(title: str, scenarios: list[str] | None, prepare: Callable[[Pair], None] = lambda _: None) -> None:
    def do(pair: Pair, progress: Progress) -> Job:
        from isim_py.workflow import running

        prepare(pair)
        return running.run(pair, scenarios, None, 1, progress)

    if (job := _work(title, do)) and job.failures:
        rest = "The reports show the other scenarios." if job.outcome else "The reports were not renewed."
        show_text("No solution", [failure.message for failure in job.failures], rest)


def _work(title: str, do: Callable[[Pair, Progress], Job]) -> Job | None:
    """Does the job, writes it, and tells of its errors. None if it was cancelled."""

    def write(job: Job) -> Written:
        from isim_py.workflow import writing

        return writing.write(job)

    if (done := with_progress(title, do, write)) is None:
        return None
    show_outcome(*done)
    return done[0]


def with_progress(
    title: str, do: Callable[[Pair, Progress], T], write: Callable[[T], Written]
) -> tuple[T, xlwings.App] | None:
    """Does the work and writes it, under a window that can cancel it."""
    with ProgressWindow(title) as window:
        # Only now, so that the window is up while the solver loads.
        from isim_py.ui.ribbon.excel import application
        from isim_py.workflow.live import Cancelled, calling_book, excel_at_work

        book = calling_book()
        try:
            with excel_at_work(book, window.is_cancelled) as in_status_bar:

                def progress(doing: str, done: int, total: int) -> None:
                    window.update(doing, done, total)
                    in_status_bar(doing, done, total)

                job = do(application(book), progress)
                progress("writing", 0, 1)
                window.forbid_cancelling()
                written = write(job)
        except Cancelled:
            return None
    if written.messages:
        show_text("Not everything went as planned", written.messages)
    return job, book.app


def show_outcome(job: Job, app: xlwings.App) -> None:
    from isim_py.ui.ribbon.excel import opened

    if errors := job.findings.errors:
        advice = "Cells with errors are red, and the sheet errors lists them. The reports were not renewed."
        cell = next((error.cells[0] for error in errors if error.cells), None)
        heading = "1 error to mend" if len(errors) == 1 else f"{len(errors):,} errors to mend"
        if show_findings(heading, errors, advice, offer="Go to the first" if cell else "") and cell:
            book = next(book for book in job.pair.books if book.name == cell.file)
            opened(app, book).go_to(cell.sheet, cell.row, cell.column)
    elif job.outcome and job.pair.sim:
        sim = opened(app, job.pair.sim)
        if reports := sim.owned_sheets("reports"):
            sim.go_to(reports[0])
