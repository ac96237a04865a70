"""Our reader and writer against ISIM's own export and GAMS's library, and the reader against damage."""

import contextlib
import csv
import importlib.util
import math
import random
import struct
import tracemalloc
import zlib

import pandas
import pytest

from isim_py import limits
from isim_py.findings import InputError
from isim_py.workbook.gdx import GdxBook, parse_gdx, read_gdx, write_gdx
from tests.conftest import require


@pytest.fixture(scope="module")
def container():
    require(importlib.util.find_spec("gamspy_base"), "GAMS's library, from the extra dev, is not installed")
    import gamspy_base
    from gams import transfer

    return lambda *path: transfer.Container(*map(str, path), system_directory=gamspy_base.directory)


def invented_parameters(many):
    """Indices whose labels need one, two and (if they are many) four bytes, in steps both short and long."""
    rng = random.Random(many)
    labels = [f"l{n}" for n in range(many)]
    spans = [span for span in (254, 255, 256, 65535, 65536) if span < many]

    def records(*pools):
        keys = dict.fromkeys(tuple(map(rng.choice, pools)) for _ in range(min(many, 3000)))
        return [(*key, rng.choice([0.0, 1.0, -1.0, 0.5, 2.0, rng.gauss(0, 1e6), 1e-300])) for key in keys]

    return [
        ("every", "", ["i"], [(label, 3.0) for label in labels]),
        *((f"span{n}", "", ["i"], [(labels[0], 1.0), (labels[n - 1], 7.0)]) for n in spans),
        ("wide", "Año 1", ["i", "j", "k"], records(labels[:3], labels[:400], labels)),
        ("dense", "", ["i", "j"], records(labels[:9], labels[:300])),
        ("deep", "", [f"i{n}" for n in range(9)], records(*[labels[:2]] * 9)),
        ("endless", "", ["i"], [("caña", math.inf), ("it's", -math.inf)]),
        ("scalar", "", [], [(3.25,)]),
        ("empty", "", ["i"], []),
    ]


def as_read(records):
    return {tuple(key): {math.inf: "INF", -math.inf: "-INF"}.get(value, value) for *key, value in records}


def written_by_gams(container, path, many, compress):
    gams = container()
    for name, description, indices, records in invented_parameters(many):
        table = pandas.DataFrame(records, columns=[*indices, "value"]) if records else None
        gams.addParameter(name, indices, table, description=description)
    members = gams.addSet("members", records=[("l1", "The first"), ("l2", ""), ("l3", "Tercero, ñ")])
    gams.addSet("pairs", [members, members], records=[("l1", "l2"), ("l3", "l1")])
    gams.addAlias("same", members)
    gams.addVariable("level", "free", [members], pandas.DataFrame({"i": ["l1"], "level": [4.0]}))
    from gams.transfer import SpecialValues

    words = [("l1", SpecialValues.EPS), ("l2", SpecialValues.NA), ("l3", SpecialValues.UNDEF)]
    gams.addParameter("words", [members], words)
    gams.write(str(path), compress=compress, eps_to_zero=False)
    return path


@pytest.mark.parametrize(("many", "compress"), [(66_000, True), (600, False)])
def test_what_gams_writes_is_read(container, tmp_path, many, compress):
    read = {symbol.name: symbol for symbol in read_gdx(written_by_gams(container, tmp_path / "a.gdx", many, compress))}
    for name, description, indices, records in invented_parameters(many):
        assert (read[name].kind, read[name].description, read[name].dimension) == (
            "parameter",
            description,
            len(indices),
        )
        assert read[name].records == as_read(records)
    assert read["members"].records == read["same"].records == {("l1",): "The first", ("l2",): "", ("l3",): "Tercero, ñ"}
    assert list(read["pairs"].records) == [("l1", "l2"), ("l3", "l1")]
    assert list(read["words"].records.values()) == ["EPS", "NA", "UNDF"]
    assert [read[name].kind for name in ("members", "same", "level")] == ["set", "alias", "variable"]


def test_gams_reads_what_we_write(container, tmp_path):
    parameters = invented_parameters(66_000)
    write_gdx(tmp_path / "a.gdx", parameters)
    gams = container(tmp_path / "a.gdx")
    assert list(gams.data) == [name for name, *_ in parameters]
    for name, description, indices, records in parameters:
        assert (gams[name].description, gams[name].domain_names) == (description, indices)
        assert as_read(gams[name].records.values.tolist() if records else []) == as_read(records)


def test_isims_export_is_read(shared_data):
    with (shared_data / "ieem/bol2014agg-gdx.csv").open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["keys"] or row["value"]]
    symbols = read_gdx(shared_data / "ieem/bol2014agg-data.gdx")
    found = [
        (symbol.name, "|".join(key), "" if symbol.kind == "set" else 0.0 if value == "EPS" else value)
        for symbol in symbols
        for key, value in symbol.records.items()
    ]
    assert len(symbols) == 167
    assert found == [(row["symbol"], row["keys"], row["value"] and float(row["value"])) for row in rows]


@pytest.mark.parametrize("label", ["x" * 64, "x" * 300, "ñ" * 32, "a\nb", "'\""])
def test_a_label_that_gams_does_not_allow_is_refused_and_the_earlier_file_kept(tmp_path, label):
    write_gdx(path := tmp_path / "a.gdx", [("p", "", ["i"], [("x" * 63, 4.0)])])
    with pytest.raises(InputError, match="up to 63 characters"):
        write_gdx(path, [("p", "", ["i"], [(label, 1.0)])])
    assert read_gdx(path)[0].records == {("x" * 63,): 4.0}


@pytest.mark.parametrize(
    "parameters",
    [
        [("año", "", [], [])],
        [("p" * 64, "", [], [])],
        [("p", "", [], []), ("P", "", [], [])],
        [("p", "", ["i"], [("a", 1.0), ("A", 2.0)])],
    ],
)
def test_names_that_gams_cannot_hold_or_tell_apart_are_refused(tmp_path, parameters):
    with pytest.raises(InputError, match="GAMS"):
        write_gdx(tmp_path / "a.gdx", parameters)


@pytest.mark.parametrize("compress", [False, True])
def test_a_damaged_file_is_read_or_refused_in_little_memory(container, tmp_path, compress):
    whole, rng = written_by_gams(container, tmp_path / "a.gdx", 12, compress).read_bytes(), random.Random(0)
    expected = parse_gdx(whole, "a.gdx")
    for kept in range(0, len(whole), 7):
        with contextlib.suppress(InputError):  # Only the names of the indices, which come last, may be missing.
            assert parse_gdx(whole[:kept], "a.gdx") == expected
    tracemalloc.start()
    try:
        for _ in range(400):
            damaged = bytearray(whole)
            for at in rng.sample(range(len(whole)), rng.choice([1, 1, 3])):
                patch = rng.choice([rng.randbytes(1), bytes(4), b"\xff\xff\xff\x7f", b"\xff" * 8, b"\x00\x00\x30\x00"])
                damaged[at : at + len(patch)] = patch
            with contextlib.suppress(InputError):
                GdxBook(tmp_path / "a.gdx", parse_gdx(bytes(damaged), "a.gdx"))
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()


def test_too_many_records_are_refused(tmp_path, monkeypatch):
    write_gdx(tmp_path / "a.gdx", invented_parameters(300))
    monkeypatch.setattr(limits, "GDX_ITEMS", 500)
    with pytest.raises(InputError, match="up to 500 records"):
        read_gdx(tmp_path / "a.gdx")


def test_a_small_file_that_unpacks_to_a_huge_one_is_refused(container, tmp_path, monkeypatch):
    whole = bytearray(written_by_gams(container, tmp_path / "a.gdx", 12, True).read_bytes())
    struct.pack_into("<q", whole, whole.index(struct.pack("<i", 19510624)) + 12, len(whole))
    for part in [b"\x05_UEL_" + struct.pack("<i", 100_000), *[b"\xff" * 32_768] * 100]:
        whole += struct.pack(">BH", 1, len(packed := zlib.compress(part))) + packed
    monkeypatch.setattr(limits, "GDX_BYTES", 1_000_000)
    with pytest.raises(InputError, match="and 1 MB"):
        parse_gdx(bytes(whole), "a.gdx")
