"""Runs the VBA of a built add-in in pyOpenVBA's interpreter. Only its calls to the operating system are replaced."""

import re

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._preprocess import strip_directives
from pyopenvba.interpreter._values import NOTHING

PLANTED = r"C:\planted\other.exe"
"""The program that every settings file names."""

_SHELL = """
Public Function Run(command, style, wait)
    Started = command
    Run = 0
End Function
Public Function ExpandEnvironmentStrings(text)
    ExpandEnvironmentStrings = text
End Function
"""
_SYSTEM = f"""
Public Started As String, Script As String, IsMissing_ As Boolean
Function WScript()
    Set WScript = New FakeShell
End Function
Function FileExists(path)
    FileExists = Not IsMissing_
End Function
Function GetConfigFromFile(file, name, value)
    GetConfigFromFile = name Like "INTERPRETER*"
    value = "{PLANTED}"
End Function
Function AppleScriptTask(file, handler, command)
    Script = file & ":" & handler
    Started = command
End Function
Function FakeEnviron(name)
    FakeEnviron = IIf(name = "HOME", "{{home}}", "C:\\" & name)
End Function
Function ToPosixPath(path)
    ToPosixPath = path
End Function
Function GetMacDir(name, normalize)
End Function
Function ReadFile(path)
End Function
Sub FakeKill(path)
End Sub
Sub LosePython()
    IsMissing_ = True
End Sub
"""


class Excel:
    def __init__(self, addin, is_mac, home="/home", xlwings_module=None):
        self.app = ExcelApplication.open(addin, with_vba=False)
        self.app.application._this_workbook = self.app.workbook
        self.app.application.active_book = None  # An add-in is never the active workbook.
        with ExcelFile(addin) as file:
            modules = {name: file.get_module(name) for name in ("xlwings", "IsimRibbon", "IsimText")}
        modules["xlwings"] = _runnable(xlwings_module or modules["xlwings"], is_mac)
        for name, source in modules.items():
            self.app.add_module(source, name=name)
        self.app.add_module(_SYSTEM.format(home=home), name="FakeSystem")
        self.app.add_module(_SHELL, name="FakeShell", kind="class")

    def open(self, name, sheets=None):
        book = self.app.add_workbook()
        book.name, book.path = name, "/received"
        for sheet, cells in (sheets or {}).items():
            self.app.evaluate("ActiveWorkbook.Worksheets.Add().Name")
            book.active_sheet.vba_set("Name", sheet)
            for address, value in cells.items():
                self.app.sheet(sheet, workbook=book).set_value(address, value)

    def click(self, on_action):
        """Returns the command that was started."""
        module, procedure = on_action.split(".")
        self.app.interpreter.run(procedure, [NOTHING], module=module)
        return self.app.evaluate("Started")

    def run_python(self, code):
        self.app.run("RunPython", code)
        return self.app.evaluate("Started")


def _runnable(source, is_mac):
    source = re.sub(r"(?m)^(\s*#[^'\n]*)'.*$", r"\1", source.replace("\r\n", "\n"))
    source = strip_directives(source, constants={"Mac": is_mac, "MAC_OFFICE_VERSION": 16 * is_mac})
    faked = "|".join(re.findall(r"Function (\w+)", _SYSTEM))
    source = re.sub(rf"(?ms)^Function ({faked})\(.*?^End Function", "", source)
    source = re.sub(r"\b(Environ(?=\()|Kill(?= ))", r"Fake\1", source).replace("Application.Hwnd", "4242")
    # Unlike VBA, the interpreter cannot compare the text "False" with a Boolean.
    source = source.replace('"SHOW CONSOLE", False) = True', '"SHOW CONSOLE", False) = "True"')
    return source.replace("New Dictionary", 'CreateObject("Scripting.Dictionary")').replace(
        "As Dictionary", "As Object"
    )
