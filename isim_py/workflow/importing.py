"""Makes an application from a bare SAM."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from isim_py import limits
from isim_py.data.cells import fold
from isim_py.data.importing.classification import Verdict, classify
from isim_py.data.importing.conversion import convert
from isim_py.data.importing.corrections import Row, classification_rows
from isim_py.data.importing.kinds import Kind
from isim_py.data.importing.matrix import Matrix
from isim_py.data.importing.sources import matrix_in_book, matrix_in_text
from isim_py.findings import Cell, Findings, InputError, refusal
from isim_py.reports import sam_sheets
from isim_py.reports.messages import errors_sheet, flags_for
from isim_py.schema.import_sheets import AS_IMPORTED, CLASSIFICATION, CLASSIFICATION_TOP
from isim_py.schema.symbol import GEM_CORE
from isim_py.templates.create import create_workbook
from isim_py.wording import did_you_mean, listed
from isim_py.workbook.book import Book
from isim_py.workbook.closed import ClosedBook
from isim_py.workbook.plan import Edits
from isim_py.workflow.creating import create_pair, free_stem
from isim_py.workflow.pair import SUFFIXES

_YEAR = re.compile(r"(?<!\d)(19[5-9]\d|20\d\d)(?!\d)")


@dataclass
class Imported:
    findings: Findings
    verdicts: dict[str, Verdict] = field(default_factory=dict)
    files: Sequence[Path] = ()
    """The data and sim workbooks; or, after errors, the workbook in which to correct the kinds."""


def read_matrix(source: Path | Book, sheet: str | None = None, encoding: str | None = None) -> Matrix:
    if isinstance(source, Path) and source.suffix.lower() not in SUFFIXES:
        if sheet is not None:
            raise refusal(source.name, "a text file has no sheets", "leave the sheet out")
        try:
            if source.stat().st_size > limits.UNPACKED_BYTES:
                raise refusal(source.name, f"it is over the limit of {limits.UNPACKED_BYTES:,} bytes", "aggregate it")
            return matrix_in_text(source.name, source.read_bytes(), encoding)
        except OSError as error:
            raise refusal(str(source), f"it cannot be read ({error.strerror})", "check the name") from error
    if encoding is not None:
        raise refusal(source.name, "a workbook has no encoding to choose", "leave the encoding out")
    return matrix_in_book(ClosedBook(source) if isinstance(source, Path) else source, sheet)


def import_sam(
    source: Path | Book,
    name: Path,
    sheet: str | None = None,
    year: int | None = None,
    encoding: str | None = None,
    templates: Path | None = None,
) -> Imported:
    """A workbook from an earlier import is read with its corrections. Nothing is overwritten."""
    stem, findings = free_stem(name), Findings()
    if isinstance(source, Path) and source.suffix.lower() in SUFFIXES:
        source = ClosedBook(source)
    corrections = [] if isinstance(source, Path) else classification_rows(source)
    matrix = read_matrix(source, sheet or (AS_IMPORTED if corrections else None), encoding)
    findings.extend(matrix.findings)
    if corrections and not isinstance(source, Path):
        verdicts, cells = _corrected(matrix, corrections, findings), {row.label: row.cell for row in corrections}
        matrix.title = " ".join(map(str, source.grid(CLASSIFICATION).rows[2][:2]))
    else:
        verdicts, cells = _classified(matrix, findings), {}
    year = year or _base_year(matrix, source.name, findings)
    if findings.errors:
        raise InputError(findings)

    own = stem.with_name(f"{stem.name}-import.xlsx")
    rows = enumerate(verdicts, CLASSIFICATION_TOP + 1)
    kinds = {label: verdict.kind for label, verdict in verdicts.items()}
    sample = convert(
        matrix, kinds, cells or {label: Cell(own.name, CLASSIFICATION, row, 2) for row, label in rows}, year, findings
    )
    labels = [account.label for account in matrix.accounts]
    sheets = [
        sam_sheets.classification_sheet(matrix.accounts, verdicts, year),
        sam_sheets.sam_sheet(AS_IMPORTED, "The SAM as it was read", labels, matrix.flows),
    ]
    if sample is None:
        if not any(error.file == own.name for error in findings.errors):
            raise InputError(findings)
        listing = errors_sheet(own.name, findings.errors, lambda cell: None)
        flags = flags_for(own.name, findings.errors)
        create_workbook(own, Edits({"errors": [listing]}, flags, new_inputs=sheets, show="errors"))
        return Imported(findings, verdicts, [own])

    defaults = {name: str(text) for (name,), text in sample.data["defaults"].items()}
    sheets.insert(1, sam_sheets.notes_sheet(source.name, findings, defaults))
    return Imported(findings, verdicts, create_pair(stem, GEM_CORE, sample, templates, sheets))


def _classified(matrix: Matrix, findings: Findings) -> dict[str, Verdict]:
    verdicts, is_transposed = classify(matrix)
    if is_transposed:
        matrix.flows = {(column, row): amount for (row, column), amount in matrix.flows.items()}
        findings.warning("the rows seem to pay the columns, so the SAM was transposed", "check the classification")
    if empty := [account.label for account in matrix.accounts if account.label not in verdicts]:
        findings.note(f"accounts with no flows were left out: {listed(empty)}")
    return verdicts


def _corrected(matrix: Matrix, rows: list[Row], findings: Findings) -> dict[str, Verdict]:
    by_label, present = {fold(row.label): row for row in rows}, matrix.gaps
    verdicts: dict[str, Verdict] = {}
    for place, account in enumerate(matrix.accounts):
        row = by_label.get(fold(account.label))
        if row and row.kind in tuple(Kind):
            matrix.accounts[place] = replace(account, description=row.description)
            verdicts |= {account.label: Verdict(Kind(row.kind))} if account.label in present else {}
        elif row:
            remedy = did_you_mean(row.kind, Kind, "pick one from the drop-down")
            findings.error(f'"{row.kind}" is not a kind of account', remedy, row.cell)
        elif account.label in present:
            findings.error(f"{account.label} is not on the sheet {CLASSIFICATION}", "add a row for it", account.cell)
    return verdicts


def _base_year(matrix: Matrix, file: str, findings: Findings) -> int:
    for place, text in (("title", matrix.title), ("sheet's name", matrix.sheet), ("file's name", file)):
        if found := _YEAR.search(text):
            findings.note(f"the base year is {found[1]}, from the {place}")
            return int(found[1])
    year = datetime.date.today().year
    findings.note(f"the SAM names no year, so the base year is called {year}")
    return year
