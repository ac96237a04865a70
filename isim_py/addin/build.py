"""Makes the .xlam from xlwings' add-in template and the sources in addin/."""

from __future__ import annotations

import importlib.util
import io
import re
import tempfile
import zipfile
from pathlib import Path, PureWindowsPath
from xml.sax.saxutils import escape

from isim_py.addin.patches import SETTINGS_SHEET, TESTED_XLWINGS, patched
from isim_py.bundled import bundled
from isim_py.findings import InputError, refusal

_TEMPLATE = "quickstart_addin_ribbon.xlam"
_SHEET, _RIBBON, _WORKBOOK = "xl/worksheets/sheet1.xml", "customUI/customUI.xml", "xl/workbook.xml"


def build_addin(interpreter: str) -> bytes:
    """The same sources and interpreter always give the same bytes."""
    with zipfile.ZipFile(io.BytesIO(_with_our_modules(xlwings_template()))) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    _substitute(parts, _WORKBOOK, r'name="_myaddin\.conf"', f'name="{SETTINGS_SHEET}"')
    _substitute(parts, _SHEET, "<sheetData>.*</sheetData>", _sheet_data(_settings(interpreter)))
    _substitute(parts, _RIBBON, r"\A.*\Z", (bundled("addin") / "ribbon.xml").read_text("utf-8"))
    built = io.BytesIO()
    with zipfile.ZipFile(built, "w") as package:
        for name, content in parts.items():
            package.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return built.getvalue()


def xlwings_template() -> Path:
    """Found without importing xlwings, which on macOS would call into Excel when this process ends."""
    spec = importlib.util.find_spec("xlwings")
    if not (spec and spec.origin and (template := Path(spec.origin).with_name(_TEMPLATE)).is_file()):
        raise _unusable("it is missing")
    return template


def _settings(interpreter: str) -> dict[str, str]:
    """The other platform's setting is a path that cannot exist: a blank one would mean whichever `python` is found."""
    if not interpreter.isprintable():
        raise refusal(repr(interpreter), "Python's path has a control character", "install Python in another folder")
    if interpreter.startswith("/"):
        return {"INTERPRETER_WIN": "Python (this add-in was built for macOS)", "INTERPRETER_MAC": _word(interpreter)}
    if not PureWindowsPath(interpreter).is_absolute() or re.search('[%"]', interpreter):
        problem = "Excel can start Python only by a full path with no % in it"
        raise refusal(interpreter, problem, "install Python in another folder")
    return {"INTERPRETER_WIN": interpreter, "INTERPRETER_MAC": "/dev/null/this-add-in-was-built-for-Windows"}


def _word(path: str) -> str:
    """One word of a shell command, in ASCII, so that neither VBA nor AppleScript can change its accents."""
    if re.fullmatch(r"[\w/.-]+", path, re.ASCII):
        return path
    spelt = re.sub(rb"[^\w/.-]", lambda byte: b"\\%03o" % ord(byte[0]), path.encode()).decode()
    return f"\"$(printf '{spelt}')\""


def _with_our_modules(template: Path) -> bytes:
    from pyopenvba import ExcelFile

    with tempfile.TemporaryDirectory(prefix="isim-") as scratch, ExcelFile(template) as addin:
        if not {"xlwings", "RibbonMyAddin"} <= set(addin.module_names()):
            raise _unusable("its modules are not as expected")
        addin.set_module("xlwings", patched(addin.get_module("xlwings")))
        project = addin.vba_project()
        project.delete_module("RibbonMyAddin")
        for path in sorted(bundled("addin").glob("*.bas")):
            project.add_module(path.stem, path.read_text("ascii").replace("\n", "\r\n"))
        addin.remove_reference("MSForms")  # It names a Windows library that nothing here uses.
        addin.save(saved := Path(scratch, "isim.xlam"))
        return saved.read_bytes()


def _sheet_data(settings: dict[str, str]) -> str:
    def cell(address: str, text: str) -> str:
        text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", escape(text))  # Excel reads _x0041_ as A.
        return f'<c r="{address}" t="inlineStr"><is><t>{text}</t></is></c>'

    rows = (
        f'<row r="{n}">{cell(f"A{n}", key)}{cell(f"B{n}", value)}</row>'
        for n, (key, value) in enumerate(settings.items(), 1)
    )
    return f"<sheetData>{''.join(rows)}</sheetData>"


def _substitute(parts: dict[str, bytes], name: str, pattern: str, new: str) -> None:
    text, count = re.subn(pattern, lambda _: new, parts.get(name, b"").decode(), flags=re.DOTALL)
    if name not in parts or count != 1:
        raise _unusable(f"its part {name} is not as expected")
    parts[name] = text.encode()


def _unusable(detail: str) -> InputError:
    problem = f"the add-in cannot be built from this template of xlwings: {detail}"
    return refusal(_TEMPLATE, problem, f"upgrade isim-py, or run pip install xlwings=={TESTED_XLWINGS}")
