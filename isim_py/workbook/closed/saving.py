"""Puts a new version of a workbook on disk in one step, or in another file when the original must be left alone."""

from __future__ import annotations

import contextlib
import glob
import hashlib
import io
import itertools
import os
import secrets
import shutil
import sys
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

from isim_py.findings import refusal

_UNFINISHED = ".isim-tmp"


def overwrite(path: Path, expected: bytes, data: bytes) -> str:
    """Replaces a file that still holds `expected`. Returns why it was left alone, if it was."""
    target = path.resolve()

    def obstacle() -> str:
        if not target.exists():
            return "was moved or deleted after it was read"
        changed = target.stat().st_size != len(expected) or target.read_bytes() != expected
        return _lock(path) or _obstacle(target) or ("has changed since it was read" if changed else "")

    try:
        reason = obstacle() or _write(target, data, obstacle)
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
        if not _is_read_only(source.parent):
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
            _write(path, data)
            break
        with contextlib.suppress(PermissionError, zipfile.BadZipFile):
            if path.is_file() and not path.is_symlink() and not _obstacle(path) and _stamp(path) == stamp:
                _write(path, data)
                break
    return path


def _stamp(path: Path) -> bytes:
    with zipfile.ZipFile(path) as archive:
        return archive.comment


def _lock(path: Path) -> str:
    for program, lock in (("Excel", f"~${path.name}"), ("LibreOffice", f".~lock.{path.name}#")):
        if os.path.lexists(path.with_name(lock)):
            return f"is open in {program} (if it is not, delete the file {lock})"
    return ""


def _is_read_only(path: Path) -> bool:
    """Goes by the mode too, which the system would let an administrator override. Windows ignores it on folders."""
    if sys.platform == "win32" and path.is_dir():
        return False
    return not path.stat().st_mode & 0o222 or not os.access(path, os.W_OK)


def _obstacle(path: Path) -> str:
    if _is_read_only(path):
        return "is read-only"
    return "is in a read-only folder" if _is_read_only(path.parent) else _lock(path)


def _write(path: Path, data: bytes, last_check: Callable[[], str] = str) -> str:
    """Returns what `last_check` had against it, if anything."""
    prefix = f".{path.name[:50]}."
    for leftover in path.parent.glob(f"{glob.escape(prefix)}*{_UNFINISHED}"):
        with contextlib.suppress(OSError):
            leftover.unlink()
    temporary = path.with_name(prefix + secrets.token_hex(4) + _UNFINISHED)
    try:
        with temporary.open("xb") as stream:
            if path.exists():
                _copy_permissions(path, temporary)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if not (reason := last_check()):
            os.replace(temporary, path)
        return reason
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def _copy_permissions(source: Path, target: Path) -> None:
    """As far as we may, and as far as the file system has any."""
    if sys.platform != "win32":
        status = source.stat()
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with contextlib.suppress(OSError):
                os.chown(target, owner, group)
    with contextlib.suppress(OSError):
        shutil.copystat(source, target)
