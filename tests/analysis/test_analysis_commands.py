import openpyxl
import pandas

from isim_py.workflow.creating import new_application
from tests.support.commands import add_scenario, anchor_of, editing, isim, type_row


def test_both_analyses_reach_the_workbook_and_a_csv(tmp_path):
    _, sim = new_application(tmp_path / "a", "archetype")
    with editing(sim) as book:
        add_scenario(book, "mix")
        type_row(book, "pwmsim", ["mix", "com-prv"], {2017: 1.1})
        type_row(book, "tfpexogsim", ["mix", "act-prv"], {2017: 1.05})
        _, corner = anchor_of(book, "elasrange")
        for column, value in enumerate(["Sigma_Q", "all", "all", 1.2, 0.8]):
            corner.offset(1, column).value = value
    options = [sim, "--scenario", "mix", "--to", 2018, "--jobs", 1, "--csv", csv := tmp_path / "out.csv"]

    before = sim.read_bytes()
    refused = isim("sensitivity", *options, "--no-write")
    assert refused.status == 1 and f"elasrange!{corner.offset(1, 3).coordinate}" in refused.err
    assert sim.read_bytes() == before and not csv.exists()

    assert isim("decompose", *options).status == 0
    table = pandas.read_csv(csv).query("indicator == 'macreal' and year == 2017")
    parts = table.pivot(index="i", columns="part", values="difference")
    assert (parts["pwmsim: com-prv"] + parts["tfpexogsim: act-prv"] - parts["total"]).abs().max() < 1e-9
    assert len(openpyxl.load_workbook(sim)["decomposition"]._charts) == 2

    with editing(sim) as book:
        anchor_of(book, "elasrange")[1].offset(1, 4).value = 2
    done = isim("sensitivity", *options, "--draws", 4, "--seed", 7)
    assert done.status == 0 and "all 4 draws solved" in done.out and "sigma_q × 1.2 to 2" in done.out
    assert (pandas.read_csv(csv).eval("p5 <= p50 <= p95 and draws == 4")).all()
    book = openpyxl.load_workbook(sim)
    assert len(book["sensitivity-charts"]._charts) == 4 and "decomposition" in book
