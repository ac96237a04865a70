import pytest

from tests.workbook.books import user_book


@pytest.fixture
def path(tmp_path):
    """A small workbook of the user's, with the sheet `inputs`."""
    return user_book(tmp_path / "book.xlsx")
