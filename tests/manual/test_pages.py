import re
import runpy
import shutil

import pytest

from tests.manual.pages import PAGES, ROOT, Command, anchors, blocks, text_of


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
@pytest.mark.parametrize(("page", "module"), [("sheets", "schema.reference"), ("equations", "model.reference")])
def test_a_generated_page_is_current(page, module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "docs", "docs", ignore=shutil.ignore_patterns(f"{page}.md"))
    runpy.run_module(f"isim_py.{module}", run_name="__main__")
    assert text_of(f"docs/{page}.md") == (tmp_path / f"docs/{page}.md").read_text("utf-8"), (
        f"python -m isim_py.{module}"
    )


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    def exists(name, anchor):
        target = (ROOT / page).parent / name if name else ROOT / page
        return target.exists() and (not anchor or anchor in anchors(target.read_text("utf-8")))

    prose = re.sub(r"(?s)```.*?```", "", text_of(page))
    assert [link for link in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", prose) if not exists(*link)] == []


def test_the_index_lists_every_page():
    index, names = text_of("docs/README.md"), [page.removeprefix("docs/") for page in PAGES if page.startswith("docs/")]
    assert [name for name in names if f"({name})" not in index] == ["README.md"]


@pytest.mark.parametrize("page", [page for page in PAGES if page.startswith("docs/es/")])
def test_a_translation_has_the_commands_and_figures_of_its_original(page):
    def commands(text):
        lines = (block.line for block in blocks(text) if isinstance(block, Command))
        return [re.sub(r' --language es| ".*"', "", line) for line in lines]

    ours, original = text_of(page), text_of(page.replace("es/", ""))
    assert commands(ours) == commands(original)
    figure = re.compile(r"\*\*[−\d.]+%?\*\*")
    assert figure.findall(ours) == figure.findall(original)
