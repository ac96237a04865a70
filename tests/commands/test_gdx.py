import importlib.util

import pandas
import pytest

import isim_py
from tests.conftest import require
from tests.support.commands import isim


@pytest.fixture
def gdx(shared_data):
    return shared_data / "ieem/bol2014agg-data.gdx"


def test_a_gdx_file_gives_the_same_results_as_its_workbook_and_they_can_be_written_to_one(gdx, tmp_path):
    require(importlib.util.find_spec("gamspy_base"), "GAMS's library, from the extra dev, is not installed")
    import gamspy_base
    from gams import transfer

    assert isim("new", tmp_path / "bol", "--dataset", gdx).status == 0
    files = ["--csv", tmp_path / "results.csv", "--gdx", tmp_path / "results.gdx"]
    assert isim("run", tmp_path / "bol-sim.xlsx", "--to", 2021, *files).status == 0
    assert (tmp_path / "bol-data.gdx").read_bytes() == gdx.read_bytes()

    expected = isim_py.open(gdx.with_suffix(".xlsx")).run(to=2021, write=False)
    keys = ["scenario", "indicator", "i", "j", "k", "year"]
    tables = [pandas.read_csv(tmp_path / "results.csv", keep_default_na=False), expected.table]
    theirs, ours = (table.astype(dict.fromkeys(keys, str)).set_index(keys).value.sort_index() for table in tables)
    pandas.testing.assert_series_equal(
        theirs.drop("WALRAS", level=1), ours.drop("WALRAS", level=1), rtol=1e-8, atol=1e-4
    )

    written = transfer.Container(str(tmp_path / "results.gdx"), system_directory=gamspy_base.directory)
    assert set(written.data) == set(expected)
    assert written["QF"].toDict()["base", "f-lab", "a-crops", "2021"] == pytest.approx(
        expected["QF"].loc[("base", "f-lab", "a-crops"), 2021]
    )


@pytest.mark.parametrize("kept", [0, 10_000])
def test_a_damaged_file_is_refused(gdx, tmp_path, kept):
    (tmp_path / "cut-data.gdx").write_bytes(gdx.read_bytes()[:kept])
    done = isim("check", tmp_path / "cut-data.gdx")
    assert (done.status, "not a whole GDX file" in done.err) == (1, True)
