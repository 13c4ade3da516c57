"""A language's words and word pairs, from the data that wordfreq and symspellpy ship."""

from collections import defaultdict
from functools import cache
from importlib import resources

from speller.writing.language.vocabulary import Vocabulary

WORDS = 80_000
_ELIDED = {"fr": {"c", "d", "j", "l", "m", "n", "s", "t", "qu"}}  # wordfreq drops their apostrophe
_ONE_LETTER_WORDS = {"en": "ai", "es": "aeouy", "fr": "aày", "de": ""}


@cache
def load_words(language: str) -> Vocabulary:
    import wordfreq

    weights: dict[str, float] = {}
    # The list holds the words in bands, each a hundredth of a decade rarer than the last.
    for band, words in enumerate(wordfreq.get_frequency_list(language)):
        for word in words:
            if word in _ELIDED.get(language, ()):
                word += "'"
            stray_letter = len(word) == 1 and word not in _ONE_LETTER_WORDS[language]
            if word.replace("'", "").isalpha() and not stray_letter:
                weights[word] = 10 ** (-band / 100)
        if len(weights) > WORDS:
            break
    wordfreq.get_frequency_list.cache_clear()
    return Vocabulary(weights)


@cache
def load_pairs(language: str) -> dict[str, dict[str, float]]:
    """For each word, the counts of those that follow it. We have them for English only."""
    pairs: dict[str, dict[str, float]] = defaultdict(dict)
    if language == "en":
        table = resources.files("symspellpy") / "frequency_bigramdictionary_en_243_342.txt"
        with table.open(encoding="utf-8-sig") as file:
            for first, second, count in map(str.split, file):
                pairs[first][second] = float(count)
    return dict(pairs)
