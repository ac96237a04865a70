"""Puts the add-in into the user's own start-up folder of Excel, which needs no administrator rights."""

from __future__ import annotations

import os
import sys
from pathlib import Path

from isim_py.addin.build import build_addin
from isim_py.addin.patches import APPLESCRIPT
from isim_py.bundled import bundled
from isim_py.files import write_whole
from isim_py.findings import refusal

ADDIN = "isim.xlam"
_MAC_STARTUP = "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel"
_MAC_SCRIPTS = "Library/Application Scripts/com.microsoft.Excel"
_CLOSE_EXCEL = "close Excel and try again"


def has_excel(platform: str = sys.platform) -> bool:
    """Whether Excel is made for this system."""
    return platform in ("win32", "darwin")


def places(platform: str = sys.platform) -> list[Path]:
    """The files of an installed add-in."""
    if not has_excel(platform):
        remedy = "use isim run on closed workbooks, and open them in any spreadsheet"
        raise refusal("", "there is no Excel for this system, only for Windows and macOS", remedy)
    if platform == "darwin":
        return [Path.home() / _MAC_STARTUP / ADDIN, Path.home() / _MAC_SCRIPTS / APPLESCRIPT]
    roaming = Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming")
    return [roaming / "Microsoft/Excel/XLSTART" / ADDIN]


def wanted_files(platform: str = sys.platform, interpreter: str = sys.executable) -> dict[Path, bytes]:
    return {
        path: build_addin(interpreter) if path.name == ADDIN else (bundled("addin") / path.name).read_bytes()
        for path in places(platform)
    }


def install(platform: str = sys.platform, interpreter: str = sys.executable) -> list[Path]:
    files = wanted_files(platform, interpreter)
    for path, content in files.items():
        write_file(path, content)
        if "LocalCache" in path.resolve().parts:
            problem = "Python from the Microsoft Store writes to a private copy of this folder, which Excel cannot see"
            remedy = f"run isim addin build --out {ADDIN}, and move that file into the folder with Explorer"
            path.unlink()
            raise refusal(str(path.parent), problem, remedy)
    return list(files)


def uninstall(platform: str = sys.platform) -> list[Path]:
    """Returns the files that were there. Settings and datasets stay."""
    present = [path for path in places(platform) if path.is_file()]
    for path in present:
        try:
            path.unlink()
        except OSError as error:
            raise refusal(str(path), f"it could not be removed ({error.strerror})", _CLOSE_EXCEL) from error
    return present


def write_file(path: Path, content: bytes) -> None:
    """Whole or not at all, and with nothing left over: Excel opens every file in its start-up folder."""
    try:
        write_whole(path, content)
    except OSError as error:
        remedy = f"check that you may write to its folder, {_CLOSE_EXCEL}"
        raise refusal(str(path), f"it could not be written ({error.strerror})", remedy) from error
