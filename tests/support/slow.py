"""Keeps the usual run within CI's 15 minutes."""

import os

import pytest

slow = pytest.mark.skipif(not os.environ.get("ISIM_WHOLE"), reason="slow: set ISIM_WHOLE=1 to run it")
