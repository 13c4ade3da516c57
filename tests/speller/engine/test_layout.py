import pytest

from speller.engine.layout import Action, load_layout
from speller.errors import SpellerError
from tests.support import CASES

TEXT = 'rows = [["É", "<b>"], ["1", "Del"]]\n[keys]\nDel = { do = "delete" }\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_layout_reads_the_same_however_it_is_saved(tmp_path, encoding):
    (path := tmp_path / "mine é.toml").write_text(TEXT, encoding, newline="\r\n")
    keys = load_layout(str(path)).home.keys
    assert [key.value for key in keys] == ["É", "<b>", "1", ""]
    assert keys[3].action == Action.DELETE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('rows = [["A", "B"], ["C"]]', "row 2 of page home has 1 cells"),
        ('rows = [["A"]]', "needs 2 to"),
        ('rows = [["A", "B"', "Unclosed array"),
        (TEXT.replace("delete", "explode"), "explode"),
        (TEXT.replace("do =", "page ="), "not there"),
    ],
)
def test_mistakes_are_named(tmp_path, text, message):
    (path := tmp_path / "bad.toml").write_text(text, "utf-8")
    with pytest.raises(SpellerError, match=f"bad.toml: .*{message}"):
        load_layout(str(path))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("trap", "page digits has no way out"),
        ("unreachable_help", "page menu cannot be reached"),
        ("bigint", "a number that is too long"),
    ],
)
def test_a_layout_that_would_strand_the_person_is_refused(name, message):
    with pytest.raises(SpellerError, match=message):
        load_layout(str(CASES / f"{name}.toml"))
