"""Our changes to xlwings' VBA module, after which a workbook has no say in what is run.

As it comes, the module takes settings (the interpreter among them) from a sheet of the active workbook and from a file
beside it, and puts the workbook's name and path into a shell command.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from isim_py.findings import InputError, refusal

TESTED_XLWINGS = "0.37.8"
SETTINGS_SHEET, APPLESCRIPT = "isim.conf", "isim.applescript"
PYTHON_FLAGS = ("-P", "-E")
"""Nothing is imported from the current folder or through PYTHONPATH. -I would also hide `pip install --user`."""

_PYTHON = f'" {" ".join(PYTHON_FLAGS)} -c """ & PythonCommand & """ --book=" & IsimHex(ActiveWorkbook.Name)'
_NEED_A_WORKBOOK = "If ActiveWorkbook Is Nothing Then Workbooks.Add"


class _Patch(NamedTuple):
    """Replaces the lines of a procedure from the one with `first` up to, but not including, the one with `until`."""

    procedure: str
    first: str
    until: str
    lines: tuple[str, ...] = ()


_PATCHES = [
    _Patch("GetConfig", "'Workbook Sheet Config", "'Add-in Sheet Config"),
    _Patch("GetConfig", "' Directory Config", "' Defaults"),
    # Python reaches Excel through a workbook's window, so New Application needs one too.
    _Patch("RunPython", "SourcePythonCommand = ", "#If Mac", (_NEED_A_WORKBOOK,)),
    _Patch("RunPython", "' Check for embedded", "' Call Python platform"),
    # xlwings clears this message only if Python has imported it.
    _Patch("RunPython", "Application.StatusBar", "ExecuteMac"),
    _Patch("RunPython", "If OPTIMIZED_CONNECTION", "#End If", ("ExecuteWindows False, PythonCommand, interpreter",)),
    _Patch("ExecuteMac", "' Transform paths", "' Sandbox location"),
    _Patch(
        "ExecuteMac",
        "' ParameterSting",
        "On Error GoTo 0",
        (
            f'RunCommand = "cd /; " & PYTHON_MAC & {_PYTHON}',
            'RunCommand = RunCommand & " > /dev/null 2> " & IsimShellWord(LOG_FILE) & " &"',
            "On Error GoTo AppleScriptErrorHandler",
            f'ExitCode = AppleScriptTask("{APPLESCRIPT}", "StartPython", RunCommand)',
        ),
    ),
    _Patch(
        "ExecuteMac",
        'MsgBox "To enable',
        "#End If",
        ('MsgBox "ISIM could not start Python. Run isim addin install in Terminal, and restart Excel.", vbCritical',),
    ),
    _Patch(
        "ExecuteWindows",
        'MsgBox "Could not find',
        "Exit Function",
        ('MsgBox "ISIM cannot find " & PYTHON_WIN & ". Close Excel, and run isim addin install again.", vbCritical',),
    ),
    _Patch(
        "ExecuteWindows",
        'CondaPath = GetConfig("CONDA PATH")',
        "'If ExitCode",
        (
            f"RunCommand = DriveCommand & PythonInterpreter & {_PYTHON}",
            'RunCommand = RunCommand & " --hwnd=" & Application.Hwnd & " 2> """ & LOG_FILE & """"',
            # By its full path, since Windows would look in the current folder first.
            'RunCommand = """" & Environ("SystemRoot") & "\\System32\\cmd.exe"" /D /V:OFF /C " & RunCommand',
            "ExitCode = WScript.Run(RunCommand, WindowStyle, WaitOnReturn)",
        ),
    ),
]
_ON_THE_WAY_TO_PYTHON = ("RunPython", "GetConfig", "GetConfigFromSheet", "ExecuteMac", "ExecuteWindows")


def patched(source: str) -> str:
    source = source.replace("\r\n", "\n")
    if "Redistribution and use in source and binary forms" not in source:
        raise _unexpected("its licence notice is missing")
    source = _replaced_once(source, 'PROJECT_NAME As String = "myaddin"', 'PROJECT_NAME As String = "isim"')
    source = _replaced_once(source, "In Range(sht.", "In sht.Range(sht.")  # A chart sheet may be in view.
    for patch in _PATCHES:
        old = _procedure(source, patch.procedure)
        source = source.replace(old, _applied(patch, old))
    for name in _ON_THE_WAY_TO_PYTHON:
        rest = _procedure(source, name).replace(_PYTHON, "").replace(_NEED_A_WORKBOOK, "")
        if found := re.search(r"Active(Workbook|Sheet)|CurDir|GetConfigFromFile", rest, re.IGNORECASE):
            raise _unexpected(f"{name} still uses {found[0]}")
    return source.replace("\n", "\r\n")


def _procedure(source: str, name: str) -> str:
    found = re.findall(rf"^(?:Public )?(?:Function|Sub) {name}\(.*?^End (?:Function|Sub)", source, re.M | re.S)
    if len(found) != 1:
        raise _unexpected(f"it has {len(found)} procedures called {name}")
    return found[0]


def _applied(patch: _Patch, procedure: str) -> str:
    lines = procedure.split("\n")
    starts = [n for n, line in enumerate(lines) if line.lstrip().startswith(patch.first)]
    ends = [n for n, line in enumerate(lines) if starts and n > starts[0] and line.lstrip().startswith(patch.until)]
    if len(starts) != 1 or not ends:
        raise _unexpected(f"{patch.procedure} does not have one passage from {patch.first} to {patch.until}")
    new = [f"    {line}" for line in ("' Changed for isim-py.", *patch.lines)]
    return "\n".join([*lines[: starts[0]], *new, *lines[ends[0] :]])


def _replaced_once(source: str, old: str, new: str) -> str:
    if source.count(old) != 1:
        raise _unexpected(f"it has {old} {source.count(old)} times")
    return source.replace(old, new)


def _unexpected(detail: str) -> InputError:
    problem = f"the add-in cannot be built, because xlwings' VBA is not as expected: {detail}"
    return refusal("", problem, f"upgrade isim-py, or run pip install xlwings=={TESTED_XLWINGS}")
