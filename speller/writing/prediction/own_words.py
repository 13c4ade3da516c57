"""The words and sentences that one person has written."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from speller.writing.prediction.vocabulary import Vocabulary
from speller.writing.text.editing import change, straighten_apostrophes

CONTEXT_WORDS = 2
START = "^"  # stands before a sentence's first word
SENTENCES = "."  # the context under which whole sentences are counted
NAMES = "Aa"  # and words that had a capital in the middle of one
LONGEST_SENTENCE = 60

_SENTENCE_END = re.compile(r"(?<=\n)|(?<=[.?!])(?!\d)")
_FINISHED_WORD = re.compile(r"[^\W\d_]+(?:'[^\W\d_]+)*(?=[^\w'])")


def contexts(text: str) -> list[str]:
    """What stands before the word at the end of a text: nothing, one word, and two words."""
    return _contexts([START, *_FINISHED_WORD.findall(_SENTENCE_END.split(text)[-1].lower())])


def _contexts(words: list[str]) -> list[str]:
    return [" ".join(words[len(words) - n :]) for n in range(min(CONTEXT_WORDS, len(words)) + 1)]


def _uses(text: str) -> Iterator[tuple[str, str]]:
    *finished, unfinished = _SENTENCE_END.split(straighten_apostrophes(text))
    for sentence in [*finished, unfinished]:
        words = [START]
        for word in _FINISHED_WORD.findall(sentence.lower()):
            yield from ((context, word) for context in _contexts(words))
            words.append(word)
        written = _FINISHED_WORD.findall(sentence)[1:] if not sentence.isupper() else []
        yield from ((NAMES, word) for word in written if word != word.lower())
    for sentence in map(str.strip, finished):
        if " " in sentence and len(sentence) <= LONGEST_SENTENCE:
            yield SENTENCES, sentence


class OwnWords:
    """How often each word has followed each context. What is deleted is unlearnt."""

    def __init__(self, counts: Mapping[str, Mapping[str, int]] | None = None) -> None:
        self.counts: dict[str, Counter[str]] = defaultdict(Counter)
        self.counts.update({context: Counter(words) for context, words in (counts or {}).items()})
        self._vocabularies: dict[str, Vocabulary] = {}

    def vocabulary(self, context: str) -> Vocabulary:
        if context not in self._vocabularies:
            weights = {word.casefold(): count for word, count in self.counts[context].items()}
            self._vocabularies[context] = Vocabulary(weights)
        return self._vocabularies[context]

    def learn(self, text: str) -> int:
        """Count the words of a text that the person wrote elsewhere. Returns their number."""
        self._vocabularies.clear()
        uses = [use for use in _uses(text + "\n") if use[0] != SENTENCES]
        for context, word in uses:
            self.counts[context][word] += 1
        return sum(not context for context, _ in uses)

    def update(self, before: str, after: str) -> bool:
        """Count a change at the end of the text. Returns whether any count changed."""
        start = max(0, len(before) - change(before, after)[0] - 4 * LONGEST_SENTENCE)
        self._vocabularies.clear()
        difference = Counter(_uses(after[start:]))
        difference.subtract(_uses(before[start:]))
        for (context, word), count in difference.items():
            if count:
                self.counts[context][word] += count
                if self.counts[context][word] <= 0:
                    del self.counts[context][word]
        return any(difference.values())

    def name(self, word: str) -> str | None:
        """The word with its capitals, if that is how the person mostly writes it."""
        uses = self.counts[""][word.lower()]
        spellings = (
            spelling for spelling, count in self.counts[NAMES].items() if 2 * count >= uses
        )
        return next((spelling for spelling in spellings if spelling.lower() == word.lower()), None)

    def favourite_sentences(self) -> list[str]:
        return [sentence for sentence, count in self.counts[SENTENCES].most_common() if count > 1]

    def forget(self, word: str) -> None:
        """Forget a word, and every context and sentence that it is part of."""
        self._vocabularies.clear()
        mention = re.compile(
            rf"(?<!\w){re.escape(straighten_apostrophes(word))}(?!\w)", re.IGNORECASE
        )
        for context, words in list(self.counts.items()):
            for other in filter(mention.search, list(words)):
                del words[other]
            if mention.search(context):
                del self.counts[context]
