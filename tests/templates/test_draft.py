import pytest
from hypothesis import given
from hypothesis import strategies as st

from isim_py.data.reading.blocks import Labels
from isim_py.data.reading.layout import read_blocks
from isim_py.findings import Findings, InputError
from isim_py.templates.draft import Draft
from isim_py.workbook.book import Broken
from tests.support.memory_book import LAYOUT_HEADER, MemoryBook

TABLE = [["title", 2020.0], ["a", 1.0], ["b", 2.0]]


def book_of(rows, *declared, **more):
    return MemoryBook({"s": rows, "layout": [LAYOUT_HEADER, *(declared or [["par", "p", "s!A1", 1, 1]])]}, **more)


def blocks_of(book):
    return read_blocks(book, Labels(), Findings())


def test_put_changes_a_value_and_appends_what_is_new():
    book = book_of(TABLE)
    draft = Draft(book)
    draft.put(blocks_of(book)[0], {("A", "2020"): 0.0, ("c", "2021"): 5.0})
    assert draft.edits().cells == {"s": {(1, 1): "EPS", (3, 0): "c", (0, 2): 2021, (3, 2): 5.0}}


def test_descriptions_move_with_their_members_and_a_neighbouring_list_stays():
    rows = [["x", "a", "first"], ["y", "b", "second"], ["z", "c"]]
    book = book_of(rows, ["set", "left", "s!A1", 1], ["set", "right", "s!B1", 1])
    draft, (left, right) = Draft(book), blocks_of(book)
    draft.remove(left, [("x",)])
    draft.reorder(right, 0, ["c", "b"])
    draft.put(left, {("v",): "", ("w",): ""})
    with pytest.raises(InputError, match="no place for the description"):
        draft.put(left, {("u",): "text"})
    book.apply(draft.edits())
    assert book.sheets["s"] == [["y", "c", ""], ["z", "b", "second"], ["v", "a", "first"], ["w"]]


@pytest.mark.parametrize(
    ("book", "cell"),
    [
        (book_of([*TABLE, [], [], ["notes"]]), "s!A6"),
        (book_of([*TABLE, ["", 9.0]]), "s!B4"),
        (book_of(TABLE, ["par", "p", "s!A1:B3"]), "layout!C2"),
        (book_of(TABLE, ["par", "p", "s!A1"], ["set", "q", "s!A4", 1]), "layout!B3"),
        (book_of(TABLE, merged={"s": [(3, 0, 3, 1)]}), "s!A4"),
        (book_of(TABLE, ["par", "p", "gone!A1"]), "layout!B2"),
    ],
)
def test_a_block_never_grows_into_something_else(book, cell):
    draft = Draft(book)
    with pytest.raises(InputError, match=cell):
        draft.put(blocks_of(book)[0], {("c", "2020"): 3.0})
    assert draft.edits().cells == {}


def test_changes_that_would_lose_something_are_refused():
    book = book_of([*TABLE, ["c", Broken("#REF!")]])
    with pytest.raises(InputError, match="s!B4"):
        Draft(book).remove_label(blocks_of(book)[0], 0, "a")
    with pytest.raises(InputError, match="already has 'B'"):
        Draft(book).rename(blocks_of(book)[0], 0, "a", "B")


LABELS = st.sampled_from(["a", "b", "2020"])
KEYS, INDEX = st.tuples(LABELS, LABELS), st.integers(0, 1)
STEPS = st.one_of(
    st.tuples(st.just("put"), st.dictionaries(KEYS, st.sampled_from([0.0, 1.5, -2.0]), min_size=1)),
    st.tuples(st.just("remove"), st.lists(KEYS)),
    st.tuples(st.just("remove_label"), INDEX, LABELS),
    st.tuples(st.just("reorder"), INDEX, st.lists(LABELS, unique=True)),
    st.tuples(st.just("rename"), INDEX, LABELS),
)


@given(st.sampled_from(["par", "set"]), st.integers(0, 2), st.lists(STEPS, min_size=3, max_size=10))
def test_a_draft_behaves_like_a_dictionary(kind, rdim, steps):
    book = book_of([], [kind, "p", "s!B2", rdim, 2 - rdim, "se=0"])
    draft, (block,), expected = Draft(book), blocks_of(book), {}
    for number, (action, *arguments) in enumerate(steps):
        if action == "put":
            expected |= arguments[0] if kind == "par" else dict.fromkeys(arguments[0], 1.0)
            arguments = arguments if kind == "par" else [dict.fromkeys(arguments[0], "")]
        elif action == "remove":
            expected = {key: value for key, value in expected.items() if key not in arguments[0]}
        elif action == "remove_label":
            expected = {key: value for key, value in expected.items() if key[arguments[0]] != arguments[1]}
        elif action == "rename":
            (index, old), new = arguments, f"new{number}"
            arguments.append(new)
            expected = {(*k[:index], new, *k[index + 1 :]) if k[index] == old else k: v for k, v in expected.items()}
        getattr(draft, action)(block, *arguments)
    book.apply(draft.edits())
    findings = Findings()
    (after,) = read_blocks(book, Labels(), findings)
    assert {key: entry.value for key, entry in after.entries.items()} == expected
    assert not after.cut_off and not list(findings)
