"""Import SAM and Balance SAM."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from isim_py.schema.import_sheets import CLASSIFICATION
from isim_py.ui.dialogs.import_sam import ImportDialog, Request
from isim_py.ui.dialogs.notices import show_findings, show_text
from isim_py.ui.ribbon import excel
from isim_py.workbook.live import LiveBook
from isim_py.workflow import settings
from isim_py.workflow.live import excel_at_work, folder_of

if TYPE_CHECKING:
    from isim_py.workflow.importing import Imported


def import_sam() -> None:
    book = excel.caller()
    in_view, folder = LiveBook(book), excel.usual_folder(book)
    own = folder / book.name if CLASSIFICATION in in_view.sheet_names() else None

    def create(asked: Request) -> Imported:
        from isim_py.workflow import importing

        excel.refuse_open_pair(book.app, asked.stem)
        # The workbook in view is read with its unsaved corrections.
        source: Path | LiveBook = in_view if asked.file == (folder_of(book) or folder) / book.name else asked.file
        return importing.import_sam(source, asked.stem, asked.sheet, asked.year, None, settings.template_folder())

    if (done := ImportDialog(str(own or ""), folder, create).show()) is None:
        return
    for path in reversed(done.files):
        excel.open_file(book.app, path)
    if done.findings.errors:
        show_findings("Some kinds need correcting", done.findings.errors, "Correct them, and press Import SAM again.")
        return
    asked = sum(bool(verdict.question) for verdict in done.verdicts.values())
    doubts = f"Look first at the {asked} amber rows of the sheet classification. " if asked else ""
    show_findings("The SAM is imported", list(done.findings), f"{doubts}The elasticities and paths are defaults.")


def balance_sam() -> None:
    from isim_py.workflow.balancing import balance_workbook

    book = excel.caller()
    data = excel.application(book).data
    with excel_at_work(book):
        done = balance_workbook(data)
    warnings = [str(finding) for finding in done.findings]
    kept = "The SAM as it is now will be kept on a sheet of its own. Cells on the sheet samlock do not move."
    if not done.save:
        show_text("Balance SAM", [done.in_words])
    elif show_text("Balance SAM", [done.in_words, *warnings], kept, offer="Balance"):
        with excel_at_work(book):
            saved = done.save()
        if saved.messages:
            show_text("Not everything went as planned", saved.messages)
        opened = excel.opened(book.app, data)
        for sheet in opened.owned_sheets("balance"):
            opened.go_to(sheet)
