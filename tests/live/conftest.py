import sys
import types

import pytest

from tests.support.calc_engine import calc, close_books  # noqa: F401
from tests.support.calc_engine.native import Keywords


@pytest.fixture
def excel(calc):  # noqa: F811
    """As on Windows."""
    close_books(calc)
    yield calc
    close_books(calc)


@pytest.fixture
def as_mac(monkeypatch):
    def switch(app):
        monkeypatch.setitem(sys.modules, "appscript", types.SimpleNamespace(k=Keywords()))
        app.impl.is_mac = True

    return switch
