"""The continuations of a text from the start of a word, and which of them to suggest.

A continuation is one to three tokens. The person is assumed to take the longest suggestion that
fits, so its chance is subtracted from those of the shorter continuations and of the letters.
"""

from collections.abc import Callable, Iterable, Mapping

from speller.writing.prediction.mixture import Mixture
from speller.writing.prediction.tokens import CLOSING, ENDS, Tokens, is_open
from speller.writing.prediction.vocabulary import END

OVERLOOKED = 0.05  # the chance that a person spells on although what they want is on offer
UNKNOWN_WORD = 0.002  # the chance of a word that is in no list
UNKNOWN_LETTER = 0.07  # and of each of its letters
NEW_LINE = 0.01
LONGEST = 3  # tokens in a suggestion
MOST_CHARACTERS = 24  # of one with several words, so that it can be read at a glance
FURTHER = 0.8  # the selections that each further token saves, where the first saves one
WORTH_EXTENDING = 0.03


class Continuations:
    """`prefix` is the typed part of the word.

    `after` gives the chances of the token that follows a continuation, which may be empty.
    """

    def __init__(self, prefix: str, after: Callable[[Tokens], Mixture]) -> None:
        self._prefix = prefix
        self._after = after
        self._unknown = UNKNOWN_WORD * UNKNOWN_LETTER ** min(len(prefix), 10)
        self._characters = after(()).next_characters(prefix)
        self._chances: dict[Tokens, float] = {(): 1.0}
        self._offered_before: set[Tokens] = set()
        if prefix:
            self._chances[prefix,] = after(()).chance(prefix) + 0.2 * self._unknown

    def rule_out(self, continuation: Tokens) -> None:
        """Do not suggest this continuation: it was on offer before, and was not taken."""
        if continuation[0].startswith(self._prefix):
            self._offered_before.add(continuation)

    def choose(self, count: int, allowed: Callable[[Tokens], bool]) -> dict[Tokens, float]:
        """The `count` that together save the most selections, and the chance that each is taken."""
        remaining = {
            continuation: self._remaining(continuation)
            for continuation in self._candidates(count)
            if allowed(continuation)
        }
        chosen: list[Tokens] = [(self._prefix,)] if self._prefix else []  # by the space key
        chosen_count = len(chosen)

        def gain(continuation: Tokens) -> float:
            shorter = max(
                (_selections_saved(other) for other in chosen if _extends(continuation, other)),
                default=0,
            )
            return (
                remaining[continuation]
                - sum(remaining[other] for other in _nearest_extensions(continuation, chosen))
            ) * (_selections_saved(continuation) - shorter)

        options = [
            continuation
            for continuation in remaining
            if remaining[continuation] > 0
            and not is_open(continuation[-1])
            and continuation not in chosen
        ]
        while options and len(chosen) < chosen_count + count:
            options.remove(best := max(options, key=gain))
            chosen.append(best)
        offered = chosen[chosen_count:]
        self._offered_before.update(offered)
        taken = {
            continuation: remaining[continuation]
            - sum(remaining[other] for other in _nearest_extensions(continuation, offered))
            for continuation in offered
        }
        return {
            continuation: (1 - OVERLOOKED) * max(chance, 0)
            for continuation, chance in sorted(taken.items())
        }

    def next_characters(self, any_character: Mapping[str, float]) -> dict[str, float]:
        """The chance that each character is typed next in place of taking a suggestion.

        The chances are joint with that of the prefix.
        """
        prefix, characters = self._prefix, dict(self._characters)
        for continuation in _nearest_extensions((), self._offered_before):
            character = continuation[0][len(prefix) : len(prefix) + 1] or END
            characters[character] = characters.get(character, 0) - (1 - OVERLOOKED) * self._chance(
                continuation
            )
        for character, chance in any_character.items():
            characters[character] = characters.get(character, 0) + self._unknown * chance
        characters = {character: max(chance, 0) for character, chance in characters.items()}
        ending = characters.pop(END, 0.0)
        if prefix:
            marks = {mark: self._remaining((prefix, mark)) for mark in (*CLOSING, "-")}
            characters |= marks | {"\n": NEW_LINE * ending}
            characters[END] = max(ending - sum(marks.values()), 0.1 * ending)
        return characters

    def _candidates(self, count: int) -> list[Tokens]:
        if not count:
            return []
        words = self._after(()).likeliest(self._prefix, 2 * count + len(self._offered_before))
        continuations: list[Tokens] = [
            (word,) for word in dict.fromkeys([*words, *filter(None, [self._prefix])])
        ]
        total = sum(self._characters.values()) + self._unknown
        total -= (1 - OVERLOOKED) * sum(
            map(self._chance, _nearest_extensions((), self._offered_before))
        )
        for continuation in continuations:  # grows as we go
            if (
                len(continuation) < LONGEST
                and continuation[-1] not in ENDS
                and self._remaining(continuation) > WORTH_EXTENDING * total
            ):
                longer = (
                    (*continuation, token) for token in self._after(continuation).likeliest("", 3)
                )
                continuations += [
                    continuation
                    for continuation in longer
                    if len(" ".join(continuation)) <= MOST_CHARACTERS
                ]
        return continuations

    def _chance(self, continuation: Tokens) -> float:
        if continuation not in self._chances:
            self._chances[continuation] = self._chance(continuation[:-1]) * self._after(
                continuation[:-1]
            ).chance(continuation[-1])
        return self._chances[continuation]

    def _remaining(self, continuation: Tokens) -> float:
        """A continuation's chance, less that of the longer ones that were on offer before."""
        if any(
            continuation == earlier or _extends(continuation, earlier)
            for earlier in self._offered_before
        ):
            return 0.0
        return self._chance(continuation) - (1 - OVERLOOKED) * sum(
            map(self._chance, _nearest_extensions(continuation, self._offered_before))
        )


def _selections_saved(continuation: Tokens) -> float:
    return 1 + FURTHER * (len(continuation) - 1)


def _extends(continuation: Tokens, shorter: Tokens) -> bool:
    return len(continuation) > len(shorter) and continuation[: len(shorter)] == shorter


def _nearest_extensions(continuation: Tokens, among: Iterable[Tokens]) -> list[Tokens]:
    """Those that extend the continuation, without extending each other."""
    longer = sorted(other for other in among if _extends(other, continuation))
    return [other for other in longer if not any(_extends(other, between) for between in longer)]
