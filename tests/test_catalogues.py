"""Each catalogue is complete and up to date. `python -m tools.catalogues` mends what a program can."""

import io

import pytest
from babel.messages.mofile import read_mo

from tools import catalogues
from tools.texts import all_texts


@pytest.mark.parametrize("code", catalogues.codes())
def test_the_catalogue_is_complete_and_compiled(code):
    def entries(content):
        return {str(message.id): message.string for message in read_mo(io.BytesIO(content)) if message.id}

    texts, translations = all_texts(), catalogues.translations_of(code)
    assert entries(catalogues.file_of(code, ".mo").read_bytes()) == entries(
        catalogues.compiled(code, texts, translations)
    )
    assert list(catalogues.problems(texts, translations)) == []
