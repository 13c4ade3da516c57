import pytest

from speller.writing.language.model import LanguageModel
from speller.writing.language.own_words import OwnWords


@pytest.mark.parametrize(
    ("language", "text", "letter"),
    [
        ("en", "the q", "u"),
        ("es", "mañ", "a"),
        ("es", "espa", "ñ"),
        ("fr", "trè", "s"),
        ("de", "natür", "l"),
    ],
)
def test_the_likeliest_next_letter(language, text, letter):
    chances = LanguageModel(language).predict(text).characters
    assert max(chances, key=chances.get) == letter
    assert sum(chances.values()) == pytest.approx(1)


def test_suggestions_follow_the_word_before():
    assert "states" in LanguageModel("en").predict("the united ", 5).words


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
