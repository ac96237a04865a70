import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from lxml import etree
from openxml_audit import OpenXmlValidator
from pyopenvba import ExcelFile
from typer.testing import CliRunner

from isim_py.addin import install, patches
from isim_py.addin.build import build_addin, xlwings_template
from isim_py.bundled import bundled
from isim_py.findings import InputError
from isim_py.ui import ribbon
from isim_py.ui.cli import app
from tests.addin.vba import PLANTED, Excel

WINDOWS_PYTHON, MAC_PYTHON = r"C:\Users\José O'Neil & Co\isim\python.exe", "/Users/ana/isim/bin/python"
BUTTONS = [one.attrib for one in etree.parse(bundled("addin") / "ribbon.xml").iter("{*}button")]
AWKWARD_NAMES = ["a&echo b&.xlsx", "%TEMP%^!x!.xlsx", "$(echo a)`echo b`\";'|.xlsx", "Côte=d’Ivoire 肯尼亚-sim.xlsx"]
RUN = "IsimRibbon.IsimRun"
both_platforms = pytest.mark.parametrize("is_mac", [False, True], ids=["windows", "mac"])


@pytest.fixture(scope="module")
def addins(tmp_path_factory):
    """By whether it is for macOS."""
    paths = {is_mac: tmp_path_factory.mktemp("addin") / "isim.xlam" for is_mac in (False, True)}
    for is_mac, path in paths.items():
        path.write_bytes(build_addin(MAC_PYTHON if is_mac else WINDOWS_PYTHON))
    return paths


@pytest.fixture(scope="module")
def original():
    with ExcelFile(xlwings_template()) as template:
        return template.get_module("xlwings")


def test_the_file_passes_the_audit_and_keeps_the_licence(addins, original):
    assert list(OpenXmlValidator().validate(addins[False]).errors) == []
    with ExcelFile(addins[False]) as file:
        assert file.validate() == []
        assert [reference.name for reference in file.references()] == ["Office"]
        assert re.search(r"(?s)'Copyright.*SUCH DAMAGE", original)[0] in file.get_module("xlwings").replace("\r", "")
    with zipfile.ZipFile(addins[False]) as package:
        assert b"office/2009/07/customui" in package.read("customUI/customUI.xml")
        assert b"2007/relationships/ui/extensibility" in package.read("_rels/.rels")
    assert build_addin(WINDOWS_PYTHON) == addins[False].read_bytes()


@both_platforms
def test_every_button_reaches_its_python_function(addins, is_mac):
    excel, reached = Excel(addins[is_mac], is_mac), []
    for button in BUTTONS:
        assert all(button[key] for key in ("label", "imageMso", "screentip", "supertip"))
        command = excel.click(button["onAction"])
        name = re.search(r""" -P -E -c "from isim_py.ui.ribbon import press; press\('(\w+)'\)" --book=""", command)[1]
        assert button["id"] == f"isim_{name}" and callable(ribbon.action(name))
        reached.append(name)
    assert sorted(reached) == sorted(set(ribbon.BUTTONS) - {"restore_workbook"})
    assert len(re.findall(r"(?m)^Sub .*End Sub$", (bundled("addin") / "IsimRibbon.bas").read_text())) == len(reached)
    assert excel.app.dialogs == []


def test_the_whole_command_on_windows(addins):
    excel = Excel(addins[False], False)
    excel.open("k.xls")
    assert re.sub(r"xlwings-[-\w]+", "xlwings", excel.run_python("pass")) == (
        r'"C:\SystemRoot\System32\cmd.exe" /D /V:OFF /C '
        rf'''C: & cd "C:\Users\José O'Neil & Co\isim" & "{WINDOWS_PYTHON}" -P -E -c "pass" '''
        r'--book=006B002E0078006C0073 --hwnd=4242 2> "C:\Temp\xlwings.log"'
    )


def test_a_missing_python_is_named(addins):
    excel = Excel(addins[False], False)
    excel.app.run("LosePython")
    assert excel.click(RUN) == ""
    assert WINDOWS_PYTHON in excel.app.dialogs[0][1]


@both_platforms
@pytest.mark.parametrize("has_sheet", [True, False], ids=["settings sheet", "settings file"])
def test_a_workbook_cannot_choose_the_program(addins, original, is_mac, has_sheet):
    key = "INTERPRETER_MAC" if is_mac else "INTERPRETER_WIN"
    sheets = {"isim.conf": {"A1": key, "B1": PLANTED}, "myaddin.conf": {"A1": key, "B1": PLANTED}} if has_sheet else {}
    unpatched, ours = Excel(addins[is_mac], is_mac, xlwings_module=original), Excel(addins[is_mac], is_mac)
    unpatched.open("received.xlsx", sheets)
    assert PLANTED in unpatched.click(RUN)
    ours.open("received.xlsx", {**sheets, "code.py": {}})
    command = ours.click(RUN)
    assert (MAC_PYTHON if is_mac else WINDOWS_PYTHON) in command
    assert "planted" not in command and "received" not in command and ours.app.dialogs == []


@both_platforms
@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_a_file_name_reaches_the_shell_only_as_digits(addins, is_mac, name):
    def command_for(name):
        excel.open(name)
        return re.sub(r"xlwings-[-\w]+", "", excel.click(RUN))

    excel = Excel(addins[is_mac], is_mac)
    plain, digits = command_for("a"), name.encode("utf-16-be").hex().upper()
    assert command_for(name) == plain.replace("--book=0061", f"--book={digits}")
    assert ribbon.book_name([f"--book={digits}"]) == name


@pytest.mark.skipif(os.name == "nt", reason="needs a POSIX shell")
def test_the_mac_command_in_a_real_shell_with_awkward_paths_and_planted_modules(tmp_path):
    environment, home, received = tmp_path / 'José\'s "env" $x `y` 100% \\n', tmp_path / "it's home", tmp_path / "in"
    environment.symlink_to(sys.prefix)
    home.mkdir()
    received.mkdir()
    (received / "isim_py.py").write_text("raise SystemExit('planted')")
    python = environment / Path(sys.executable).relative_to(sys.prefix)
    (tmp_path / "isim.xlam").write_bytes(build_addin(str(python)))
    excel = Excel(tmp_path / "isim.xlam", True, home)
    excel.open(AWKWARD_NAMES[2])
    report = "ascii([sys.executable, book_name(sys.argv), '' in sys.path])"
    command = excel.run_python(f"import sys; from isim_py.ui.ribbon import book_name; sys.exit({report})")
    variables = {**os.environ, "PYTHONPATH": str(received)}
    subprocess.run(["/bin/sh", "-c", f"{command} wait"], cwd=received, env=variables, check=True, timeout=30)
    assert command.isascii()
    assert (home / "xlwings.log").read_text().strip() == ascii([str(python), AWKWARD_NAMES[2], False])
    script, handler = excel.app.evaluate("Script").split(":")
    assert f"on {handler}(" in (bundled("addin") / script).read_text()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("' Directory Config", "' Folder"),
        ("Sub ExecuteMac(", "Sub ExecuteOnMac("),
        ("Dim ShowConsole As Integer", "ChDir ActiveWorkbook.Path"),
        ("Redistribution and use", ""),
        ('"myaddin"', '"other"'),
    ],
)
def test_unexpected_vba_stops_the_build(original, old, new):
    with pytest.raises(InputError, match="VBA is not as expected"):
        patches.patched(original.replace(old, new))


@pytest.mark.parametrize("python", ["python", r"C:\%TEMP%\python.exe", "/a\nb/python"])
def test_an_interpreter_that_cannot_be_started_safely_is_refused(python):
    with pytest.raises(InputError, match="install Python in another folder"):
        build_addin(python)


@both_platforms
def test_install_and_uninstall(home, addins, is_mac):
    platform, python = ("darwin", MAC_PYTHON) if is_mac else ("win32", WINDOWS_PYTHON)
    expected = ["AppData/Roaming/Microsoft/Excel/XLSTART/isim.xlam"]
    if is_mac:
        expected = [
            "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel/isim.xlam",
            "Library/Application Scripts/com.microsoft.Excel/isim.applescript",
        ]
    install.install(platform, "/an/older/python")
    written = install.install(platform, python)
    assert written == [home / name for name in expected]
    assert {path for path in home.rglob("*") if path.is_file()} == set(written)
    assert written[0].read_bytes() == addins[is_mac].read_bytes()
    assert install.uninstall(platform) == written
    assert not any(path.is_file() for path in home.rglob("*")) and install.uninstall(platform) == []


def test_install_says_what_stops_it(home):
    with pytest.raises(InputError, match="there is no Excel for this system"):
        install.install("linux")
    (blocked := install.places("win32")[0]).mkdir(parents=True)
    with pytest.raises(InputError, match="close Excel"):
        install.install("win32", WINDOWS_PYTHON)
    assert list(blocked.parent.iterdir()) == [blocked]


def test_the_build_command(tmp_path):
    assert CliRunner().invoke(app, ["addin", "build", "--out", str(tmp_path / "a.xlsx")]).exit_code == 2
    assert CliRunner().invoke(app, ["addin", "build", "--out", str(tmp_path / "a.xlam")]).exit_code == 0
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [build_addin(sys.executable)]
