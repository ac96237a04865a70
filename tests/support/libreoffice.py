"""LibreOffice as a second opinion on the files that we write. Each call has a profile of its own."""

import shutil
import subprocess
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

from lxml import etree
from python_calamine import CalamineWorkbook

_ALWAYS_RECALCULATE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item>
</oor:items>"""


def convert_all(soffice, paths, extension, folder, *, recalculate=False):
    """Opens each file and saves it in `folder` as `extension` (xlsx, xls, ods, pdf...). Returns the new paths."""
    with tempfile.TemporaryDirectory() as scratch:
        profile, out = Path(scratch, "profile"), Path(scratch, "out")
        if recalculate:
            (profile / "user").mkdir(parents=True)
            (profile / "user/registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE)
        command = [soffice, f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", extension]
        done = subprocess.run([*command, "--outdir", out, *paths], capture_output=True, text=True, timeout=300)
        Path(folder).mkdir(parents=True, exist_ok=True)
        names = [f"{Path(path).stem}.{extension}" for path in paths]
        assert all((out / name).exists() for name in names), f"LibreOffice failed: {done.stdout}{done.stderr}"
        return [Path(shutil.move(out / name, Path(folder, name))) for name in names]


def convert(soffice, path, extension, folder, *, recalculate=False):
    return convert_all(soffice, [path], extension, folder, recalculate=recalculate)[0]


@dataclass
class SeenChart:
    sheet: str
    title: str
    series: list[str]
    """The range of each, such as `macro.B4:macro.E4`."""


@dataclass
class Seen:
    """A workbook after LibreOffice has opened it, refreshed its pivots and recalculated its formulas."""

    values: dict[str, list[list]]
    """Rows from A1, by sheet."""
    pivots: dict[str, list[list]]
    """The cells of each sheet's pivot table, with its filters."""
    charts: list[SeenChart]


def look_at(soffice, path):
    with tempfile.TemporaryDirectory() as folder:
        saved = convert(soffice, path, "ods", folder, recalculate=True)
        with CalamineWorkbook.from_path(saved) as book:
            values = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
        with zipfile.ZipFile(saved) as archive:
            content = etree.fromstring(archive.read("content.xml"))
            charts = [
                _chart(_attribute(sheet, "name"), archive.read(_attribute(found, "href")[2:] + "/content.xml"))
                for sheet in content.iter("{*}table")
                for found in sheet.iter("{*}object")
            ]
    return Seen(values, dict(_pivot(pivot, values) for pivot in content.iter("{*}data-pilot-table")), charts)


def _attribute(element, name):
    return next(value for key, value in element.items() if key.endswith("}" + name))


def _chart(sheet, xml):
    root = etree.fromstring(xml)
    title = "\n".join("".join(line.itertext()) for line in root.iterfind(".//{*}chart/{*}title/{*}p"))
    return SeenChart(sheet, title, [_attribute(one, "values-cell-range-address") for one in root.iter("{*}series")])


def _pivot(element, values):
    from openpyxl.utils import range_boundaries

    (sheet, _, first), (_, _, last) = (
        corner.rpartition(".") for corner in _attribute(element, "target-range-address").split(":")
    )
    sheet = sheet.strip("'").replace("''", "'")
    left, top, right, bottom = range_boundaries(f"{first}:{last}")
    return sheet, [row[left - 1 : right] for row in values[sheet][top - 1 : bottom]]
