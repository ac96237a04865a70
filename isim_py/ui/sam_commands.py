"""`isim import` and `isim balance`."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from isim_py.ui import console

Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The sheet with the SAM, if a workbook has several.")]


def register(app: typer.Typer) -> None:
    app.command("import")(import_sam)
    app.command()(balance)


@console.held_back()
def import_sam(
    sam: Annotated[Path, typer.Argument(help="A CSV or Excel file; or a workbook from an earlier import, corrected.")],
    name: Annotated[Path, typer.Option(help="The application's name, which may include a folder.", show_default=False)],
    sheet: Sheet = None,
    year: Annotated[int | None, typer.Option(min=1000, max=9000, help="The SAM's year, if it names none.")] = None,
    encoding: Annotated[str | None, typer.Option(metavar="NAME", help="Of a CSV file that is not Unicode.")] = None,
) -> None:
    """Make NAME-data.xlsx and NAME-sim.xlsx from a bare SAM, with default elasticities and paths."""
    from isim_py.workflow import importing, running, writing
    from isim_py.workflow.pair import open_pair

    done = importing.import_sam(sam, name, sheet, year, encoding)
    console.print_findings(done.findings)
    counts = Counter(str(verdict.kind) for verdict in done.verdicts.values())
    console.say(f"Accounts: {', '.join(f'{kind} {count}' for kind, count in counts.items())}.")
    for label, verdict in done.verdicts.items():
        if verdict.question:
            console.complain(f"{label} was taken for: {verdict.kind}. {verdict.question}", "yellow")
    if done.findings.errors:
        console.complain(f"Correct the kinds in {done.files[0]}, and import that file.")
        raise typer.Exit(console.BAD_INPUT)
    console.say(f"Created {done.files[0]} and {done.files[1]}. See the sheets classification and import-notes.")
    job = running.check(open_pair(done.files[0]))
    if problems := [finding for finding in job.findings if finding.severity != "note"]:
        console.print_findings(problems)
        writing.write(job)
    if job.findings.errors:
        raise typer.Exit(console.BAD_INPUT)


def balance(
    book: Annotated[Path, typer.Argument(help="Either workbook of an application, or a bare SAM.", show_default=False)],
    lock: Annotated[
        list[str] | None,
        typer.Option(metavar="ROW:COLUMN", help="Keep this cell, like those on samlock. May be repeated."),
    ] = None,
    sheet: Sheet = None,
    no_write: Annotated[bool, typer.Option("--no-write", help="Only say what would move.")] = False,
) -> None:
    """Balance a SAM by cross-entropy, keeping its zeros, its signs, the locked cells and a copy of the original."""
    from isim_py.workflow import balancing
    from isim_py.workflow.pair import SUFFIXES, is_application, open_book, open_pair

    if book.suffix.lower() in SUFFIXES and is_application(open_book(book)):
        if sheet is not None:
            raise typer.BadParameter("layout says where this workbook's SAM is", param_hint="--sheet")
        done = balancing.balance_workbook(open_pair(book).data, lock or ())
    else:
        done = balancing.balance_file(book, lock or (), sheet)
    saved = done.save() if done.save and not no_write else None
    console.print_findings(done.findings)
    console.say(done.in_words)
    if saved:
        for message in saved.messages:
            console.complain(message, "yellow")
        console.say(f"The balanced SAM, the original and the list of changes are in {saved.path}")
