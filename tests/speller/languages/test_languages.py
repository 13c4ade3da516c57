import ast
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import speller
from speller.engine.layout import SLOTS, Action, built_in_layouts, load_layout
from speller.languages import codes, load_language
from speller.writing import rest
from speller.writing.settings import PHRASES
from speller.writing.topics import TOPICS
from tests.support import SPELLER, SURELY

PACKAGE = Path(speller.__file__).parent


def keys_and_phrases():
    pages = [page for name in built_in_layouts() for page in load_layout(name).pages.values()]
    keys = [key for page in pages for key in page.keys if key.action not in (*SLOTS, Action.TOPIC)]
    keys += [rest.WAKE, rest.WRITE, rest.HELP, rest.CANCEL]
    words = {key.label for key in keys if re.search("[A-Za-z]{2}", key.label)}
    words |= {text for topic in TOPICS for text in (topic.name, *topic.phrases)}
    return {*words, *(key.value for key in keys if key.action == Action.SAY), *PHRASES}


def source_texts():
    trees = [ast.parse(path.read_text()) for path in PACKAGE.rglob("*.py")]
    nodes = [node for tree in trees for node in ast.walk(tree)]
    calls = [n for n in nodes if isinstance(n, ast.Call) and ast.unparse(n.func) == "translate"]
    translated = {call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)}
    return translated, {node.value for node in nodes if isinstance(node, ast.Constant)}


@pytest.mark.parametrize("code", sorted(set(codes()) - {"en"}))
def test_every_text_has_a_translation_and_every_translation_a_text(code):
    wording, (translated, everything) = load_language(code).wording, source_texts()
    assert (keys_and_phrases() | translated) - set(wording) == set()
    assert set(wording) - keys_and_phrases() - everything <= {"é ñ '"}
    assert set(wording) - {"é ñ '"} == set(load_language("es").wording) - {"é ñ '"}
    for english, own in wording.items():
        assert re.findall("{.*?}", english) == re.findall("{.*?}", own)


def test_a_further_language_needs_data_and_no_code(tmp_path, returning):
    """Welsh is one for which wordfreq has no list."""
    shutil.copytree(PACKAGE, tmp_path / "speller")
    (folder := tmp_path / "speller" / "languages" / "cy").mkdir()
    (folder / "language.toml").write_text('name = "Welsh"\n[wording]\nYes = "Ie"\n')
    (folder / "sentences.txt").write_text("Bore da.\nDiolch yn fawr.\n")
    flags = ["--user", "a", "--headless", "--json", "--language", "cy", "--text", "diolch{Ie}"]
    command = [*SPELLER, "spell", *flags, *SURELY]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert re.search(r'"text": "diolch".*"said": \[\s*"Ie"', done.stdout, re.DOTALL), done.stderr
