"""Free spelling for a person, whose text and words are saved with every selection."""

import logging
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace

from processing.model import Model
from speller.engine.decision import Selection
from speller.engine.layout import Action, Layout
from speller.engine.task import Evidence, Prompt
from speller.errors import SpellerError
from speller.languages import translate
from speller.people.answer_log import AnswerLog
from speller.people.model_store import ModelStore
from speller.people.person import Person
from speller.people.settings import Settings, with_changes
from speller.people.text_store import TextStore
from speller.people.word_store import WordStore
from speller.safety.calls import HelpCall
from speller.safety.contacts import Contacts
from speller.safety.outbox import Outbox
from speller.system.notices import Notice
from speller.system.side_jobs import SideJob
from speller.writing.adaptation.learner import Learner
from speller.writing.free_spelling import Enough, FreeSpelling, stopping_for
from speller.writing.keys.added_keys import full_layout, with_help
from speller.writing.prediction import predictors
from speller.writing.prediction.model import LanguageModel
from speller.writing.settings import Writing

log = logging.getLogger(__name__)

LEAST_ODDS = 0.05  # of attending, to select with a fixed count: it loses at most that share of keys


def layout_for(person: Person, writing: Writing) -> Layout:
    """Their layout, with Help, their topics and their contacts."""
    labels = []
    try:
        labels = [contact.label for contact in Contacts(person.folder).load()]
    except SpellerError as error:
        log.warning("No message can be sent: %s", error)
    return with_help(full_layout(writing, labels), writing.language)


class SavedSpelling(FreeSpelling):
    """Goes on from the person's stored text. A full disk gives a warning, and stops nothing.

    Parameters
    ----------
    learner
        Makes one, if the model is to be learnt or refitted.
    keep_model
        Whether what is learnt is saved, beside the model that it came from.
    """

    def __init__(
        self,
        person: Person,
        settings: Settings,
        model: Model | None,
        learner: Callable[[], Learner | None],
        *,
        help_call: HelpCall | None = None,
        keep_model: bool = True,
        enough: Enough = lambda trials: False,
    ) -> None:
        writing = settings.writing
        self._person = person
        self._texts = TextStore(person)
        self._stored_marks: object = None
        self._settings = settings
        self._keep_model = keep_model
        self._kept, self._models_saved = model, 0
        self._parent = ModelStore(person).in_use() if model and keep_model else None
        self._unsaved = Notice(log, "The text is being saved again.")
        with ExitStack() as held:
            held.enter_context(person.locked())
            self._texts.keep_reserve()
            self._words = WordStore(person).load()
            self._language = None
            if writing.language != "none":
                if neural := predictors.start(writing.predictor, writing.language):
                    held.callback(neural.close)
                self._language = LanguageModel(
                    writing.language, self._words, neural, writing.blocked
                )
            self._answers = SideJob(AnswerLog(person).add, "The record of answers")
            held.callback(self._answers.close)
            stopping = stopping_for(model, writing.sequences, writing.error_rate)
            super().__init__(
                layout_for(person, writing),
                replace(stopping, least_odds=LEAST_ODDS) if writing.sequences else stopping,
                self._language,
                writer=self._texts.writer(writing),
                writing=writing,
                favourites=self._favourite_sentences,
                learner=learner(),
                help_call=help_call,
                send=self._post,
                period_s=settings.stimuli.period_s,
                enough=enough,
            )
            self._held = held.pop_all()

    def next_prompt(self) -> Prompt | None:
        prompt = super().next_prompt()
        if (
            self._learner and self._learner.models_trained > self._models_saved
        ):  # a crash must not lose it
            self._models_saved = self._learner.models_trained
            self._save_model()
        return prompt

    def conclude(self, prompt: Prompt, selection: Selection, evidence: Evidence) -> None:
        lines, draft, writing = self._writer.lines, self._writer.draft, self.writing
        super().conclude(prompt, selection, evidence)
        if self._writer.lines != lines or self._writer.draft != draft or self._unsaved.text:
            self._save(self._words.update(lines, self._writer.lines))
        if self.writing != writing:
            self._save_preferences(writing)
        if selection.cell is not None and prompt.page.keys[selection.cell].action == Action.SAY:
            self._answers(self.said)

    def close(self) -> None:
        super().close()
        try:
            if self._unsaved.text:
                self._save(words_too=True)
            if self._unsaved.text:
                log.warning("The text that could not be saved ends: %s", self.text[-2000:])
            self._unsaved.withdraw()
            self._save_model()
        finally:
            self._held.close()

    def _post(self, label: str, message: str) -> bool:
        title = translate("A message from {name}", self.writing.language, name=self._person.name)
        try:
            Outbox(self._person.folder).post(label, title, message)
        except SpellerError as error:
            log.warning("The message to %s is not sent: %s", label, error)
            return False
        return True

    def _save_model(self) -> None:
        learnt, models = self._learner and self._learner.model, ModelStore(self._person)
        if not (self._keep_model and learnt) or learnt.fingerprint == (
            self._kept and self._kept.fingerprint
        ):
            return
        try:
            if self._parent:
                self._parent = models.add_refitted(self._parent, learnt)
            else:
                self._parent = models.add(learnt, "learnt", self._settings)
                if models.in_use():
                    log.warning("The model that was learnt is kept, but the one in use stays so.")
                else:
                    models.use(self._parent)
            self._kept = learnt
        except SpellerError as error:
            log.warning("%s", error)

    def _favourite_sentences(self) -> list[str]:
        favourites = self._words.favourite_sentences()
        return list(filter(self._language.allows, favourites)) if self._language else favourites

    def _save_preferences(self, before: Writing) -> None:
        """Save only what the person has changed: flags may have set the rest for this run."""
        try:
            stored = self._person.settings()
            writing = with_changes(stored.writing, before, self.writing)
            self._person.save_settings(replace(stored, writing=writing))
        except SpellerError as error:
            log.warning("The person's choice holds for now, but was not saved: %s", error)

    def _save(self, words_too: bool) -> None:
        try:
            self._texts.save(self.text)
            if (marks := (self._writer.ends, self._writer.draft.tail)) != self._stored_marks:
                self._texts.save_marks(self._writer)
                self._stored_marks = marks
            if words_too or self._unsaved.text:
                WordStore(self._person).save(self._words)
        except SpellerError as error:
            self._unsaved.set(f"The text is not being saved: {error}. Spelling goes on.")
        else:
            self._unsaved.set("")
