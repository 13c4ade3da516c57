"""Loads a language's sentences, wordfreq's word list and symspellpy's word pairs."""

from collections import Counter, defaultdict
from functools import cache
from importlib import resources

from acquisition.text import read_text
from speller.languages import FOLDER, load_language
from speller.writing.prediction.ngrams import NGrams
from speller.writing.prediction.vocabulary import END, Vocabulary

WORDS = 80_000


@cache
def load_ngrams(language: str) -> NGrams:
    lines = read_text(FOLDER / language / "sentences.txt").splitlines()
    sentences = (line for line in lines if not line.startswith("#"))
    return NGrams(sentences, load_language(language).elided)


@cache
def load_words(language: str) -> Vocabulary:
    import wordfreq

    traits = load_language(language)
    if language not in wordfreq.available_languages():
        return load_ngrams(language).words()
    weights: dict[str, float] = {}
    # The list holds the words in bands, each a hundredth of a decade rarer than the last.
    for band, words in enumerate(wordfreq.get_frequency_list(language)):
        for word in words:
            if word in traits.elided:
                word += "'"
            stray_letter = len(word) == 1 and word not in traits.one_letter_words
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


@cache
def load_spelling(language: str) -> dict[str, dict[str, float]]:
    """For words in no list: the chance of each character, or of the end, after each letter."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for word in load_words(language).words[::4]:
        for before, character in zip(["", *word], word + END, strict=True):
            counts[before][character] += 1
    return {b: {c: n / after.total() for c, n in after.items()} for b, after in counts.items()}
