import os
import shutil
import subprocess

import pytest

from tests.conftest import require


@pytest.fixture(scope="session")
def screen():
    """An Xvfb of our own. It ends with its last client, since Tk aborts a process whose display goes first."""
    require(shutil.which("Xvfb"), "Xvfb is not installed")
    from isim_py.ui.dialogs.form import _root

    command = ["Xvfb", "-displayfd", "1", "-terminate", "-nolisten", "tcp", "-screen", "0", "1280x1000x24"]
    server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    os.environ["DISPLAY"] = f":{server.stdout.readline().strip()}"
    _root()


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An empty home folder, on any platform."""
    (folder := tmp_path / "home").mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(folder))
    monkeypatch.setenv("APPDATA", str(folder / "AppData/Roaming"))
    return folder
