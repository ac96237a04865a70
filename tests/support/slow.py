"""Keeps the usual run quick. CI runs these too."""

import os

import pytest

slow = pytest.mark.skipif(not os.environ.get("ISIM_WHOLE"), reason="slow: set ISIM_WHOLE=1 to run it")
