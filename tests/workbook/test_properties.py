"""Random edits against a dictionary that models the sheet, and random damage against the promise of a refusal."""

import contextlib
import random
import re

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from isim_py.findings import InputError
from isim_py.workbook.closed import ClosedBook
from isim_py.workbook.flagging import level_of
from isim_py.workbook.plan import Edits, Flag, Sheet
from tests.workbook.books import apply, assert_sound, parts, repack, reports, user_book

texts = st.text(max_size=8) | st.lists(st.sampled_from(["_x", "000D", "_", "\r", "\x01", "<", "&", " "])).map("".join)
numbers = st.floats(-1e300, 1e300)
places = st.tuples(st.integers(0, 5), st.integers(0, 3))
names = st.sampled_from(["inputs", "INPUTS", "a", "A", "a (isim)", "it's", "x" * 40, "[?]"])
records = st.lists(st.tuples(texts, texts, texts, st.integers(2020, 2022), numbers), min_size=1, max_size=6)
groups = st.lists(names, max_size=3).map(lambda chosen: [Sheet(name, [[name]]) for name in chosen])
edits = st.builds(
    Edits,
    owned=st.dictionaries(st.sampled_from(["errors", "log", "reports"]), groups) | records.map(reports),
    flags=st.none() | st.lists(places.map(lambda place: Flag("inputs", *place, "error")), max_size=4),
    cells=st.fixed_dictionaries({"inputs": st.dictionaries(places, texts | numbers | st.none(), max_size=4)}),
    show=st.none() | names,
)


@settings(max_examples=25)
@given(st.lists(edits, min_size=1, max_size=4))
def test_any_series_of_edits_leaves_a_sound_file(tmp_path_factory, series):
    path = user_book(tmp_path_factory.mktemp("edits") / "book.xlsx", inputs=[[], ["kept", 1]])
    values, flagged = {(1, 0): "kept", (1, 1): 1}, set()
    for step in series:
        ClosedBook(path).apply(step)
        assert_sound(path)
        values |= step.cells["inputs"]
        flagged = flagged if step.flags is None else {(flag.row, flag.column) for flag in step.flags}
    book = ClosedBook(path)
    assert book.sheet_names() == ["inputs"]
    found = {(r, c): cell for r, row in enumerate(book.grid("inputs").rows) for c, cell in enumerate(row) if cell != ""}
    assert found == {place: value for place, value in values.items() if value not in ("", None)}
    cells = [cell for row in openpyxl.load_workbook(path)["inputs"]["A1:D6"] for cell in row]
    assert {(cell.row - 1, cell.column - 1) for cell in cells if level_of(cell.fill.fgColor.rgb)} == flagged


def damaged(data, generator):
    tokens = re.findall(rb"<[^<>\s]*|\"[^\"<]*\"|[^<\"]+|.", data, re.DOTALL)
    for _ in range(generator.randint(1, 3)):
        place = generator.randrange(len(tokens))
        tokens[place] = generator.choice(
            [b"", b'""', b'"-1"', b'"99999999999"', b'"ZZZ9999999"', *generator.sample(tokens, 2)]
        )
    return b"".join(tokens)


@pytest.mark.parametrize("seed", range(4))
def test_damage_is_refused_or_harmless(path, seed):
    generator = random.Random(seed)
    apply(path, owned=reports(), flags=[Flag("inputs", 0, 0, "error")])
    content, whole = parts(path), path.read_bytes()
    targets = [name for name in content if not re.search("theme|docProps|chart", name)]
    step = Edits(reports(growth=2), [Flag("inputs", 1, 1, "warning")], {"inputs": {(0, 1): 3}}, show="macro")
    for attempt in range(40):
        if attempt % 4:
            name = generator.choice(targets)
            repack(path, content | {name: damaged(content[name], generator)})
        else:
            place = generator.randrange(len(whole))
            path.write_bytes(whole[:place] + generator.randbytes(3) + whole[place + 3 :])
        before, saved = path.read_bytes(), None
        with contextlib.suppress(InputError):
            saved = ClosedBook(path).apply(step)
        if saved is None:
            assert path.read_bytes() == before
        else:
            assert ClosedBook(path).grid("inputs").at(0, 1) == 3
