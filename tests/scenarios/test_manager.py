"""The Scenario Manager on closed files: by its commands, and by its dialog under Xvfb."""

import re
import shutil
import subprocess
import sys

import numpy as np
import pytest

import isim_py
from isim_py.schema.inputs import SYMBOLS
from isim_py.workflow.pair import open_pair
from isim_py.workflow.reading import read_pair
from isim_py.workflow.scenario_manager import Manager
from tests.support.commands import anchor_of, editing, isim
from tests.workbook.books import parts, repack


@pytest.fixture(scope="module")
def fresh(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fresh")
    assert isim("new", folder / "a").status == 0
    return folder


@pytest.fixture
def sim(fresh, tmp_path):
    return shutil.copytree(fresh, tmp_path / "app") / "a-sim.xlsx"


def manager_of(path):
    pair = open_pair(path)
    return Manager(pair.data, pair.sim)


def entries(path):
    reading = read_pair(open_pair(path))
    assert list(reading.findings) == []
    return {
        (name, key): entry.value
        for name, table in reading.inputs.tables.items()
        for key, entry in table.entries.items()
    }


def test_a_scenario_in_words(sim):
    assert isim("scenarios", sim, "show", "GINV-dbor").out.splitlines()[1:4] == [
        "  1. What clears the government budget: government domestic financing",
        "  2. Investment (govz, Public capital): +2% of base GDP in 2018-2030",
        "     Numeraire: consumer price index (from the data workbook)",
    ]
    assert "investment: private investment (from base)" in isim("scenarios", sim, "show", "pwe").out


def test_a_clone_that_is_renamed_and_outlives_its_source_solves_alike(sim):
    manager = manager_of(sim)
    manager.shock("ginv-dbor", SYMBOLS["gintratsim"], [], "5%", "2018-2020")  # here the scenario is the last index
    manager.save()
    before = isim_py.open(sim).run(["ginv-dbor"], to=2022, write=False)["macgdp"].loc["ginv-dbor"]
    for action in (
        ["clone", "ginv-dbor", "copy"],
        ["rename", "copy", "=año"],
        ["delete", "ginv-dbor"],
        ["move", "=año", "1"],
    ):
        assert isim("scenarios", sim, *action).status == 0
    results = isim_py.open(sim).run(to=2022, write=False)
    assert results.scenarios == ["base", "=año", "ginv-tdir", "ginv-fbor", "pwe", "remit"]
    assert ["interest is not paid" in finding.problem for finding in results.findings] == [True]
    np.testing.assert_array_equal(results["macgdp"].loc["=año"], before)
    assert not [key for _, key in entries(sim) if {"ginv-dbor", "copy"} & set(key)]
    assert manager_of(sim).description("=año").endswith("domestic borrowing")
    assert manager_of(sim).description("remit").startswith("Remittances")


def test_shocks_are_written_as_the_sheets_want_them_and_can_be_taken_back(sim):
    before, manager = entries(sim), manager_of(sim)
    manager.add("reform", "Free trade")
    manager.shock("reform", SYMBOLS["tmbsim"], ["COM-PRV"], "-100%", "2020-2021")
    manager.shock("reform", SYMBOLS["tqb2sim"], [], "7.5%", "2020")
    manager.shock("reform", SYMBOLS["govclossim"], [], "2")
    manager.shock("reform", SYMBOLS["govclossim"], [], "3")
    manager.shock("reform", SYMBOLS["shocks"], ["qg", "com-gov", "all", "index"], "10%", "2021")
    manager.tick("pwe", False)
    assert entries(sim) == before
    manager.save()
    assert dict(entries(sim).items() - before.items()) == {
        ("sim", ("reform",)): 1,
        ("simcur", ("reform",)): 1,
        ("tmbsim", ("reform", "com-prv", "all", "2020")): 0,
        ("tmbsim", ("reform", "com-prv", "all", "2021")): 0,
        ("tqb2sim", ("reform", "all", "2020")): 0.075,
        ("govclossim", ("reform", "2015")): 3,
        ("shocks", ("reform", "QG", "com-gov", "all", "all", "index", "2021")): 1.1,
    }
    results = isim_py.open(sim).run(to=2022, write=False)
    assert "pwe" not in results.scenarios
    assert list(results["TM"].loc["reform"].iloc[0, -4:] == 0) == [False, True, True, False]
    assert "Tariff (Private goods and services): removed in 2020-2021" in isim("scenarios", sim, "show", "reform").out

    assert isim("scenarios", sim, "remove", "reform", 1).status == 0
    assert len(manager_of(sim).lines("reform")) == 3
    assert isim("scenarios", sim, "delete", "reform").status == isim("scenarios", sim, "tick", "pwe").status == 0
    assert entries(sim) == before


@pytest.mark.parametrize(
    ("action", "words"),
    [
        ("delete base", "base cannot be deleted"),
        ("rename base other", "base cannot be renamed"),
        ("untick base", "base cannot be unticked"),
        ("add PWE", "already a scenario"),
        ("add All", "is not all"),
        ("clone remitt x", 'did you mean "remit"'),
        ("shock base tmsim --size 5%", "takes no shock"),
        ("shock pwe tmsimm --size 5%", "no kind of shock"),
        ("shock pwe tmsim com-prb --size 5%", 'did you mean "com-prv"'),
        ("shock pwe pwmsim --size 20", "may be a percentage"),
        ("shock pwe pwmsim --size -100%", "must be above 0"),
        ("shock pwe pwmsim --size 1,5", "decimal point"),
        ("shock pwe pwmsim --size 5% --years 2020-2040", "within 2015-2030"),
        ("shock pwe govclossim --size 15", "is not a code"),
    ],
)
def test_a_refused_action_changes_nothing(fresh, action, words):
    before = (fresh / "a-sim.xlsx").read_bytes()
    done = isim("scenarios", fresh / "a-sim.xlsx", *action.split())
    assert (done.status, words in done.err) == (1, True), done.err
    assert (fresh / "a-sim.xlsx").read_bytes() == before


@pytest.mark.parametrize(
    ("offset", "typed", "words"), [(10, "=0.01+0.01", "formula"), (30, "my note", "stands beside them")]
)
def test_rows_are_not_moved_away_from_their_formulas_and_notes(sim, offset, typed, words):
    with editing(sim) as book:
        cell = anchor_of(book, "ddkinsgdp0sim")[1].offset(2, offset)
        cell.value = typed
    calculated = rb"<f>0.01+0.01</f><v>0.02</v>"
    repack(
        sim, {name: re.sub(rb"<f>0.01\+0.01</f>(<v ?/>|<v></v>)", calculated, xml) for name, xml in parts(sim).items()}
    )
    before = sim.read_bytes()
    done = isim("scenarios", sim, "delete", "ginv-tdir")
    assert done.status == 1
    assert f"ddkinsgdp0sim!{cell.coordinate}" in done.err
    assert words in done.err
    assert sim.read_bytes() == before


def test_a_data_workbook_alone(shared_data, tmp_path):
    data = shutil.copyfile(shared_data / "ieem/col2017agg-data.xlsx", tmp_path / "col-data.xlsx")
    assert isim("scenarios", data, "add", "oil", "--no-write").status == 0
    assert list(tmp_path.iterdir()) == [data]
    assert isim("scenarios", data, "add", "oil").status == 0
    assert (
        isim("scenarios", data, "shock", "oil", "pwesim", "c-mining", "--size", "-20%", "--years", "2019-2053").status
        == 0
    )
    prices = isim_py.open(data).run(to=2019, write=False)["PWE"].xs("c-mining", level="i")
    assert prices[2019].iloc[1] == pytest.approx(0.8 * prices[2019].iloc[0])


def test_the_dialog(screen, sim, monkeypatch):
    from isim_py.ui.dialogs.scenario_manager import NameDialog, ScenarioDialog
    from isim_py.ui.dialogs.shock import ShockDialog

    def name_it(form):
        form.name.set("pwe")
        form.main_button.invoke()
        assert "already a scenario" in form.complaint["text"]
        form.name.set("oil")
        form.description.set("Dearer imports")
        form.main_button.invoke()
        return form._result

    def shock_it(form):
        for kind in form._kinds:  # every kind can be drawn
            form.choose(kind)
        form.choose("pwmsim")
        form.items[0].set("com-prv: Private goods and services")
        form.first.set("2020")
        form.size.set("15%")
        form.main_button.invoke()
        assert form.is_closed

    monkeypatch.setattr(NameDialog, "show", name_it)
    monkeypatch.setattr(ShockDialog, "show", shock_it)
    before, dialog = sim.read_bytes(), ScenarioDialog(manager_of(sim))
    dialog.appear()
    for button in ("Add…", "Add shock or closure…", "Move up"):
        dialog.actions[button].invoke()
    assert (
        dialog.lines.item("line0", "text") == "World price of imports (Private goods and services): +15% in 2020-2030"
    )
    dialog.window.update()
    x, y, _, _ = dialog.scenarios.bbox("1")
    dialog.scenarios.event_generate("<Button-1>", x=x + 25, y=y + 5)
    assert sim.read_bytes() == before
    dialog.main_button.invoke()
    assert dialog._fault is None
    assert manager_of(sim).ticked == ["base", "ginv-dbor", "ginv-fbor", "pwe", "oil", "remit"]
    assert entries(sim)["pwmsim", ("oil", "com-prv", "all", "2030")] == 1.15


def test_the_dialog_does_not_wait_for_the_solver_to_load():
    code = "import sys, isim_py.ui.cli, isim_py.ui.dialogs.scenario_manager, isim_py.workflow.creating"
    code += "; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numpy", "scipy", "pandas", "casadi"} & set(loaded)


def test_a_shock_says_its_total_and_warns_if_it_starts_in_the_base_year(sim):
    done = isim("scenarios", sim, "shock", "pwe", "ddkinsgdp0sim", "govz", "--size", "1%", "--no-write")
    assert "+1% of base GDP to each of 2 items (+2% of base GDP in all) in 2015-2030" in done.out
    assert "starts in 2015, the base year" in done.err
    assert f"--years {manager_of(sim).usual_start}-2030" in done.err
