"""Free spelling for a person, whose text and words are saved with every selection."""

import logging
from collections.abc import Callable

from filelock import FileLock, Timeout

from processing.model import Model
from speller.engine.decision import Selection
from speller.engine.layout import load_layout
from speller.engine.task import Evidence, Prompt
from speller.errors import SpellerError
from speller.people.folders import Person
from speller.system.background import Inline
from speller.system.files import write_file
from speller.writing.free_spelling import Enough, FreeSpelling, stopping_for
from speller.writing.language.model import LanguageModel
from speller.writing.learning import Learner
from speller.writing.settings import Writing

log = logging.getLogger(__name__)


class SavedSpelling(FreeSpelling):
    """Goes on from the person's stored text. A full disk gives a warning, and stops nothing.

    Parameters
    ----------
    executor
        Makes the place where the model is refitted, if the settings ask for that.
    keep_model
        Whether a refitted model is saved at the end, beside the one that it came from.
    """

    def __init__(
        self,
        person: Person,
        writing: Writing,
        model: Model,
        executor: Callable[[], Inline],
        *,
        keep_model: bool = True,
        enough: Enough = lambda trials: False,
    ) -> None:
        layout = load_layout(writing.layout, capitals=writing.capitals)
        self._person = person
        self._words = person.words()
        self._own_phrases = list(writing.phrases)
        self._first_model = model if keep_model else None
        self._unsaved = False
        language = None
        if writing.language != "none":
            language = LanguageModel(writing.language, self._words)
        self._lock = _lock(person)
        super().__init__(
            layout,
            stopping_for(model, writing.sequences, writing.error_rate),
            language,
            text=person.text(),
            phrases=self._quick_phrases,
            learner=Learner(model, executor()) if writing.learn and model.memory else None,
            enough=enough,
        )

    def conclude(self, prompt: Prompt, selection: Selection, evidence: Evidence) -> None:
        before = self.text
        super().conclude(prompt, selection, evidence)
        if self.text != before or self._unsaved:
            self._save(self._words.update(before, self.text))

    def close(self) -> None:
        super().close()
        try:
            if self._unsaved:
                self._save(words_too=True)
            if self._unsaved:
                log.warning("The text that could not be saved ends: %s", self.text[-2000:])
            learnt, first = self._learner and self._learner.model, self._first_model
            if learnt and first and learnt.fingerprint != first.fingerprint:
                write_file(self._person.new_model_path("learnt"), learnt.to_bytes())
        except SpellerError as error:
            log.warning("%s", error)
        finally:
            self._lock.release()

    def _quick_phrases(self) -> list[str]:
        return list(dict.fromkeys(self._own_phrases + self._words.favourite_sentences()))

    def _save(self, words_too: bool) -> None:
        try:
            self._person.save_text(self.text)
            if words_too or self._unsaved:
                self._person.save_words(self._words)
        except SpellerError as error:
            if not self._unsaved:
                log.warning("The text is not being saved: %s. Spelling goes on.", error)
            self._unsaved = True
        else:
            self._unsaved = False


def _lock(person: Person) -> FileLock:
    """Two spellers at once would overwrite each other's text. The lock dies with its process."""
    lock = FileLock(person.folder / ".lock", thread_local=False)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise SpellerError(f"{person.name} is already spelling in another window") from None
    except OSError as error:
        log.warning("%s cannot be written: %s", person.folder, error.strerror)
    return lock
