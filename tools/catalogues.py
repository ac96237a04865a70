"""Brings each catalogue up to date with the source, and compiles it: `python -m tools.catalogues [NEW_CODE]`."""

from __future__ import annotations

import datetime
import io
import re
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from string import Formatter

from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from isim_py.language import LOCALES
from tools.texts import Text, all_texts

Translations = dict[Text, str | tuple[str, ...]]

# A fixed date makes an unchanged catalogue the same file, byte for byte.
_DATE = datetime.datetime(2026, 1, 1, tzinfo=datetime.UTC)
_HEADER = "# The words of isim-py. docs/languages.md tells who made this translation, and how to correct it."


def codes() -> list[str]:
    return sorted(path.parents[1].name for path in LOCALES.glob("*/LC_MESSAGES/isim.po"))


def file_of(code: str, suffix: str) -> Path:
    return LOCALES / code / "LC_MESSAGES" / f"isim{suffix}"


def translations_of(code: str) -> Translations:
    if not file_of(code, ".po").exists():
        return {}
    with file_of(code, ".po").open("rb") as file:
        return {message.id: message.string for message in read_po(file) if message.id and not message.fuzzy}


def update(code: str, texts: Mapping[Text, str], translations: Translations) -> None:
    catalogue, source = _catalogue(code, texts, translations), io.BytesIO()
    write_po(source, catalogue, width=120, include_lineno=False)
    file_of(code, ".po").parent.mkdir(parents=True, exist_ok=True)
    file_of(code, ".po").write_bytes(source.getvalue())
    file_of(code, ".mo").write_bytes(compiled(code, texts, translations))


def compiled(code: str, texts: Mapping[Text, str], translations: Translations) -> bytes:
    """An entry with wrong placeholders is left out, since it would stop the program where English would not."""
    sound = {text: words for text, words in translations.items() if not fault(text, words)}
    write_mo(file := io.BytesIO(), _catalogue(code, {text: texts[text] for text in texts if text in sound}, sound))
    return file.getvalue()


def problems(texts: Mapping[Text, str], translations: Translations) -> Iterator[str]:
    yield from (f"no longer used: {text!r}" for text in translations if text not in texts)
    yield from (f"{why}: {text!r}" for text in texts if (why := fault(text, translations.get(text, ""))))


def fault(text: Text, words: str | tuple[str, ...]) -> str:
    """A singular may spell out its count."""
    forms = (words,) if isinstance(words, str) else words
    if not all(forms):
        return "not translated"
    wanted = _placeholders(text if isinstance(text, str) else text[1])
    for form in forms:
        differing = {name for name, *_ in _placeholders(form) ^ wanted}
        if differing - ({"count"} if len(forms) > 1 and "{count" not in form and form != forms[-1] else set()):
            return "other placeholders"
    return ""


def _placeholders(text: str) -> set[tuple[str | None, ...]]:
    try:
        return {field[1:] for field in Formatter().parse(text) if field[1] is not None}
    except ValueError:
        return {("unmatched brace",)}


def _catalogue(code: str, texts: Mapping[Text, str], translations: Translations) -> Catalog:
    nobody = {"msgid_bugs_address": "isim-py", "last_translator": "isim-py", "language_team": "isim-py"}
    dates = {"creation_date": _DATE, "revision_date": _DATE}
    catalogue = Catalog(code, header_comment=_HEADER, project="isim-py", version="1", fuzzy=False, **nobody, **dates)
    if file_of(code, ".po").exists():  # A catalogue keeps its rule for plurals, whatever a later Babel knows.
        rule = re.search(r"Plural-Forms: (.*?)\\n", file_of(code, ".po").read_text("utf-8").replace('"\n"', ""))
        catalogue.mime_headers = [("Plural-Forms", rule[1])] if rule else []
    for text, file in texts.items():
        # "5% of" is no placeholder, whatever Babel guesses.
        catalogue.add(text, translations.get(text), [(file, None)]).flags.discard("python-format")
    return catalogue


def main() -> None:
    texts = all_texts()
    for code in dict.fromkeys([*codes(), *sys.argv[1:]]):
        update(code, texts, translations_of(code))
        found = list(problems(texts, translations_of(code)))
        print(f"{file_of(code, '.po')}: {len(found)} of {len(texts)} entries need work", *found[:20], sep="\n  ")


if __name__ == "__main__":
    main()
