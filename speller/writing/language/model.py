"""The chances of the next character, and the words worth suggesting."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from speller.writing.editing import last_line, unfinished_word
from speller.writing.language.corpus import load_pairs, load_words
from speller.writing.language.own_words import OwnWords, contexts
from speller.writing.language.vocabulary import END, Vocabulary

OVERLOOKED = 0.05  # the chance that a person spells on although their word is on offer
UNKNOWN_WORD = 0.02  # the chance of a word that is in no list
UNKNOWN_LETTER = 0.07  # and of each of its letters
ENDINGS = {" ": 0.9, ".": 0.04, ",": 0.03, "?": 0.015, "!": 0.005, "\n": 0.01}

# The most that a source may weigh against the more general ones before it, and the number of
# observations at which it weighs half of that.
PAIRS_WEIGHT = (0.65, 10)
PERSONAL_WEIGHTS = [(0.25, 300), (0.4, 3), (0.6, 1)]

Mixture = list[tuple[float, Vocabulary]]


@dataclass(frozen=True)
class Prediction:
    """The chance of each next character (in lower case), and of each suggestion being taken."""

    characters: dict[str, float] = field(default_factory=dict)
    words: dict[str, float] = field(default_factory=dict)


class LanguageModel:
    """Word frequencies, word pairs and the person's own words, mixed."""

    def __init__(self, language: str, personal: OwnWords | None = None) -> None:
        self._personal = personal or OwnWords()
        self._words = load_words(language)
        self._pairs = load_pairs(language)
        self._elides = self._words.chance("l'") > 0
        first_letters = self._words.next_characters("")
        self._any_character = {c: 0.8 * chance for c, chance in first_letters.items()} | {END: 0.2}

    def predict(self, text: str, suggestions: int = 0) -> Prediction:
        typed = unfinished_word(text)
        prefix = (typed.rpartition("'")[2] if self._elides else typed).casefold()
        mixture = self._mixture(contexts(last_line(text).removesuffix(typed)))

        # A word that was on offer at an earlier letter, and was not taken, is hardly the one meant.
        passed: list[str] = []
        offered: list[str] = []
        for length in range(len(prefix) + 1):
            passed += offered
            offered = self._best(mixture, prefix[:length], suggestions, passed)

        characters: dict[str, float] = defaultdict(float)
        for weight, vocabulary in mixture:
            for character, chance in vocabulary.next_characters(prefix).items():
                characters[character] += weight * chance
        for word in [*passed, *offered]:
            if word.startswith(prefix):
                character = word[len(prefix) : len(prefix) + 1] or END
                characters[character] -= (1 - OVERLOOKED) * _chance(mixture, word)
        unknown = UNKNOWN_WORD * UNKNOWN_LETTER ** min(len(prefix), 10)
        for character, chance in self._any_character.items():
            characters[character] = max(characters[character], 0) + unknown * chance
        ending = characters.pop(END)
        if prefix:
            characters |= {character: ending * share for character, share in ENDINGS.items()}
        elif last_line(text)[-1:].strip() and not typed:  # after punctuation comes a space
            characters[END] = 5 * sum(characters.values())

        words = {
            typed.lower() + word[len(prefix) :]: (1 - OVERLOOKED) * _chance(mixture, word)
            for word in offered
        }
        total = sum(characters.values()) + sum(words.values())
        return Prediction(
            {character: chance / total for character, chance in characters.items()},
            {word: chance / total for word, chance in words.items()},
        )

    def _mixture(self, before: list[str]) -> Mixture:
        followers = self._pairs.get(before[1], {})
        sources = [(followers, len(followers), PAIRS_WEIGHT)]
        for context, weights in zip(before, PERSONAL_WEIGHTS, strict=False):
            counts = self._personal.counts.get(context, Counter())
            folded = {word.casefold(): float(count) for word, count in counts.items()}
            sources.append((folded, sum(counts.values()), weights))

        mixture = [(1.0, self._words)]
        for weights_by_word, observations, (most, half) in sources:
            if share := most * observations / (observations + half):
                mixture = [(weight * (1 - share), vocabulary) for weight, vocabulary in mixture]
                mixture.append((share, Vocabulary(weights_by_word)))
        return mixture

    @staticmethod
    def _best(mixture: Mixture, prefix: str, count: int, passed: list[str]) -> list[str]:
        if not count:
            return []
        depth = 2 * count + sum(word.startswith(prefix) for word in passed)
        words = {word for _, vocabulary in mixture for word in vocabulary.likeliest(prefix, depth)}
        useful = [word for word in words - {prefix, *passed} if not word.endswith("'")]
        return sorted(useful, key=lambda word: (-_chance(mixture, word), word))[:count]


def _chance(mixture: Mixture, word: str) -> float:
    return sum(weight * vocabulary.chance(word) for weight, vocabulary in mixture)
