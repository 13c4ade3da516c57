"""Fills the slots for suggestions: words, marks from other pages, and corrected words."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from speller.engine.decision import Selection
from speller.engine.draft import Draft
from speller.engine.layout import Action, Key, Layout, Page
from speller.writing.prediction.model import LanguageModel, Prediction
from speller.writing.text.editing import edited, last_line, match_case, unfinished_word

FROM_OTHER_PAGES = 1.0  # the selections saved by a character that needs no page turn
CORRECTING = 2.0  # and by a mended word, which needs no Delete
LEAST_DOUBT = 0.01
RIVALS = 3


@dataclass(frozen=True, eq=False)
class Step:
    """A selection that changed the text, and the `draft` before it."""

    draft: Draft
    page: Page
    selection: Selection

    def line_after(self, cell: int) -> str:
        return last_line(edited(self.draft, self.page.keys[cell]).head)


def suggest(
    page: Page, layout: Layout, language: LanguageModel, draft: Draft, steps: Sequence[Step]
) -> tuple[Page, Prediction, float]:
    """The page with its slots filled, the chances, and the chance that a mended word is taken."""
    slots, text = page.cells(Action.SUGGEST), draft.head
    prediction = language.predict(last_line(text), len(slots), _not_taken(steps))
    elsewhere = _typed_by(*layout.pages.values()) - _typed_by(page)
    corrected = _corrections(language, len(slots), steps) if slots and unfinished_word(text) else {}
    worth = {
        **{(word, Action.SUGGEST): CORRECTING * chance for word, chance in corrected.items()},
        **{(word, Action.SUGGEST): chance for word, chance in prediction.words.items()},
        **{
            (c, Action.TYPE): FROM_OTHER_PAGES * prediction.characters.get(c, 0)
            for c in sorted(elsewhere)
        },
    }
    best = sorted((offer for offer in worth if worth[offer]), key=lambda offer: -worth[offer])
    best = best[: len(slots)]

    def key(value: str, action: Action) -> Key:
        if not (layout.lowercase or draft.sentence_case):
            value = value.upper()
        elif action == Action.SUGGEST:
            value = match_case(
                language.with_capitals(value) if draft.sentence_case else value, draft
            )
        return Key(value, action, value)

    corrected = {
        w: p
        for w, p in corrected.items()
        if (w, Action.SUGGEST) in best and w not in prediction.words
    }
    return (
        page.filled(Action.SUGGEST, [key(*offer) for offer in best]),
        Prediction(prediction.characters, prediction.words | corrected),
        sum(corrected.values()),
    )


def _typed_by(*pages: Page) -> set[str]:
    keys = (key for page in pages for key in page.keys if key.action == Action.TYPE)
    return {key.value.lower() for key in keys if key.value.strip()}


def _not_taken(steps: Sequence[Step]) -> tuple[str, ...]:
    """The lines that the suggestions during this word would have made, had they been taken."""
    lines = []
    for step in reversed(steps):
        taken = step.line_after(step.selection.cell or 0)
        offers = map(step.line_after, step.page.cells(Action.SUGGEST))
        lines += [line for line in offers if line != taken]
        if not unfinished_word(step.draft.head) and not unfinished_word(taken):
            break
    return tuple(lines[:60])


def _corrections(language: LanguageModel, count: int, steps: Sequence[Step]) -> dict[str, float]:
    """The words that the person may mean if their last letter was decoded wrongly."""
    words: dict[str, float] = {}
    for step in steps[-1:]:
        posterior = step.selection.posterior
        for cell in np.argsort(-posterior)[: RIVALS + 1].tolist():
            key, chance = step.page.keys[cell], float(posterior[cell])
            if cell == step.selection.cell or chance < LEAST_DOUBT or not key.value[:1].isalpha():
                continue
            if key.action == Action.SUGGEST:
                words[key.value.lower()] = chance
            elif key.action == Action.TYPE:
                rival = language.predict(step.line_after(cell), count, _not_taken(steps))
                words |= {word: chance * share for word, share in rival.words.items()}
    return words
