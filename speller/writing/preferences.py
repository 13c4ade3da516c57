"""The settings that the person changes by EEG: their pace, their volume and their phrases."""

import logging
from collections.abc import Iterable
from dataclasses import replace

from speller.engine.layout import BLANK, Action, Key
from speller.languages import translate
from speller.writing.settings import PHRASES, Writing

log = logging.getLogger(__name__)

PAUSES_S = (1.5, 2.0, 3.0, 4.0, 6.0, 8.0)
VOLUMES = (0.2, 0.4, 0.6, 0.8, 1.0)  # never silent
PACE = (Action.SLOWER, Action.FASTER)
VOLUME = (Action.LOUDER, Action.QUIETER)


def adjusted(writing: Writing, action: Action) -> Writing:
    """The settings with the pause or the volume one step up or down, within their limits."""
    up = action in (Action.SLOWER, Action.LOUDER)
    if action in PACE:
        return replace(writing, pause_s=_step(writing.pause_s, PAUSES_S, up))
    return replace(writing, volume=_step(writing.volume, VOLUMES, up))


def _step(now: float, steps: Iterable[float], up: bool) -> float:
    further = [step for step in steps if (step > now if up else step < now)]
    return min(further, key=lambda step: abs(step - now), default=now)


def captioned(key: Key, writing: Writing) -> Key:
    """The key, with the value that it would set in its caption."""
    then = adjusted(writing, key.action)
    value = f"{then.pause_s:g} s" if key.action in PACE else f"{then.volume:.0%}"
    return replace(key, caption=f"{key.shown}\n{value}")


def phrases(writing: Writing, favourites: Iterable[str] = ()) -> list[Key]:
    """The keys of the quick phrases and then of the favourites. Built-in ones are translated.

    While there are visitors, the person's own are blank.
    """
    removed = {phrase.casefold() for phrase in writing.removed_phrases}
    keys = [Key(text, Action.SAY, text).translated(writing.language) for text in writing.phrases]
    keys += [Key(text, Action.SAY, text) for text in favourites if text.casefold() not in removed]
    once: dict[str, Key] = {}
    for key in keys:
        phrase = replace(key, action=Action.PHRASE).calling_if_named_help(writing.language)
        once.setdefault(key.value.casefold(), phrase)
    shared = (key if key.label in PHRASES else BLANK for key in once.values())
    return list(shared if writing.visitors else once.values())


def with_phrase(writing: Writing, phrase: str, slots: int) -> Writing:
    """The settings with one more phrase. In a full menu it takes the last slot."""
    shown, hidden = writing.phrases[:slots], writing.phrases[slots:]
    if phrase in (translate(text, writing.language) for text in shown):
        return writing
    if len(shown) == slots > 0:
        log.warning("The menu is full, so a phrase has given way. It is kept in the settings.")
        shown, hidden = shown[:-1], (shown[-1], *hidden)
    return replace(writing, phrases=(*shown, phrase, *(text for text in hidden if text != phrase)))
