"""The open page, with its slots filled and the chance of each key."""

from collections import deque
from collections.abc import Callable, Collection
from dataclasses import dataclass

from processing.base import Array
from speller.engine.decision import Selection
from speller.engine.layout import BLANK, HOME, SLOTS, Action, Key, Layout, Page
from speller.writing import preferences
from speller.writing.keys import slots
from speller.writing.keys.added_keys import BACK
from speller.writing.keys.prior import after_deleting, after_no_selection, key_prior, with_doubt
from speller.writing.keys.suggestions import Step, suggest
from speller.writing.prediction.model import LanguageModel, Prediction
from speller.writing.settings import Writing
from speller.writing.text.writer import SAYING, UNDO_DEPTH, Writer

DELETE = Key("Delete", Action.DELETE)
MOST_UNDOS = 3  # in a row by the switch, so that a faulty one cannot wipe a message
_KEEP_THE_PAGE = (Action.DELETE, *preferences.PACE, *preferences.VOLUME)


@dataclass(frozen=True, eq=False)
class Offer:
    """One trial's keys, their chances, and whether any slot has words to read."""

    page: Page
    prior: Array
    has_words: bool


class Keypad:
    """Turns the pages of a layout, and remembers the selections that the next prior depends on.

    `favourites` gives the sentences to offer after the quick phrases. `last_said` is the message
    that Say again repeats.
    """

    def __init__(
        self,
        layout: Layout,
        language: LanguageModel | None,
        writer: Writer,
        favourites: Callable[[], list[str]],
        last_said: str = "",
    ) -> None:
        self.layout = layout
        self._language = language
        self.writer = writer
        self._favourites = favourites
        self._page = HOME
        self._undos_left = 0
        self._last_said = last_said
        self._undoable: deque[Step] = deque(maxlen=UNDO_DEPTH)
        self._page_turn: Selection | None = None
        self._deleted: Step | None = None
        self._undecided: tuple[Page, Selection] | None = None

    @property
    def phrase_slots(self) -> int:
        return max(len(page.cells(Action.PHRASE)) for page in self.layout.pages.values())

    @property
    def undoing_key(self) -> Key | None:
        """For the switch. It takes back a turn of the page, or a few selections in the text.

        An answer has been heard, so that stands.
        """
        if self._page_turn and self._page != HOME:
            return BACK
        return DELETE if self._undos_left and self.writer.can_undo else None

    def offer(self, writing: Writing, turned_on: Collection[Action] = ()) -> Offer:
        """The keys whose actions are `turned_on` show that they would turn them off."""
        page = self.layout.pages[self._page]
        if self._page == HOME and not self.writer.draft.message:
            page = slots.with_wait_for_space(page, self.layout)
        slot_cells = [cell for cell, key in enumerate(page.keys) if key.action in SLOTS]
        if page.cells(Action.PHRASE):
            page = page.filled(Action.PHRASE, preferences.phrases(writing, self._favourites()))
        page = slots.filled(page, self.writer, writing, self._last_said)
        page = slots.showing_what_is_on(page, turned_on, writing.language)
        page, prediction, corrected = self._with_suggestions(page)
        prior = self._after_last_trial(key_prior(page, self.layout, prediction), page, corrected)
        return Offer(page, prior, any(page.keys[cell] != BLANK for cell in slot_cells))

    def pressed(self, key: Key, step: Step, *, undoable: bool) -> None:
        """Follow a key that the writer has just taken. `undoable` is the writer's answer."""
        self._deleted = None
        if key.action != Action.PAGE:
            fewer = max(0, self._undos_left - 1) * (key.action == Action.DELETE)
            self._undos_left = MOST_UNDOS if undoable and key.action not in SAYING else fewer
        if key.action == Action.DELETE:
            self._deleted = self._undoable.pop() if self._undoable else None
        elif undoable:
            if key.action in (Action.SPEAK, Action.SEND):
                self._undoable.clear()
            self._undoable.append(step)
        if self.writer.said and key.action in (Action.SPEAK, Action.RECENT):
            self._last_said = self.writer.said
        elif key.action == Action.FORGET and key.value == self._last_said:
            self._last_said = ""
        self._page_turn = step.selection if key.action == Action.PAGE else None
        is_digit = key.action == Action.TYPE and key.value.isdigit()
        if key.action == Action.PAGE:
            self._page = key.value
        elif not (is_digit or key.action in _KEEP_THE_PAGE):
            self._page = HOME

    def carry_over(self, undecided: tuple[Page, Selection] | None) -> None:
        """Start the next trial from the posterior of one that chose nothing; with None, afresh."""
        self._undecided = undecided

    def go_home(self) -> None:
        self._page, self._page_turn, self._undecided = HOME, None, None
        self._undos_left = 0

    def _with_suggestions(self, page: Page) -> tuple[Page, Prediction | None, float]:
        if not self._language:
            return page.filled(Action.SUGGEST, []), None, 0.0
        return suggest(page, self.layout, self._language, self.writer.draft, list(self._undoable))

    def _after_last_trial(self, prior: Array, page: Page, corrected: float) -> Array:
        if self._deleted and self._deleted.page == page:
            prior = after_deleting(prior, self._deleted.selection)
        if self._page_turn and self._page != HOME:
            back = [cell for cell in page.cells(Action.PAGE) if page.keys[cell].value == HOME]
            prior = with_doubt(prior, back, self._page_turn)
        elif self._undoable:
            last = self._undoable[-1].selection
            prior = with_doubt(prior, page.cells(Action.DELETE), last, corrected)
        if self._undecided and self._undecided[0] == page:
            prior = after_no_selection(prior, self._undecided[1])
        return prior
