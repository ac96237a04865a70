"""A sample's inputs on bare sheets. LibreOffice takes minutes to save the styled templates as .ods."""

from tests.support.applications import Case
from tests.workbook.books import user_book


def plain_application(stem, case=None):
    stem.parent.mkdir(parents=True, exist_ok=True)
    books = (case or Case.sample("archetype", scenarios=True)).pair().books
    return [
        user_book(stem.with_name(f"{stem.name}-{kind}.xlsx"), **book.sheets)
        for kind, book in zip(("data", "sim"), books, strict=True)
    ]
