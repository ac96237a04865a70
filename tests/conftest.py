import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


def require(present, reason):
    """Skips a test whose surroundings are missing, except in CI, where that is a failure."""
    if not present:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


@pytest.fixture(scope="session")
def shared_data():
    require((SHARED / "data").is_dir(), "the third-party data in ../shared is not here")
    return SHARED / "data"


@pytest.fixture(scope="session")
def soffice():
    program = shutil.which("soffice")
    require(program, "LibreOffice is not installed")
    return program
