"""Free spelling: pages, suggestions, deleting, resting and waking."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import replace

from processing.model import Model
from speller.engine.decision import Selection, Stopping, suitable_error_rate
from speller.engine.draft import Draft
from speller.engine.layout import BLANK, HOME, SLOTS, Action, Key, Layout, Page
from speller.engine.stimuli import Stimuli
from speller.engine.task import Evidence, Prompt, Task
from speller.writing import preferences
from speller.writing.adaptation.learner import Learner
from speller.writing.keys import slots
from speller.writing.keys.prior import after_deleting, after_no_selection, key_prior, with_doubt
from speller.writing.keys.suggestions import Step, suggest
from speller.writing.prediction.model import LanguageModel, Prediction
from speller.writing.rest import CANCEL, HELP, WAKE, WRITE, HelpCall, Rest
from speller.writing.settings import Writing
from speller.writing.text.editing import last_line
from speller.writing.text.writer import UNDO_DEPTH, Writer

READING_S = 1.0  # added to the pause when there are words to read
ATTENDING_ODDS = 70.0  # whatever the prior, idle EEG reaches such odds about once in 50 trials
IDLE_TRIALS = 3  # in a row that choose nothing, before the speller may rest
IDLE_ODDS = 0.001  # of somebody attending, over those trials, at which it does

Enough = Callable[[int], bool]


def stopping_for(model: Model | None, sequences: int | None, error_rate: float | None) -> Stopping:
    """A fixed count if one is given, or else the accepted error rate: by default, the model's."""
    if sequences:
        return Stopping(sequences)
    if error_rate:
        return Stopping(error_rate=error_rate, strict=True)
    return Stopping(
        error_rate=suitable_error_rate(model.description.figures["auc"] if model else 1)
    )


class FreeSpelling(Task):
    """The person writes what they like.

    Parameters
    ----------
    writer
        The text so far.
    writing
        The settings. The person can change some, so the attribute of that name has the latest.
    favourites
        Gives sentences to offer after the quick phrases.
    help_call
        Opened and cancelled by the person, and answered from outside.
    period_s
        From one flash to the next.
    enough
        Asked before each trial, with the number that have ended; the task ends when it says so.
    """

    def __init__(
        self,
        layout: Layout,
        stopping: Stopping,
        language: LanguageModel | None = None,
        *,
        writer: Writer | None = None,
        writing: Writing = Writing(),
        favourites: Callable[[], list[str]] = list,
        learner: Learner | None = None,
        help_call: HelpCall | None = None,
        period_s: float = Stimuli().period_s,
        enough: Enough = lambda trials: False,
    ) -> None:
        self.help_call = help_call or HelpCall()
        self._period_s = period_s
        self.writing = writing
        self._layout = layout
        self._stopping = replace(stopping, attending_odds=ATTENDING_ODDS)
        self._language = language
        self._favourites = favourites
        self._learner = learner
        self._enough = enough
        self._writer = writer or Writer(draft=writing.draft())
        self._last_said = "".join(self._writer.recent(1))
        self._page = HOME
        self._undoable: deque[Step] = deque(maxlen=UNDO_DEPTH)
        self._page_turn: Selection | None = None
        self._deleted: Step | None = None
        self._undecided: tuple[Page, Selection] | None = None
        self._trials = self._idle_trials = 0
        self._idle_log_odds = 0.0
        self._resting = self._calling = self.help_call.is_open
        self._paused = self._prompted_paused = False
        self._rest = Rest((), period_s)

    @property
    def text(self) -> str:
        return self._writer.text

    @property
    def draft(self) -> Draft:
        return self._writer.draft

    @property
    def volume(self) -> float:
        return self.writing.volume

    def pause(self, paused: bool) -> bool:
        self._paused = paused
        return True  # for Help

    @property
    def prompt_is_stale(self) -> bool:
        return (self._prompted_paused, self._calling) != (self._paused, self.help_call.is_open)

    def next_prompt(self) -> Prompt | None:
        if self._enough(self._trials):
            return None
        if self._calling != self.help_call.is_open:  # a call rests, and its end wakes
            self._resting = self._calling = not self._calling
        self._prompted_paused = self._paused
        prompt = self._resting_prompt() if self._resting or self._paused else self._writing_prompt()
        prompt = replace(prompt, line=last_line(self.text), draft=self.draft)
        between_words = not self.draft.head[-1:].isalnum()
        return self._learner.prepare(prompt, may_refit=between_words) if self._learner else prompt

    @property
    def trouble(self) -> str:
        return self._learner.trouble if self._learner else ""

    def review(self, prompt: Prompt, selection: Selection, evidence: Evidence) -> Selection:
        if not self._learner:
            return selection
        if self.writing.type_elsewhere:
            self._learner.freeze_text()
        return self._learner.review(prompt, selection, evidence, self.draft.head)

    def conclude(self, prompt: Prompt, selection: Selection, evidence: Evidence) -> None:
        self._trials += 1
        self.said = ""
        self._writer.revise(selection.revised or ())
        if selection.cell is None:
            self._rest.conclude(selection) if prompt.resting else self._hesitate(prompt, selection)
            return
        self._rest, self._undecided = Rest((), self._period_s), None
        self._idle_trials, self._idle_log_odds = 0, 0.0
        match (key := prompt.page.keys[selection.cell]).action:
            case Action.ALARM | Action.CANCEL:
                self._go_to_rest()
                self.help_call.set(key.action == Action.ALARM)
            case Action.REST:
                self._go_to_rest()
            case Action.WAKE:
                self._resting = False
            case _ if key.action != Action.NOTHING:
                self._press(key, prompt.page, selection, evidence)

    def close(self) -> None:
        if self._learner:
            self._learner.close()

    def _hesitate(self, prompt: Prompt, selection: Selection) -> None:
        """A weak response gets another trial on top of this one. No response leads to rest."""
        given_up = selection.log_odds <= math.log(self._stopping.idle_odds)
        self._undecided = None if given_up or prompt.learning else (prompt.page, selection)
        self._idle_trials += 1
        self._idle_log_odds = min(self._idle_log_odds, 0) + selection.log_odds
        idle = self._idle_trials >= IDLE_TRIALS and self._idle_log_odds <= math.log(IDLE_ODDS)
        if idle and not (self._learner and not self._learner.model):  # or nothing could wake them
            self._go_to_rest()

    def _go_to_rest(self) -> None:
        self._resting, self._page, self._page_turn, self._undecided = True, HOME, None, None

    def _press(self, key: Key, page: Page, selection: Selection, evidence: Evidence) -> None:
        step = Step(self.draft, page, selection)
        undoable, self.said, self._deleted = self._writer.press(key), self._writer.said, None
        if key.action == Action.DELETE:
            self._deleted = self._undoable.pop() if self._undoable else None
        elif undoable:
            if key.action == Action.SPEAK:
                self._undoable.clear()
            self._undoable.append(step)
        if self._learner:
            self._teach(self._learner, key, step if undoable else None, evidence)
        if self.said and key.action in (Action.SPEAK, Action.RECENT):
            self._last_said = self.said

        self._page_turn = selection if key.action == Action.PAGE else None
        if key.action == Action.PAGE:
            self._page = key.value
        elif key.action in preferences.PACE + preferences.VOLUME:
            self.writing = preferences.adjusted(self.writing, key.action)
            self.said = key.shown.partition("\n")[0] if key.action in preferences.VOLUME else ""
        elif key.action == Action.KEEP:
            room = max(len(other.cells(Action.PHRASE)) for other in self._layout.pages.values())
            self.writing, self._page = preferences.with_phrase(self.writing, key.value, room), HOME
        elif key.action != Action.DELETE and not (
            key.action == Action.TYPE and key.value.isdigit()
        ):
            self._page = HOME

    def _teach(self, learner: Learner, key: Key, step: Step | None, evidence: Evidence) -> None:
        if key.action == Action.DELETE:
            learner.undo()
        elif step:
            kept = self.draft.head.lower().startswith(step.draft.head.lower().rstrip())
            if key.action in (Action.SUGGEST, Action.DELETE_WORD) and not kept:
                learner.distrust_last()  # it has been mended
            learner.add(step.selection, evidence, step.page)
        if key.action not in (Action.TYPE, Action.PAGE):
            learner.freeze_text()

    def _writing_prompt(self) -> Prompt:
        page = self._layout.pages[self._page]
        to_read = [cell for cell, key in enumerate(page.keys) if key.action in SLOTS]
        if page.cells(Action.PHRASE):
            page = page.filled(Action.PHRASE, preferences.phrases(self.writing, self._favourites()))
        page = slots.filled(page, self._writer, self.writing, self._last_said)
        page, prediction, corrected = self._with_suggestions(page)
        prior = key_prior(page, self._layout, prediction)
        if self._deleted and self._deleted.page == page:
            prior = after_deleting(prior, self._deleted.selection)
        if self._page_turn and self._page != HOME:
            back = [cell for cell in page.cells(Action.PAGE) if page.keys[cell].value == HOME]
            prior = with_doubt(prior, back, self._page_turn)
        elif self._undoable:
            prior = with_doubt(
                prior, page.cells(Action.DELETE), self._undoable[-1].selection, corrected
            )
        if self._undecided and self._undecided[0] == page:
            prior = after_no_selection(prior, self._undecided[1])
        pause_s = self.writing.pause_s + READING_S * any(page.keys[c] != BLANK for c in to_read)
        return Prompt(page, tuple(prior.tolist()), self._stopping, pause_s)

    def _with_suggestions(self, page: Page) -> tuple[Page, Prediction | None, float]:
        if not self._language:
            return page.filled(Action.SUGGEST, []), None, 0.0
        return suggest(page, self._layout, self._language, self.draft, list(self._undoable))

    def _resting_prompt(self) -> Prompt:
        waking, calling = (WRITE, CANCEL) if self._calling else (WAKE, HELP)
        keys = (calling,) if self._paused else (waking, calling)
        if self._rest.keys != keys:
            self._rest = Rest(keys, self._period_s)
        prompt = self._rest.prompt()
        return replace(prompt, page=prompt.page.translated(self.writing.language))
