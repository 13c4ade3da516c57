"""N-grams of everyday sentences, with Kneser and Ney's smoothing."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from speller.writing.prediction import tokens
from speller.writing.prediction.tokens import ENDS, Tokens
from speller.writing.prediction.vocabulary import Vocabulary

ORDER = 4
DISCOUNT = 0.85
WORDS_WEIGHT = 0.7  # of these sentences' words, against the language's at large
START = "^"
END = "."  # stands for all the ENDS: which one it is depends on how the sentence began


class NGrams:
    """`spellings` gives each word's usual capitals in the middle of a sentence."""

    def __init__(self, lines: Iterable[str], elided: Sequence[str]) -> None:
        written: Counter[str] = Counter()
        self._counts: dict[Tokens, Counter[str]] = defaultdict(Counter)
        self._ends: dict[Tokens, Counter[str]] = defaultdict(Counter)
        self._levels: dict[Tokens, tuple[float, Vocabulary]] = {}
        for line in lines:
            written.update(tokens.mid_sentence_words(line))
            before: Tokens = ()
            for token in tokens.split(line, elided):
                self._count((START, *before), END if token in ENDS else token)
                for opening in _openings(before) if token in ENDS else ():
                    self._ends[opening][token] += 1
                before = () if token in ENDS else (*before, token)
        self.spellings = {word.casefold(): word for word, _ in reversed(written.most_common())}

    def words(self) -> Vocabulary:
        return Vocabulary({w: n for w, n in self._counts[()].items() if w not in tokens.MARKS})

    def levels(self, before: Tokens) -> Iterator[tuple[float, Vocabulary]]:
        """For each context, the shortest first: its weight against the shorter, and its words."""
        history = (START, *before)
        for length in range(min(ORDER, len(history) + 1)):
            if (context := history[len(history) - length :]) not in self._counts:
                return
            if context not in self._levels:
                counts = self._counts[context]
                share = 1 - DISCOUNT * len(counts) / counts.total() if context else WORDS_WEIGHT
                weights = {
                    token: count - DISCOUNT * bool(context) for token, count in counts.items()
                }
                self._levels[context] = share, Vocabulary(weights)
            yield self._levels[context]

    def endings(self, before: Tokens) -> dict[str, float]:
        """The chance of each final mark, given that the sentence ends here."""
        chances = dict.fromkeys(ENDS, 1 / len(ENDS))
        for counts in (self._ends.get(opening, Counter()) for opening in _openings(before)):
            chances = {e: (counts[e] + 2 * p) / (counts.total() + 2) for e, p in chances.items()}
        return chances

    def _count(self, history: Tokens, token: str) -> None:
        """A shorter context counts a word once for each longer one in which it is new."""
        for start in range(max(0, len(history) - ORDER + 1), len(history) + 1):
            (counts := self._counts[history[start:]])[token] += 1
            if counts[token] > 1:
                break


def _openings(before: Tokens) -> list[Tokens]:
    """The first words of the last clause, which tell a question from a statement."""
    if "¿" in before:
        return [("¿",)]
    clause = before[max((n + 1 for n, token in enumerate(before) if token == ","), default=0) :]
    return list(dict.fromkeys(clause[:length] for length in range(3)))
