"""Import SAM and Balance SAM."""

from __future__ import annotations

from typing import TYPE_CHECKING

from isim_py.ui.dialogs.import_sam import ImportDialog, Request
from isim_py.ui.dialogs.notices import show_findings, show_text
from isim_py.ui.ribbon.host import Host
from isim_py.ui.ribbon.solving import show_problems
from isim_py.workflow import settings

if TYPE_CHECKING:
    from isim_py.workflow.importing import Imported


def import_sam(host: Host) -> None:
    def create(asked: Request) -> Imported:
        from isim_py.workflow import importing

        host.check_free(asked.stem)
        source = host.unsaved(asked.file) or asked.file
        return importing.import_sam(source, asked.stem, asked.sheet, asked.year, None, settings.template_folder())

    if (done := ImportDialog(str(host.sam_in_hand() or ""), host.usual_folder(), create).show()) is None:
        return
    for path in reversed(done.files):
        host.open_file(path)
    if done.findings.errors:
        show_findings("Some kinds need correcting", done.findings.errors, "Correct them, and press Import SAM again.")
        return
    asked = sum(bool(verdict.question) for verdict in done.verdicts.values())
    doubts = f"Look first at the {asked} amber rows of the sheet classification. " if asked else ""
    show_findings("The SAM is imported", list(done.findings), f"{doubts}The elasticities and paths are defaults.")


def balance_sam(host: Host) -> None:
    from isim_py.workflow.balancing import balance_workbook

    data = host.application().data
    done = balance_workbook(data)
    warnings = [str(finding) for finding in done.findings]
    kept = "The SAM as it is now will be kept on a sheet of its own. Cells on the sheet samlock do not move."
    if not done.save:
        show_text("Balance SAM", [done.in_words])
    elif show_text("Balance SAM", [done.in_words, *warnings], kept, offer="Balance"):
        show_problems(done.save().messages)
        for sheet in data.owned_sheets("balance"):
            host.go_to(data, sheet)
