"""The ways in which a text may go on from the start of a word, and which of them to offer.

A way is a few tokens. Whoever wants one that is on offer takes the longest that fits, so its chance
goes out of those of the shorter ways and of the letters.
"""

from collections.abc import Callable, Iterable, Mapping

from speller.writing.language.mixture import Mixture
from speller.writing.language.tokens import CLOSING, ENDS, Tokens, is_open
from speller.writing.language.vocabulary import END

OVERLOOKED = 0.05  # the chance that a person spells on although what they want is on offer
UNKNOWN_WORD = 0.002  # the chance of a word that is in no list
UNKNOWN_LETTER = 0.07  # and of each of its letters
NEW_LINE = 0.01
LONGEST = 3  # tokens in a suggestion
MOST_CHARACTERS = 24  # of one with several words, so that it can be read at a glance
FURTHER = 0.8  # the selections that each further token saves, where the first saves one
WORTH_EXTENDING = 0.03


class Ways:
    """`prefix` has been typed of the word. `after` gives what follows a way, the empty one too."""

    def __init__(self, prefix: str, after: Callable[[Tokens], Mixture]) -> None:
        self._prefix = prefix
        self._after = after
        self._unknown = UNKNOWN_WORD * UNKNOWN_LETTER ** min(len(prefix), 10)
        self._characters = after(()).next_characters(prefix)
        self._chances: dict[Tokens, float] = {(): 1.0}
        self._gone: set[Tokens] = set()
        if prefix:
            self._chances[prefix,] = after(()).chance(prefix) + 0.2 * self._unknown

    def rule_out(self, way: Tokens) -> None:
        if way[0].startswith(self._prefix):
            self._gone.add(way)

    def choose(self, count: int, allowed: Callable[[Tokens], bool]) -> dict[Tokens, float]:
        """The ways that save the most selections together, and the chance that each is taken."""
        left = {way: self._left(way) for way in self._candidates(count) if allowed(way)}
        chosen: list[Tokens] = [(self._prefix,)] if self._prefix else []  # by the space key
        chosen_count = len(chosen)

        def gain(way: Tokens) -> float:
            shorter = max((_worth(other) for other in chosen if _extends(way, other)), default=0)
            return (left[way] - sum(left[other] for other in _next(way, chosen))) * (
                _worth(way) - shorter
            )

        options = [
            way for way in left if left[way] > 0 and not is_open(way[-1]) and way not in chosen
        ]
        while options and len(chosen) < chosen_count + count:
            options.remove(best := max(options, key=gain))
            chosen.append(best)
        offered = chosen[chosen_count:]
        self._gone.update(offered)
        taken = {
            way: left[way] - sum(left[other] for other in _next(way, offered)) for way in offered
        }
        return {way: (1 - OVERLOOKED) * max(chance, 0) for way, chance in sorted(taken.items())}

    def next_characters(self, any_character: Mapping[str, float]) -> dict[str, float]:
        """Of those who take no suggestion. The chances are joint with that of the prefix."""
        prefix, characters = self._prefix, dict(self._characters)
        for way in _next((), self._gone):
            character = way[0][len(prefix) : len(prefix) + 1] or END
            characters[character] = characters.get(character, 0) - (1 - OVERLOOKED) * self._chance(
                way
            )
        for character, chance in any_character.items():
            characters[character] = characters.get(character, 0) + self._unknown * chance
        characters = {character: max(chance, 0) for character, chance in characters.items()}
        ending = characters.pop(END, 0.0)
        if prefix:
            marks = {mark: self._left((prefix, mark)) for mark in (*CLOSING, "-")}
            characters |= marks | {"\n": NEW_LINE * ending}
            characters[END] = max(ending - sum(marks.values()), 0.1 * ending)
        return characters

    def _candidates(self, count: int) -> list[Tokens]:
        if not count:
            return []
        words = self._after(()).likeliest(self._prefix, 2 * count + len(self._gone))
        ways: list[Tokens] = [
            (word,) for word in dict.fromkeys([*words, *filter(None, [self._prefix])])
        ]
        total = sum(self._characters.values()) + self._unknown
        total -= (1 - OVERLOOKED) * sum(map(self._chance, _next((), self._gone)))
        for way in ways:  # grows as we go
            if (
                len(way) < LONGEST
                and way[-1] not in ENDS
                and self._left(way) > WORTH_EXTENDING * total
            ):
                longer = ((*way, token) for token in self._after(way).likeliest("", 3))
                ways += [way for way in longer if len(" ".join(way)) <= MOST_CHARACTERS]
        return ways

    def _chance(self, way: Tokens) -> float:
        if way not in self._chances:
            self._chances[way] = self._chance(way[:-1]) * self._after(way[:-1]).chance(way[-1])
        return self._chances[way]

    def _left(self, way: Tokens) -> float:
        """Its chance, less that of what has been on offer."""
        if any(way == gone or _extends(way, gone) for gone in self._gone):
            return 0.0
        return self._chance(way) - (1 - OVERLOOKED) * sum(map(self._chance, _next(way, self._gone)))


def _worth(way: Tokens) -> float:
    return 1 + FURTHER * (len(way) - 1)


def _extends(way: Tokens, shorter: Tokens) -> bool:
    return len(way) > len(shorter) and way[: len(shorter)] == shorter


def _next(way: Tokens, among: Iterable[Tokens]) -> list[Tokens]:
    """Those that extend a way, and no other that does."""
    longer = sorted(other for other in among if _extends(other, way))
    return [other for other in longer if not any(_extends(other, between) for between in longer)]
