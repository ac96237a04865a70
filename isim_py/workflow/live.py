"""The application whose workbook is in view in Excel."""

from __future__ import annotations

from isim_py.findings import refusal
from isim_py.workbook.book import Book
from isim_py.workbook.live import Excel, OpenBook
from isim_py.workbook.live.excel import folded
from isim_py.workflow.names import name_of, partner_among
from isim_py.workflow.pair import Pair, kind_of, open_book


def live_pair(excel: Excel) -> Pair:
    """The partner is taken from Excel if it is open there, and else from the file beside this workbook."""
    clicked, books = excel.look()
    opened = {folded(book.name): book for book in books}
    if (listed := opened.get(folded(clicked.file))) is None:
        raise refusal(clicked.file, "it is no longer open", "open it, and press the button again")
    own = OpenBook(excel, listed)
    name, folder = name_of(own.name, kind := kind_of(own)), listed.path and listed.path.parent
    beside = [path.name for path in folder.iterdir()] if folder else []
    candidates = {folded(file): file for file in [*beside, *(book.name for book in books)]}
    file = partner_among(own.name, candidates.values(), kind)
    partner: Book | None = None
    if file and (other := opened.get(folded(file))):
        partner = OpenBook(excel, other)
        is_elsewhere = not (folder and other.path and folder.samefile(other.path.parent))
        if is_elsewhere and partner_among(own.name, beside, kind):
            problem = f"the {file} that is open is {other.location}, not the one beside this workbook"
            raise refusal(own.name, problem, "close it, or open both workbooks from one folder")
    elif folder and file:
        partner = open_book(folder / file)
    if name.kind == "data":
        # As for closed files, the log goes with the sim workbook that holds the reports.
        return Pair(own, partner, folder and folder / (name_of(partner.name, "sim") if partner else name).application)
    if partner is None:
        where = "is neither open nor beside it" if folder else "is not open, and this one is not in a local folder"
        problem = f"its data workbook {name.stem_of('data')}.xlsx {where}"
        raise refusal(own.name, problem, "open both workbooks in Excel")
    return Pair(partner, own, folder and folder / name.application)
