import pytest


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An empty home folder, on any platform."""
    (folder := tmp_path / "home").mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(folder))
    monkeypatch.setenv("APPDATA", str(folder / "AppData/Roaming"))
    return folder
