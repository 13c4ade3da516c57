"""The engine's task while a person writes what they like."""

import math
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, time

from processing.model import Model
from speller.engine.decision import Selection, Stopping, suitable_error_rate
from speller.engine.draft import Draft, Edit
from speller.engine.layout import Action, Key, Layout, Page
from speller.engine.stimuli import Stimuli
from speller.engine.task import Evidence, Prompt, Task
from speller.safety.calls import HelpCall
from speller.writing import preferences
from speller.writing.activity import Activity
from speller.writing.adaptation.learner import Learner
from speller.writing.keys.added_keys import LEADING_TO_HELP
from speller.writing.keys.keypad import Keypad
from speller.writing.keys.keypads import Keypads
from speller.writing.keys.slots import OFF
from speller.writing.keys.suggestions import Step
from speller.writing.prediction.model import LanguageModel
from speller.writing.settings import Writing
from speller.writing.text.editing import change, last_line, masked
from speller.writing.text.writer import Writer

READING_S = 1.0  # added to the pause when there are words to read
ATTENDING_ODDS = 70.0  # whatever the prior, idle EEG reaches such odds about once in 50 trials

Enough = Callable[[int], bool]


def stopping_for(model: Model | None, sequences: int | None, error_rate: float | None) -> Stopping:
    """A fixed count if one is given, or else an error rate: by default, one to suit the model."""
    if sequences:
        return Stopping(sequences)
    if error_rate:
        return Stopping(error_rate=error_rate, strict=True)
    return Stopping(
        error_rate=suitable_error_rate(model.description.figures["auc"] if model else 1)
    )


class FreeSpelling(Task):
    """Passes each selection to the text, the keypad, the resting state and the learner.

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
    send
        Takes a contact's label and a message. Returns whether that is safely on its way.
    period_s
        From one flash to the next.
    time_of_day
        For the night's hours.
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
        send: Callable[[str, str], bool] = lambda label, message: False,
        period_s: float = Stimuli().period_s,
        enough: Enough = lambda trials: False,
        time_of_day: Callable[[], time] = lambda: datetime.now().time(),
    ) -> None:
        self.writing = writing
        self.help_call = help_call or HelpCall()
        self._stopping = replace(stopping, attending_odds=ATTENDING_ODDS)
        self._writer = writer or Writer(draft=writing.draft())
        self._keypads = Keypads(
            layout, language, self._writer, favourites, visitors=writing.visitors
        )
        self._activity = Activity(self.help_call, period_s)
        self._send = send
        self._learner = learner
        self._enough = enough
        self._time_of_day = time_of_day
        self._trials = 0
        self._sign = ""

    @property
    def text(self) -> str:
        return self._writer.text

    @property
    def draft(self) -> Draft:
        """As it is shown. In private, only a letter that has just been chosen can be read."""
        draft = self._keypad.writer.draft
        if not self._keypads.is_private:
            return draft
        return masked(draft, "" if self.help_call.is_open else self.edit.added)

    @property
    def hides_history(self) -> bool:
        return self.writing.visitors

    @property
    def volume(self) -> float:
        return self.writing.volume

    def pause(self, paused: bool) -> bool:
        self._activity.paused = paused
        return True  # Help goes on flashing

    @property
    def prompt_is_stale(self) -> bool:
        return self._activity.is_stale

    def next_prompt(self) -> Prompt | None:
        if self._enough(self._trials):
            return None
        prompt = self.preview()
        between_words = not self.draft.head[-1:].isalnum()
        return self._learner.prepare(prompt, may_refit=between_words) if self._learner else prompt

    def switch_prompt(self) -> Prompt | None:
        activity = self._activity
        if activity.paused or not (key := activity.waking_key or self._keypad.undoing_key):
            return None
        page = Page(1, (key.translated(self.writing.language),))
        return self._with_the_text(Prompt(page, (1.0,), self._stopping, by_switch=True))

    def preview(self) -> Prompt:
        self._activity.refresh()
        self._activity.night.follow(self.writing.night_hours, self._time_of_day())
        if self._can_wake and self._activity.should_rest_for_the_night:
            self._rest()
        prompt = self._activity.resting_prompt(self.writing) or self._writing_prompt()
        cells = self._keypad.layout.cells_leading_to(LEADING_TO_HELP, prompt.page)
        return self._with_the_text(replace(prompt, help_cells=cells))

    @property
    def can_select(self) -> bool:
        return not self._learner or self._learner.can_select

    def review(self, prompt: Prompt, selection: Selection, evidence: Evidence) -> Selection:
        if not self._learner:
            return selection
        if self.writing.type_elsewhere or prompt.private:
            self._learner.freeze_text()
        return self._learner.review(prompt, selection, evidence, self.draft.head)

    def conclude(self, prompt: Prompt, selection: Selection, evidence: Evidence) -> None:
        self._trials += 1
        self.said, writer = "", self._keypad.writer
        text, draft = writer.text, writer.draft
        writer.revise(selection.revised or ())
        if selection.cell is None:
            self._select_nothing(prompt, selection)
        else:
            self._select(prompt.page.keys[selection.cell], prompt, selection, evidence)
        # A message that is forgotten, or brought back, is no longer the other program's business.
        self.edit = Edit() if writer.draft == draft else change(text, writer.text)

    def close(self) -> None:
        if self._learner:
            self._learner.close()

    @property
    def _keypad(self) -> Keypad:
        return self._keypads.in_use

    @property
    def _can_wake(self) -> bool:
        return not self._learner or bool(self._learner.model)

    def _with_the_text(self, prompt: Prompt) -> Prompt:
        private = self._keypads.is_private
        return replace(prompt, line=last_line(self.text), draft=self.draft, private=private)

    def _select(self, key: Key, prompt: Prompt, selection: Selection, evidence: Evidence) -> None:
        self._keypad.carry_over(None)
        doubtful = self._stopping.least_odds and selection.log_odds < 0 and not prompt.learning
        self._activity.selected(key.action, attended=not doubtful)
        if key.action in (Action.ALARM, Action.CANCEL, Action.REST, Action.NIGHT):
            self._rest()
        elif key.action not in (Action.WAKE, Action.NOTHING):
            self._press(key, Step(self.draft, prompt.page, selection), evidence)
        if doubtful:
            self._activity.nobody_attended(prompt, selection)
            self._rest_if_idle()

    def _writing_prompt(self) -> Prompt:
        states = {
            Action.CHIME: self.help_call.is_chiming,
            Action.PRIVATE: self._keypads.is_private,
            Action.VISITORS: self.writing.visitors,
        }
        offer = self._keypad.offer(self.writing, [action for action, on in states.items() if on])
        pause_s = self.writing.pause_s + READING_S * offer.has_words
        return Prompt(
            offer.page, tuple(offer.prior.tolist()), self._stopping, pause_s, sign=self._sign
        )

    def _select_nothing(self, prompt: Prompt, selection: Selection) -> None:
        """A weak response is carried over into the next trial. No response leads to rest."""
        self._activity.nobody_attended(prompt, selection)
        if prompt.resting:
            return
        given_up = selection.log_odds <= math.log(self._stopping.idle_odds)
        self._keypad.carry_over(None if given_up or prompt.learning else (prompt.page, selection))
        self._rest_if_idle()

    def _rest_if_idle(self) -> None:
        if self._activity.is_idle and self._can_wake:
            self._rest()

    def _rest(self) -> None:
        self._activity.rest()
        self._keypads.go_home()
        self._sign = ""

    def _press(self, key: Key, step: Step, evidence: Evidence) -> None:
        writer = self._keypad.writer
        undoable, self.said = writer.press(key), writer.said
        sends = key.action == Action.SEND
        if sends and not self._send(key.value, "".join(writer.recent(1))) and undoable:
            undoable = writer.press(Key("", Action.DELETE))  # the message comes back
        self._keypad.pressed(key, step, undoable=undoable)
        if self._learner and not self._keypads.is_private:
            self._tell_learner(self._learner, key, step, evidence, undoable=undoable)
        self._keypads.follow(key.action)
        if (sends or self.said) and not self.draft.message:
            self._sign = ""
        if key.action == Action.WAIT:
            self.said = self._sign = key.shown
        elif key.action in preferences.PACE + preferences.VOLUME:
            self.writing = preferences.adjusted(self.writing, key.action)
            self.said = key.shown.partition("\n")[0] if key.action in preferences.VOLUME else ""
        elif key.action == Action.CHIME:
            self.help_call.chime(key.value != OFF)
        elif key.action == Action.VISITORS:
            self.writing = replace(self.writing, visitors=not self.writing.visitors)
        elif key.action == Action.KEEP:
            slots = self._keypad.phrase_slots
            self.writing = preferences.with_phrase(self.writing, key.value, slots)

    def _tell_learner(
        self, learner: Learner, key: Key, step: Step, evidence: Evidence, *, undoable: bool
    ) -> None:
        if key.action == Action.DELETE:
            learner.undo(by_switch=not step.selection.flashes)
        elif undoable:
            kept = self.draft.head.lower().startswith(step.draft.head.lower().rstrip())
            if key.action in (Action.SUGGEST, Action.DELETE_WORD) and not kept:
                learner.distrust_last()  # this key has corrected it
            learner.add(step.selection, evidence, step.page)
        if key.action not in (Action.TYPE, Action.PAGE):
            learner.freeze_text()
