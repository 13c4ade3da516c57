"""The chance of each next token, mixed from the language's sources and the person's words."""

from collections import Counter, defaultdict
from functools import cached_property, lru_cache

from speller.writing.prediction import own_words, tokens
from speller.writing.prediction.corpus import load_ngrams, load_pairs, load_words
from speller.writing.prediction.ngrams import END
from speller.writing.prediction.own_words import OwnWords
from speller.writing.prediction.tokens import ENDS, MARKS, Tokens
from speller.writing.prediction.vocabulary import Vocabulary

GENERAL_WEIGHT = 0.03  # of the word list in any context, so that names stay quick to type
NEURAL_WEIGHT = 0.8
# The most that a source may weigh against the more general ones before it, and the number of
# observations at which it weighs half of that.
PAIRS_WEIGHT = (0.3, 10)
PERSONAL_WEIGHTS = [(0.15, 300), (0.3, 3), (0.55, 1)]


class Mixture:
    """The tokens that may follow `before`. `neural` has the neural predictor's chances for them."""

    def __init__(
        self, language: str, own: OwnWords, before: Tokens, neural: Vocabulary | None = None
    ) -> None:
        self._ngrams = load_ngrams(language)
        self._before = before = tokens.sentence(before)
        self._parts = [(1.0, load_words(language))]
        levels = list(self._ngrams.levels(before))
        self._add(*levels[0])
        if before and (followers := _followers(language, before[-1])):
            self._add(_share(len(followers.words), *PAIRS_WEIGHT), followers)
        for level in levels[1:]:
            self._add(*level)
        if neural:
            self._add(NEURAL_WEIGHT, neural)
        self._add(GENERAL_WEIGHT, load_words(language))
        contexts = own_words.contexts(tokens.join([t for t in before if t not in MARKS]) + " ")
        for context, weights in zip(contexts, PERSONAL_WEIGHTS, strict=False):
            if observations := own.counts.get(context, Counter()).total():
                self._add(_share(observations, *weights), own.vocabulary(context))

    def chance(self, token: str) -> float:
        listed = END if token in ENDS else token
        chance = sum(weight * vocabulary.chance(listed) for weight, vocabulary in self._parts)
        return chance * self._endings[token] if token in ENDS else chance

    def next_characters(self, prefix: str) -> dict[str, float]:
        chances: dict[str, float] = defaultdict(float)
        for weight, vocabulary in self._parts:
            for character, chance in vocabulary.next_characters(prefix).items():
                chances[character] += weight * chance
        if not prefix:
            chances.update({end: self.chance(end) for end in ENDS})
        return chances

    def likeliest(self, prefix: str, count: int) -> dict[str, float]:
        """The likeliest tokens that begin with `prefix`, with their chances."""
        found = {word for _, part in self._parts for word in part.likeliest(prefix, count)}
        found |= set(ENDS) if END in found else set()
        ranked = sorted((-self.chance(token), token) for token in found)
        return {token: -chance for chance, token in ranked[:count]}

    @cached_property
    def _endings(self) -> dict[str, float]:
        return self._ngrams.endings(self._before)

    def _add(self, share: float, vocabulary: Vocabulary) -> None:
        self._parts = [(weight * (1 - share), part) for weight, part in self._parts]
        self._parts.append((share, vocabulary))


def _share(observations: int, most: float, half: float) -> float:
    return most * observations / (observations + half)


@lru_cache(maxsize=500)
def _followers(language: str, word: str) -> Vocabulary | None:
    return Vocabulary(pairs) if (pairs := load_pairs(language).get(word)) else None
