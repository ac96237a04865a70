import random
import struct
import zipfile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.workbook.defined_name import DefinedName

from isim_py import limits
from isim_py.findings import InputError
from isim_py.workbook.book import Broken
from isim_py.workbook.closed import ClosedBook, reading, scan
from tests.support.libreoffice import convert
from tests.workbook.books import apply, assert_sound, book_of_xml, parts, repack, reports, user_book


def test_errors_and_uncalculated_formulas_are_not_blanks(path):
    cells = (
        '<c r="A2" t="e"><f>1/0</f><v>#DIV/0!</v></c><c r="B2"><f>1+1</f></c><c r="C2"><f>1+1</f><v/></c>'
        '<c r="D2" t="str"><f>""</f><v></v></c><c r="E2"><f t="shared" si="0"/><v>0</v></c>'
        '<c r="F2" s="0"/><c r="G2" s="0" t="e"><v>#N/A</v></c>'
    )
    book_of_xml(path, f'<row r="2">{cells}</row>', '<mergeCells><mergeCell ref="B4:C6"/></mergeCells>')
    grid = ClosedBook(path).grid("inputs")
    assert grid.rows[1] == [Broken("#DIV/0!"), Broken(""), Broken(""), "", 0, "", Broken("#N/A")]
    assert grid.merged == [(3, 1, 5, 2)]


def test_a_placeholder_zero_is_uncalculated_also_after_our_edits(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("inputs")
        sheet.write_row(0, 0, [0, "=1+1"])
        sheet.write_formula(0, 2, "=1+2", None, 3)
    apply(path, owned=reports())
    assert ClosedBook(path).grid("inputs").rows == [[0, Broken(""), 3]]


def test_a_true_zero_stays_one_after_our_edits(path):
    content = parts(book_of_xml(path, '<row r="1"><c r="A1"><f>1-1</f><v>0</v></c></row>'))
    assert b' fullCalcOnLoad="1"' in content["xl/workbook.xml"]
    content["xl/workbook.xml"] = content["xl/workbook.xml"].replace(b' fullCalcOnLoad="1"', b"")
    apply(repack(path, content), owned=reports())
    assert ClosedBook(path).grid("inputs").rows == [[0]]


def test_prefixes_and_missing_addresses_are_read_and_edited(path):
    xml = (
        "<x:worksheet xmlns:x='http://schemas.openxmlformats.org/spreadsheetml/2006/main'><x:sheetData><x:row>"
        "<x:c><x:v>1</x:v></x:c><x:c t='e' r='C1'><x:v>#REF!</x:v></x:c><x:c><x:v>4</x:v></x:c></x:row>"
        "</x:sheetData></x:worksheet>"
    )
    repack(path, parts(path) | {"xl/worksheets/sheet1.xml": xml})
    assert ClosedBook(path).grid("inputs").rows == [[1, "", Broken("#REF!"), 4]]
    apply(path, cells={"inputs": {(0, 1): 2}})
    assert ClosedBook(path).grid("inputs").rows == [[1, 2, Broken("#REF!"), 4]]
    assert_sound(path)


def test_cells_are_found_across_the_pieces_of_a_large_sheet(path, monkeypatch):
    monkeypatch.setattr(scan, "_CHUNK", 1000)
    monkeypatch.setattr(scan, "_LONGEST_CELL", 200)
    errors = "".join(f'<row r="{n}"><c r="B{n}" t="e"><v>#N/A</v></c></row>' for n in range(2, 300))
    formatted = "".join(f'<row r="{n}"><c r="Z{n}" s="0"/></row>' for n in range(300, 20_000))
    grid = ClosedBook(book_of_xml(path, f'<row r="1"><c r="A1"><v>7</v></c></row>{errors}{formatted}')).grid("inputs")
    assert grid.rows == [[7, ""]] + [["", Broken("#N/A")]] * 298


@pytest.mark.parametrize("seed", range(5))
def test_a_sheet_reads_the_same_without_its_formatted_cells(path, monkeypatch, seed):
    contents = ["/>", "/>", "/>", "></c>", "><v>1.5</v></c>", "><f>2*2</f><v>4</v></c>", "><f>A1</f></c>"]
    contents += [
        ' t="e"><v>#N/A</v></c>',
        ' t="b"><v>1</v></c>',
        ' t="inlineStr"><is><t>&lt;c /&gt;</t></is></c>',
    ]
    pick = random.Random(seed).choice
    rows = ("".join(f'<c r="{column}{n}" s="0"{pick(contents)}' for column in "BCEF") for n in range(2, 12))
    book_of_xml(path, "".join(f'<row r="{n}">{cells}</row>' for n, cells in enumerate(rows, 2)))
    whole = ClosedBook(path).grid("inputs")
    monkeypatch.setattr(reading, "_WORTH_TRIMMING", 0)
    assert ClosedBook(path).grid("inputs") == whole
    assert any(map(any, whole.rows))


@pytest.mark.parametrize("aside", ["<!-- {} -->", "<?note {} ?>"])
def test_a_cell_that_is_only_quoted_is_not_read(path, monkeypatch, aside):
    monkeypatch.setattr(reading, "_WORTH_TRIMMING", 0)
    quoted = aside.format('<c r="A1"><v>9</v></c>')
    book_of_xml(path, f'<row r="1">{quoted}<c r="B1"><v>2</v></c></row>')
    assert ClosedBook(path).grid("inputs").rows == [["", 2]]


@pytest.mark.parametrize("spelling", ['\nt="{}"', '\tt="{}"', ' t = "{}"'])
def test_an_error_is_no_blank_however_its_type_is_spaced(path, spelling):
    error, text = spelling.format("e"), spelling.format("str")
    book_of_xml(path, f'<row r="1"><c r="A1"{error}><v>#REF!</v></c><c r="B1"{text}><f>""</f><v></v></c></row>')
    grid = ClosedBook(path).grid("inputs")
    assert (grid.at(0, 0), grid.at(0, 1)) == (Broken("#REF!"), "")


@pytest.mark.parametrize("first", ['<c r="A1"><v>1</v></c>', '<c r="A1" t="inlineStr"><is><t>a</t></is></c>'])
def test_dropping_formatted_cells_hides_no_damage(path, monkeypatch, first):
    monkeypatch.setattr(reading, "_WORTH_TRIMMING", 0)
    whole = parts(book_of_xml(path, f'<row r="1">{first}<c r="B1"><v>2</v></c></row>'))
    xml = whole["xl/worksheets/sheet1.xml"]
    for damaged in (xml.replace(b"</c>", b"", 1), xml[: xml.index(b'<c r="B1"')]):
        with pytest.raises(InputError, match="damaged"):
            ClosedBook(repack(path, whole | {"xl/worksheets/sheet1.xml": damaged})).grid("inputs")


@pytest.mark.parametrize("cell", ['<c r="XFD1048576">', "<c t='n' r='XFD1048576'>", '<c\nr="XFD1048576">'])
def test_a_stray_value_in_the_far_corner_takes_no_room(path, cell):
    book_of_xml(path, f'<row r="1"><c r="A1"><v>1</v></c></row><row r="1048576">{cell}<v>1</v></c></row>')
    grid = ClosedBook(path).grid("inputs")
    assert (grid.at(0, 0), grid.at(1_048_575, 16_383), grid.at(5, 5)) == (1, 1, "")
    assert sum(map(len, grid.rows)) == 1 + 16_384
    assert len(set(map(id, grid.rows))) == 3


def test_a_sheet_with_a_far_cell_reads_as_it_does_without(path):
    near = (
        '<row r="2"><c r="B2" t="inlineStr"><is><t>a</t></is></c><c r="C2" s="0"/>'
        '<c r="E2"><f>1+1</f><v>2</v></c></row>'
        '<row r="4"><c r="A4" t="e"><v>#N/A</v></c><c r="B4"></c><c r="D4"><f>1+1</f></c></row>'
    )
    clean = ClosedBook(book_of_xml(path, near)).grid("inputs")
    grid = ClosedBook(book_of_xml(path, f'{near}<row r="900000"><c r="C900000"><v>5</v></c></row>')).grid("inputs")
    places = [(row, column) for row in range(6) for column in range(6)]
    assert [grid.at(*place) for place in places] == [clean.at(*place) for place in places]
    assert (grid.at(1, 4), grid.at(3, 0), grid.at(899_999, 2)) == (2, Broken("#N/A"), 5)


def test_a_whole_column_of_far_cells_is_refused(path):
    book_of_xml(path, "".join(f'<row r="{n}"><c r="XFD{n}"><v>1</v></c></row>' for n in range(1, 3000)))
    with pytest.raises(InputError, match="row 2,999 and column XFD"):
        ClosedBook(path).grid("inputs")


def test_the_limit_on_cells_is_for_all_sheets_read(path, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 5)
    book = ClosedBook(user_book(path, a=[[1, 2, 3]], b=[[1, 2, 3]]))
    assert book.grid("a").rows == book.grid("a").rows == [[1, 2, 3]]
    with pytest.raises(InputError, match=r"sheet 'b'.*limit of 5 cells"):
        book.grid("b")


def test_an_absurd_count_of_strings_is_refused(path):
    repack(path, parts(path) | {"xl/sharedStrings.xml": '<sst uniqueCount="99999999999"><si><t>a</t></si></sst>'})
    with pytest.raises(InputError, match="damaged"):
        ClosedBook(path).grid("inputs")


def test_the_limit_on_unpacked_size(path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2_000_000)
    repack(path, parts(path) | {"xl/padding.bin": bytes(3_000_000)})
    with pytest.raises(InputError, match="unpacks to 3 MB, past the limit of 2 MB"):
        ClosedBook(path)


def test_limits_are_ten_times_the_largest_real_workbooks(shared_data):
    for real in (shared_data / "ieem").glob("*-data.xlsx"):
        with zipfile.ZipFile(real) as archive:
            assert 10 * sum(entry.file_size for entry in archive.infolist()) <= limits.UNPACKED_BYTES
    book = ClosedBook(shared_data / "ieem/mex2018dis-data.xlsx")
    grids = [book.grid(name).rows for name in book.sheet_names()]
    assert 300_000 < sum(len(row) for rows in grids for row in rows) <= limits.CELLS / 10
    assert 10 * len(book.grid("SAM").rows) <= limits.ACCOUNTS


def test_the_error_cells_of_a_real_workbook(shared_data):
    grid = ClosedBook(shared_data / "ieem/pry2014dis-data.xlsx").grid("mffp")
    assert [cell for row in grid.rows for cell in row if isinstance(cell, Broken)] == [Broken("#VALUE!")] * 160


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data[: len(data) // 2], "damaged or incomplete"),
        (lambda data: b"", "not an Excel workbook"),
        (lambda data: b"a,b\n1,2\n", "not an Excel workbook"),
        (lambda data: data.replace(b"xl/", b"wd/"), "not an Excel workbook"),
        (lambda data: b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "password"),
        (lambda data: b"\xd0\xcf\x11\xe0" + bytes(600), "damaged or incomplete"),
    ],
)
def test_what_is_no_readable_workbook_is_refused(path, spoil, message):
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.raises(InputError, match=f"book.xlsx: .*{message}"):
        ClosedBook(path)


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        ClosedBook(tmp_path / "none.xlsx")
    with pytest.raises(InputError, match="not an Excel workbook"):
        ClosedBook(tmp_path)


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
def test_files_saved_by_libreoffice_read_alike(soffice, tmp_path, extension):
    book = openpyxl.Workbook()
    book.active.title = "my data"
    book.active.append([])
    book.active.append(["año", 0.05, "=1/0", '=""', "=2*3"])
    book.active.merge_cells("A4:B5")
    book.defined_names["Block"] = DefinedName("Block", attr_text="'my data'!$A$2:$B$3")
    book.save(tmp_path / "book.xlsx")
    saved = convert(soffice, tmp_path / "book.xlsx", extension, tmp_path / "saved")
    original, read = saved.read_bytes(), ClosedBook(saved)
    expected = ["año", 0.05, Broken("#DIV/0!"), "", 6]
    assert read.grid("my data").rows[1] == expected
    assert read.grid("my data").merged == [(3, 0, 4, 1)]
    assert read.named_range("BLOCK") == "'my data'!$A$2:$B$3"
    if extension != "xlsx":
        result = apply(saved, owned=reports())
        assert (result.path.name, saved.read_bytes()) == ("book-results.xlsx", original)
        assert "only read" in result.diverted
        assert ClosedBook(result.path).grid("my data").rows[1] == expected
        assert_sound(result.path)
        assert apply(saved, owned=reports(growth=9)).path == result.path


def test_an_xls_file_whose_sectors_form_a_loop_is_refused(soffice, path, tmp_path):
    saved = convert(soffice, path, "xls", tmp_path)
    data = bytearray(saved.read_bytes())
    (short_sector_table,) = struct.unpack_from("<i", data, 60)
    struct.pack_into("<2i", data, 512 * (short_sector_table + 1), 1, 0)
    saved.write_bytes(data)
    with pytest.raises(InputError, match="loop"):
        ClosedBook(saved)


def _record(kind, body=b""):
    return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body


def _text(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def binary_book(path, row):
    area = struct.pack("<BHIIHH", 0x3B, 0, 1, 2, 0, 1)
    book = [
        _record(131),
        _record(143),
        _record(156, struct.pack("<II", 0, 1) + _text("rId1") + _text("inputs")),
        _record(144),
        _record(362, struct.pack("<4i", 1, 0, 0, 0)),
        _record(39, struct.pack("<IBi", 0, 0, -1) + _text("Block") + struct.pack("<I", 15) + area + bytes(8)),
        _record(157, bytes(26)),
        _record(132),
    ]
    sheet = [
        _record(129),
        _record(148, struct.pack("<4I", row, row, 0, 99)),
        _record(145),
        _record(0, struct.pack("<I", row) + bytes(13)),
        _record(5, struct.pack("<IId", 0, 0, 2.5)),
        _record(3, struct.pack("<IIB", 99, 0, 7)),
        _record(146),
        _record(130),
    ]
    content = {
        "_rels/.rels": parts(user_book(path))["_rels/.rels"].replace(b"workbook.xml", b"workbook.bin"),
        "xl/_rels/workbook.bin.rels": parts(path)["xl/_rels/workbook.xml.rels"]
        .replace(b"/xl/", b"")
        .replace(b".xml", b".bin"),
    }
    return repack(path, content | {"xl/workbook.bin": b"".join(book), "xl/worksheets/sheet1.bin": b"".join(sheet)})


def test_a_binary_workbook(tmp_path):
    book = ClosedBook(binary_book(tmp_path / "book.xlsb", 1))
    assert (book.grid("inputs").at(1, 0), book.grid("inputs").at(1, 99)) == (2.5, Broken("#DIV/0!"))
    assert book.named_range("block") == "'inputs'!$A$2:$B$3"
    with pytest.raises(InputError, match="past the limit"):
        ClosedBook(binary_book(tmp_path / "book.xlsb", 1_000_000)).grid("inputs")


def test_repeated_cells_of_an_ods_file_count_against_the_limit(tmp_path):
    content = (
        '<document xmlns:t="table" xmlns:o="office"><t:table t:name="big"><t:table-row t:number-rows-repeated="999999">'
        '<t:table-cell t:number-columns-repeated="999" o:value-type="float" o:value="1"/></t:table-row></t:table>'
        "</document>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    path = repack(tmp_path / "big.ods", {"mimetype": kind, "META-INF/manifest.xml": "<m/>", "content.xml": content})
    with pytest.raises(InputError, match="past the limit"):
        ClosedBook(path)
