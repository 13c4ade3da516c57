"""The task of a replay: a recording's own matrices and flashes, decided anew."""

import logging
import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import msgspec

from acquisition.recording import Matrix, Recording, Trial
from processing import ProcessingError
from processing.model import Model
from speller.engine.decision import Selection, Stopping
from speller.engine.draft import Draft
from speller.engine.layout import HOME, Action, Key, Layout, Page
from speller.engine.rest_decision import WatchedKey
from speller.engine.task import Evidence, Prompt, Task, uniform_prior
from speller.errors import SpellerError
from speller.live.journal import draft_of, model_of, page_of
from speller.live.run import Plan, model_columns
from speller.writing.adaptation.learner import Learner
from speller.writing.free_spelling import stopping_for
from speller.writing.keys.prior import key_prior
from speller.writing.prediction.model import LanguageModel
from speller.writing.text.editing import CLOSING_PUNCTUATION, last_line
from speller.writing.text.writer import Writer

log = logging.getLogger(__name__)

_CONTROLS = {"<BS>": Action.DELETE, "<UNDO>": Action.DELETE, "<DW>": Action.DELETE_WORD}


class _Found(msgspec.Struct):
    cell: int | None
    confidence: float
    revised: tuple[tuple[int, str], ...]


class Replay(Task):
    """What is not given is as it was in our own recordings, and neutral for other people's.

    `follow_updates` takes over what the live run learnt: its models, and its search's findings.
    A `learner` learns anew instead.
    """

    def __init__(
        self,
        trials: Sequence[Trial],
        model: Model | None,
        *,
        sequences: int | None = None,
        error_rate: float | None = None,
        language: str | None = None,
        follow_updates: bool = False,
        learner: Learner | None = None,
    ) -> None:
        self._trials = [_script(trial) for trial in trials]
        self._index = 0
        self._stopping = stopping_for(model, sequences, error_rate)
        self._own_stopping = sequences is None and error_rate is None
        self._own_prior = language is None
        self._language = None if language in (None, "none") else LanguageModel(str(language))
        self._follow_updates = follow_updates and not learner
        self.learner = learner
        first = self._trials[0].prompt if self._trials else {}
        self._has_messages = "draft" in first
        try:
            self._writer = Writer(line := str(first.get("line", "")), draft_of(first, line))
        except msgspec.ValidationError as error:
            raise SpellerError(f"the recording is damaged ({error})") from error

    @property
    def text(self) -> str:
        return self._writer.text

    @property
    def draft(self) -> Draft:
        return self._writer.draft

    @property
    def share_done(self) -> float:
        return max(0, self._index - 1) / max(1, len(self._trials))

    def next_prompt(self) -> Prompt | None:
        if self._index == len(self._trials):
            return None
        trial = self._trials[self._index]
        self._index += 1
        try:
            prompt = self._prompt(trial)
        except (msgspec.ValidationError, ProcessingError, KeyError, ValueError) as error:
            raise SpellerError(
                f"trial {self._index} of the recording is damaged ({error})"
            ) from error
        return self.learner.prepare(prompt) if self.learner and not prompt.by_switch else prompt

    def review(self, prompt: Prompt, selection: Selection, evidence: Evidence) -> Selection:
        assert prompt.script
        if self.learner:
            return self.learner.review(prompt, selection, evidence, self.draft.head)
        if not (self._follow_updates and (found := prompt.script.prompt.get("found"))):
            return selection
        try:
            then = msgspec.convert(found, _Found)
            if not 0 <= (then.cell or 0) < len(prompt.page.keys):
                raise ValueError("its selection lies outside the matrix")
        except (msgspec.ValidationError, ValueError) as error:
            raise SpellerError(f"the recording is damaged ({error})") from error
        return replace(selection, cell=then.cell, confidence=then.confidence, revised=then.revised)

    def conclude(self, prompt: Prompt, selection: Selection, evidence: Evidence) -> None:
        self._writer.revise(selection.revised or ())
        if selection.cell is not None:
            key = prompt.page.keys[selection.cell]
            self._writer.press(key) if self._has_messages else _press_plainly(self._writer, key)
            if self.learner and key.action == Action.DELETE:
                self.learner.undo(by_switch=prompt.by_switch)
            elif self.learner and not prompt.by_switch:
                self.learner.add(selection, evidence, prompt.page)

    def close(self) -> None:
        if self.learner:
            self.learner.close()

    def _prompt(self, trial: Trial) -> Prompt:
        marker = trial.prompt
        page = page_of(marker) if marker else _page_of(trial.matrix or Matrix.of_size(6, 6))
        prior, stopping = uniform_prior(page), self._stopping
        if self._language:
            slots = len(page.cells(Action.SUGGEST))
            prediction = self._language.predict(self.draft.head.replace("_", " "), slots)
            prediction.characters["_"] = prediction.characters.get(" ", 0.0)
            flat = page.with_keys(dict.fromkeys(page.cells(Action.PAGE), Key("", Action.SPEAK)))
            prior = tuple(key_prior(flat, Layout({HOME: flat}), prediction).tolist())
        elif marker and self._own_prior:
            prior = msgspec.convert(marker["prior"], tuple[float, ...])
        watched = msgspec.convert(marker.get("stakes", ()), tuple[WatchedKey, ...])
        if not all(
            0 <= s.cell < len(page.keys) and 0 <= s.evidence < s.goal < 100 for s in watched
        ):
            raise ValueError("its resting keys do not fit its matrix")
        if marker and ((self._own_stopping and not self.learner) or watched):
            stopping = msgspec.convert(marker["stopping"], Stopping)
        elif stopping.error_rate is not None:  # let it use every flash that there is
            sequences = math.ceil(len(trial.flashes) / max(1, trial.per_sequence))
            stopping = replace(stopping, sequences=sequences)
        if len(prior) != len(page.keys) or not all(0 < chance <= 1 for chance in prior):
            raise ValueError("its prior does not fit its matrix")
        return Prompt(
            page,
            prior,
            stopping,
            line=last_line(self.text),
            draft=self.draft,
            resting=bool(marker.get("resting")),
            learning=self._follow_updates and bool(marker.get("learning")),
            watched=watched,
            by_switch=bool(marker.get("by_switch")),
            model=model_of(marker) if self._follow_updates else None,
            script=trial,
        )


def replay_plan(recording: Recording, model: Model | None, **choices: Any) -> Plan:
    """`choices` are those of `Replay`. Updates are followed from the model that made them."""
    if model:
        model_columns(model, recording.info, recording.name)
    told = choices.get("sequences") or choices.get("error_rate")
    if _stopped_by_another_speller(recording) and not told:
        log.warning("Another speller ended these trials, so each is decided on all its flashes.")
        choices["sequences"] = max(len(trial.flashes) for trial in recording.trials)
    same_model = recording.run.get("model") == (model and model.fingerprint)
    task = Replay(recording.trials, model, follow_updates=same_model, **choices)
    return Plan(task, model, f"Replay of {Path(recording.name).name}")


def _stopped_by_another_speller(recording: Recording) -> bool:
    """Where ours would have flashed on, there is nothing more to wait for."""
    lengths = {len(trial.flashes) for trial in recording.trials[:-1]}
    return bool(recording.typed and not recording.run and len(lengths) > 1)


def _press_plainly(writer: Writer, key: Key) -> None:
    """As in format 1: speech leaves the text alone, a phrase joins it, and a mark closes up."""
    if key.action == Action.PHRASE:
        key = Key(key.label, Action.TYPE, " " * bool(writer.text[-1:].strip()) + key.value + " ")
    if key.action not in (Action.SAY, Action.SPEAK):
        writer.draft = replace(writer.draft, soft=key.value in CLOSING_PUNCTUATION)
        writer.press(key)


def _script(trial: Trial) -> Trial:
    """Without row and column codes, a trial can only be scored."""
    return replace(trial.without_labels(), finished=trial.finished and trial.matrix is not None)


def _page_of(matrix: Matrix) -> Page:
    def key(label: str, text: str) -> Key:
        if len(text) > 2 and text[0] + text[-1] == "<>":  # one of BCI2000's control codes
            return Key(label, _CONTROLS.get(text.upper(), Action.NOTHING))
        return Key(label, Action.TYPE, text)

    return Page(matrix.columns, tuple(map(key, matrix.labels, matrix.texts)))


def began_uncalibrated(recording: Recording) -> bool:
    return recording.run.get("kind") == "spelling" and not recording.run.get("model")
