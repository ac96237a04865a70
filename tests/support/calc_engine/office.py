"""Starts a LibreOffice of our own, with a private profile, and talks to it through a named pipe."""

import atexit
import contextlib
import functools
import shutil
import subprocess
import sys
import tempfile
import time
import uuid
from pathlib import Path

_SYSTEM_PACKAGES = "/usr/lib/python3/dist-packages"
_SECONDS_TO_START = 120


@functools.cache
def has_uno():
    """The system's packages are in reach only for this import, and come last."""
    plain_import = __builtins__["__import__"]
    sys.path.append(_SYSTEM_PACKAGES)
    try:
        import uno  # noqa: F401
    except ImportError:
        return False
    finally:
        sys.path.remove(_SYSTEM_PACKAGES)
        __builtins__["__import__"] = plain_import  # The bridge puts a hook of its own on every import.
    return True


def struct(kind, **fields):
    made = sys.modules["uno"].createUnoStruct(f"com.sun.star.{kind}")
    for name, value in fields.items():
        setattr(made, name, value)
    return made


def enum(kind, value):
    return sys.modules["uno"].Enum(f"com.sun.star.{kind}", value)


def properties(**values):
    return tuple(struct("beans.PropertyValue", Name=name, Value=value) for name, value in values.items())


def set_typed(target, name, kind, value):
    """For a property whose type the bridge cannot guess."""
    uno = sys.modules["uno"]
    uno.invoke(target, "setPropertyValue", (name, uno.Any(kind, value)))


def packed(rgb):
    return int.from_bytes(bytes(rgb))


def unpacked(colour):
    return None if colour == -1 else tuple((colour & 0xFFFFFF).to_bytes(3))


class Office:
    def __init__(self, program):
        assert has_uno()
        self._folder, pipe = Path(tempfile.mkdtemp(prefix="isim-calc-")), f"pipe,name=isim-{uuid.uuid4().hex};urp;"
        profile = f"-env:UserInstallation={self._folder.as_uri()}"
        command = [program, profile, "--headless", "--norestore", "--nologo", "--nodefault", f"--accept={pipe}"]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        atexit.register(self._stop)
        self._context = self._connect(pipe)
        self.desktop = self.service("frame.Desktop")

    def _connect(self, pipe):
        local = sys.modules["uno"].getComponentContext()
        resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
        deadline = time.monotonic() + _SECONDS_TO_START
        while True:
            try:
                return resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
            except Exception:
                if time.monotonic() > deadline or self.process.poll() is not None:
                    raise
                time.sleep(0.1)

    def service(self, name):
        return self._context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", self._context)

    def use_locale(self, tag):
        settings = self.service("configuration.ConfigurationProvider").createInstanceWithArguments(
            "com.sun.star.configuration.ConfigurationUpdateAccess", properties(nodepath="/org.openoffice.Setup/L10N")
        )
        settings.setPropertyValue("ooSetupSystemLocale", tag)
        settings.commitChanges()

    def _stop(self):
        with contextlib.suppress(Exception):
            self.desktop.terminate()
        try:
            self.process.wait(10)
        except subprocess.TimeoutExpired:
            self.process.terminate()
        shutil.rmtree(self._folder, ignore_errors=True)
