import pytest

from speller.evaluation.typing_rate import lines_of
from speller.languages import FOLDER
from speller.writing.prediction.model import LanguageModel
from speller.writing.prediction.own_words import OwnWords
from tests.support import CASES


@pytest.mark.parametrize(
    ("language", "text", "letter"),
    [
        ("en", "the q", "u"),
        ("es", "mañ", "a"),
        ("es", "la monta", "ñ"),
        ("fr", "trè", "s"),
        ("de", "natür", "l"),
    ],
)
def test_the_likeliest_next_letter(language, text, letter):
    chances = LanguageModel(language).predict(text).characters
    assert max(chances, key=chances.get) == letter
    assert sum(chances.values()) == pytest.approx(1)


def test_suggestions_follow_the_word_before():
    assert "states" in LanguageModel("en").predict("the united s", 5).words
    assert "go" in LanguageModel("en").predict("i want to ", 5).words


@pytest.mark.parametrize(
    ("language", "text", "offer"),
    [
        ("en", "what time is it ", "?"),
        ("en", "i don", "don't"),
        ("fr", "j'a", "j'ai"),
        ("de", "ich wei", "weiß"),
    ],
)
def test_marks_and_apostrophes_need_no_other_page(language, text, offer):
    assert any(word.startswith(offer) for word in LanguageModel(language).predict(text, 5).words)


def test_what_was_passed_over_is_not_offered_again():
    model = LanguageModel("en")
    first = model.predict("i want to g", 5).words
    again = model.predict("i want to g", 5, [f"i want to {word} " for word in first]).words
    assert len(again) == 5
    assert not set(first) & set(again)


def test_a_slur_is_suggested_only_once_written_and_a_blocked_word_never():
    def offered(text, **options):
        return " ".join(LanguageModel("en", **options).predict(text, 5).words).split()

    (own := OwnWords()).learn("A cripple. The doctor's here. " * 5)
    assert "cripple" not in offered("crippl") and "cripple" in offered("crippl", own=own)
    assert any(word.startswith("doctor") for word in offered("the doc"))
    blocked = offered("the doc", own=own, blocked=["Doctor"])
    assert not any(word.partition("'")[0].strip(".?") == "doctor" for word in blocked)


def test_the_built_in_sentences_are_many_and_labelled():
    for language, least in {"en": 5000, "es": 1000, "fr": 1000, "de": 1000}.items():
        label, *lines = (FOLDER / language / "sentences.txt").read_text("utf-8").splitlines()
        assert "Model-written" in label
        assert len(set(lines)) >= least


def test_own_words_are_learnt_unlearnt_by_deleting_and_forgotten():
    words = OwnWords()
    model, sentence = LanguageModel("en", words), "call zorvath now."
    words.update("", sentence)
    assert "zorvath" in model.predict("call ", 5).words
    words.update(sentence, "call ")
    assert "zorvath" not in model.predict("call ", 5).words
    words.update("call ", f"{sentence} {sentence}")
    assert words.favourite_sentences() == [sentence]
    words.forget("Zorvath")
    assert "zorvath" not in str(words.counts)


def test_a_curly_apostrophe_is_an_apostrophe():
    model = LanguageModel("en")
    assert model.predict("i don’", 5) == model.predict("i don'", 5)
    assert lines_of((CASES / "curly.txt").read_text("utf-8")) == ["Don't go yet."]
