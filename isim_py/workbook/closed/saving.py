"""Puts a new version of a workbook on disk in one step, or in another file when the original must be left alone."""

from __future__ import annotations

import contextlib
import hashlib
import io
import itertools
import os
import shutil
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from isim_py.files import is_read_only, write_whole
from isim_py.findings import refusal

_SECONDS_FOR_A_SCANNER = (0.1, 0.2, 0.4, 0.8)


def overwrite(path: Path, expected: bytes, data: bytes) -> str:
    """Replaces a file that still holds `expected`. Returns why it was left alone, if it was."""
    target, reason = path.resolve(), ""

    def obstacle() -> str:
        if not target.exists():
            return "was moved or deleted after it was read"
        changed = target.stat().st_size != len(expected) or target.read_bytes() != expected
        return open_elsewhere(path) or _obstacle(target) or ("has changed since it was read" if changed else "")

    def publish(unfinished: Path, _: Path) -> None:
        # On Windows, antivirus and indexing hold a file for a moment after Excel has saved it.
        for seconds in _SECONDS_FOR_A_SCANNER if sys.platform == "win32" else ():
            with contextlib.suppress(PermissionError):
                return if_unchanged(unfinished)
            time.sleep(seconds)
        if_unchanged(unfinished)

    def if_unchanged(unfinished: Path) -> None:
        nonlocal reason
        if not (reason := obstacle()):
            os.replace(unfinished, target)

    try:
        if not (reason := obstacle()):
            write_whole(target, data, publish)
    except PermissionError:
        reason = "is in use by another program, or may not be changed"
    except OSError as error:
        reason = f"could not be written ({error.strerror})"
    return reason and f"{path.name} {reason}"


def save_elsewhere(source: Path, suffix: str, data: bytes, reason: str) -> Path:
    """Beside `source`, or else in the temporary folder. Replaces only such a file that nobody has saved since."""
    stamp = b"isim-py results " + hashlib.sha256(os.fsencode(source.name)).hexdigest()[:12].encode()
    buffer = io.BytesIO(data)
    with zipfile.ZipFile(buffer, "a") as archive:
        archive.comment = stamp  # Any program that saves the workbook drops it.
    name = f"{source.stem}-results"
    with contextlib.suppress(OSError):
        if not is_read_only(source.parent):
            return _save_in(source.parent, name, suffix, buffer.getvalue(), stamp)
    folder = None
    try:
        folder = Path(tempfile.mkdtemp(prefix="isim-"))
        return _save_in(folder, name[-100:], suffix, buffer.getvalue(), stamp)
    except OSError as error:
        if folder:
            shutil.rmtree(folder, ignore_errors=True)
        problem = f"{reason}, and no other file could be written either ({error.strerror})"
        raise refusal(source.name, problem, "free some disk space, and try again") from error


def _save_in(folder: Path, name: str, suffix: str, data: bytes, stamp: bytes) -> Path:
    for number in itertools.count(1):
        path = folder / (f"{name}{suffix}" if number == 1 else f"{name}-{number}{suffix}")
        if not os.path.lexists(path):
            write_whole(path, data)
            break
        with contextlib.suppress(PermissionError, zipfile.BadZipFile):
            if path.is_file() and not path.is_symlink() and not _obstacle(path) and _stamp(path) == stamp:
                write_whole(path, data)
                break
    return path


def _stamp(path: Path) -> bytes:
    with zipfile.ZipFile(path) as archive:
        return archive.comment


def open_elsewhere(path: Path) -> str:
    """Which program has the file open, in words that follow its name. Empty if none has."""
    for program, lock in (("Excel", f"~${path.name}"), ("LibreOffice", f".~lock.{path.name}#")):
        if os.path.lexists(path.with_name(lock)):
            return f"is open in {program} (if it is not, delete the file {lock})"
    return ""


def _obstacle(path: Path) -> str:
    if is_read_only(path):
        return "is read-only"
    return "is in a read-only folder" if is_read_only(path.parent) else open_elsewhere(path)
