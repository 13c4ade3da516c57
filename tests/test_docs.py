import importlib.util
import re
import shlex
from pathlib import Path

import pytest

from acquisition import SOURCES
from processing import METHODS
from speller.cli.parser import make_parser
from speller.engine.layout import load_layout

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


@pytest.mark.filterwarnings("ignore")  # MOABB's own
def test_the_library_page_runs(cli, simulated, tmp_path, monkeypatch):
    for name in ("HOME", "_MNE_FAKE_HOME_DIR", "MNE_DATA"):  # MOABB keeps its settings there
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(SOURCES, "noise", None)
    monkeypatch.setitem(METHODS, "matched", None)
    Path("run.xdf").write_bytes(simulated.path.read_bytes())
    names = {}
    exec("\n".join(blocks(ROOT / "docs/library.md", "python")), names)
    assert names["areas"].mean() > 0.85
    assert set(names["results"].dropna(subset="score").pipeline) == {"default", "METS"}


def test_the_example_layout_loads(tmp_path):
    (path := tmp_path / "example.toml").write_text(*blocks(ROOT / "docs/layouts.md", "toml"))
    assert set(load_layout(str(path)).pages) == {"home", "needs"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_commands_parse(page):
    for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target
    for line in re.findall(r"^speller (.*)", "".join(blocks(page, "sh")), re.MULTILINE):
        assert make_parser().parse_args(shlex.split(line, comments=True)).command


ROOMS = sorted(path.parent for path in ROOT.glob("speller/*/**/__init__.py"))


def test_the_architecture_names_every_room_and_only_modules_that_exist():
    page = (ROOT / "docs/architecture.md").read_text("utf-8")
    table = page.partition("| Room |")[2].partition("\n\n")[0]
    named = re.findall(r"`([\w/]+)`", "".join(re.findall(r"^\|[^|]*", table, re.MULTILINE)))
    assert sorted(ROOT / "speller" / name for name in named) == ROOMS
    way = page.partition("## The way of one flash")[2].partition("##")[0]
    for module in re.findall(r"`(\w+\.[\w.]+)`", way):
        assert importlib.util.find_spec(f"speller.{module}"), module


@pytest.mark.parametrize("room", ROOMS, ids=lambda room: room.name)
def test_a_room_is_small_and_says_what_is_in_it(room):
    listing = (room / "__init__.py").read_text("utf-8")
    modules = [path.stem for path in room.glob("[!_]*.py")]
    assert len(modules) <= 16
    assert [name for name in modules if not re.search(rf"\b{name}\b", listing)] == []
