"""Free spelling: pages, suggestions, deleting, resting and waking."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from processing.model import Model
from speller.engine.decision import Selection, Stopping, suitable_error_rate
from speller.engine.layout import BLANK, HOME, Action, Key, Layout, Page
from speller.engine.task import Evidence, Prompt, Task
from speller.writing.editing import UNDO_DEPTH, Writer, last_line
from speller.writing.key_prior import after_deleting, key_prior, with_doubt
from speller.writing.language.model import LanguageModel
from speller.writing.learning import Learner

PAUSE_S = 2.0
READING_PAUSE_S = 3.0  # when there are words to read
RESTING_PAUSE_S = 4.0
IDLE_TRIALS = 3  # in a row, after which the speller rests
WAKING_ODDS = 100.0
WAKE_LABELS = ("Wake", "Confirm")

Enough = Callable[[int], bool]


def stopping_for(model: Model, sequences: int | None, error_rate: float | None) -> Stopping:
    """A fixed count if one is given, or else the accepted error rate: by default, the model's."""
    if sequences:
        return Stopping(sequences)
    return Stopping(error_rate=error_rate or suitable_error_rate(model.description.figures["auc"]))


class FreeSpelling(Task):
    """The person writes what they like.

    Parameters
    ----------
    phrases
        Gives the quick phrases of the moment.
    enough
        Asked before each trial, with the number that have ended; the task ends when it says so.
    """

    def __init__(
        self,
        layout: Layout,
        stopping: Stopping,
        language: LanguageModel | None = None,
        *,
        text: str = "",
        phrases: Callable[[], list[str]] = list,
        learner: Learner | None = None,
        enough: Enough = lambda trials: False,
    ) -> None:
        self._layout = layout
        self._stopping = stopping
        self._language = language
        self._phrases = phrases
        self._learner = learner
        self._enough = enough
        self._writer = Writer(text)
        self._page = HOME
        self._undoable: deque[tuple[Page, Selection]] = deque(maxlen=UNDO_DEPTH)
        self._page_turn: Selection | None = None
        self._deleted: tuple[Page, Selection] | None = None
        self._trials = self._idle_trials = 0
        self._wake_step: int | None = None

    @property
    def text(self) -> str:
        return self._writer.text

    def next_prompt(self) -> Prompt | None:
        if self._enough(self._trials):
            return None
        prompt = self._writing_prompt() if self._wake_step is None else self._resting_prompt()
        between_words = not self.text[-1:].isalnum()
        model = self._learner.update() if self._learner and between_words else None
        return replace(prompt, line=last_line(self.text), model=model)

    def conclude(self, prompt: Prompt, selection: Selection, evidence: Evidence) -> None:
        self._trials += 1
        key = BLANK if selection.cell is None else prompt.page.keys[selection.cell]
        if self._wake_step is not None:
            step = self._wake_step + 1 if key.action == Action.WAKE else 0
            self._wake_step = step if step < len(WAKE_LABELS) else None
            return
        self._idle_trials = self._idle_trials + 1 if selection.idle else 0
        if key.action == Action.REST or self._idle_trials == IDLE_TRIALS:
            self._wake_step, self._idle_trials, self._page, self._page_turn = 0, 0, HOME, None
        elif key.action != Action.NOTHING:
            self._press(key, prompt.page, selection, evidence)

    def close(self) -> None:
        if self._learner:
            self._learner.close()

    def _press(self, key: Key, page: Page, selection: Selection, evidence: Evidence) -> None:
        before = self.text
        self._writer.press(key)
        self._deleted = None
        if key.action == Action.DELETE:
            self._deleted = self._undoable.pop() if self._undoable else None
            if self._learner:
                self._learner.undo()
        elif self.text != before:
            self._undoable.append((page, selection))
            if self._learner:
                self._learner.add(selection, evidence)

        self._page_turn = selection if key.action == Action.PAGE else None
        if key.action == Action.PAGE:
            self._page = key.value
        elif key.action != Action.DELETE and not key.value.isdigit():
            self._page = HOME

    def _writing_prompt(self) -> Prompt:
        page = self._layout.pages[self._page]
        if page.cells(Action.PHRASE):
            page = page.filled(Action.PHRASE, self._phrases())
        slots = len(page.cells(Action.SUGGEST))
        prediction = self._language.predict(self.text, slots) if self._language else None
        words = (
            [w if self._layout.lowercase else w.upper() for w in prediction.words]
            if prediction
            else []
        )
        page = page.filled(Action.SUGGEST, words)
        prior = key_prior(page, self._layout, prediction)
        if self._deleted and self._deleted[0] == page:
            prior = after_deleting(prior, self._deleted[1])
        if self._page_turn and self._page != HOME:
            back = [cell for cell in page.cells(Action.PAGE) if page.keys[cell].value == HOME]
            prior = with_doubt(prior, back, self._page_turn)
        elif self._undoable:
            prior = with_doubt(prior, page.cells(Action.DELETE), self._undoable[-1][1])
        to_read = page.cells(Action.SUGGEST) or page.cells(Action.PHRASE)
        pause_s = READING_PAUSE_S if to_read else PAUSE_S
        return Prompt(page, tuple(prior.tolist()), self._stopping, pause_s)

    def _resting_prompt(self) -> Prompt:
        """One key among blanks, in a new corner at each step, so that a stare wakes nothing."""
        home, step = self._layout.home, self._wake_step or 0
        keys = [BLANK] * len(home.keys)
        keys[-step] = Key(WAKE_LABELS[step], Action.WAKE)
        prior = np.ones(len(keys))
        prior[-step] = len(keys) / 4
        prior /= prior.sum()
        stopping = Stopping(error_rate=0.05, attending_odds=WAKING_ODDS, idle_odds=0.01)
        page = Page(home.columns, tuple(keys))
        return Prompt(page, tuple(prior.tolist()), stopping, RESTING_PAUSE_S, resting=True)
