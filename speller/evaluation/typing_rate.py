"""The typing rate: a text is spelled anew with a person's held-out trials.

The product's own task and decision take the scores, as `calibration.respelling` deals them.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from speller.calibration.letters import ScoredTrial
from speller.calibration.respelling import decide, seconds_for
from speller.engine.decision import Selection, Stopping
from speller.engine.draft import Draft
from speller.engine.layout import HOME, Action, Key, Layout, Page, load_layout
from speller.engine.task import NO_EVIDENCE, Evidence, Prompt, Task, uniform_prior
from speller.errors import SpellerError
from speller.simulation.key_choice import cell_for, cell_towards, progress, untypable
from speller.writing.free_spelling import FreeSpelling
from speller.writing.keys.added_keys import full_layout
from speller.writing.prediction import predictors
from speller.writing.prediction.model import LanguageModel
from speller.writing.settings import PAUSE_S, Writing
from speller.writing.text.editing import change, straighten_apostrophes
from speller.writing.text.writer import Writer

PATIENCE = 25  # trials for each character of a line, after which the line is given up
HOPELESS = 40  # wrong characters waiting to be deleted, at which it is given up too
FIXED_COUNTS = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15)


Decide = Callable[[Prompt, ScoredTrial, int, np.random.Generator], Selection]


@dataclass
class Tally:
    """`outcomes` has each selection's confidence, and whether it was right."""

    characters: int = 0
    seconds: float = 0.0
    finished: bool = True
    outcomes: list[tuple[float, bool]] = field(default_factory=list)

    @property
    def per_minute(self) -> float:
        return 60 * self.characters / self.seconds

    def right(self, least_confidence: float = 0.0) -> float:
        """The share of the selections with that confidence that were right."""
        rights = [right for confidence, right in self.outcomes if confidence >= least_confidence]
        return float(np.mean(rights)) if rights else np.nan


@dataclass(frozen=True)
class Speller:
    """A layout, and a way to start a new task on it."""

    layout: Layout
    new_task: Callable[[], Task]


class _FixedCount(Task):
    """No priors, no early stop and no rest."""

    def __init__(self, page: Page, sequences: int) -> None:
        self._prompt = Prompt(page, uniform_prior(page), Stopping(sequences), PAUSE_S)
        self._writer = Writer()

    @property
    def text(self) -> str:
        return self._writer.text

    @property
    def draft(self) -> Draft:
        return self._writer.draft

    def next_prompt(self) -> Prompt:
        return self._prompt

    def conclude(self, prompt: Prompt, selection: Selection, evidence: Evidence) -> None:
        if selection.cell is not None:
            self._writer.press(prompt.page.keys[selection.cell])


def classic_speller(lines: Sequence[str], sequences: int) -> Speller:
    """The classic matrix, with a Delete key and the text's characters in place of unused ones."""
    needed = sorted(set("".join(lines).lower()))
    if len(needed) > 35:
        raise SpellerError("the classic speller has room for 35 characters, and the text has more")
    spare = [c for c in "abcdefghijklmnopqrstuvwxyz123456789" if c not in needed]
    keys = [Key(c, Action.TYPE, c) for c in sorted([*needed, *spare][:35])]
    page = Page(6, (*keys, Key("Delete", Action.DELETE)))
    return Speller(Layout({HOME: page}), lambda: _FixedCount(page, sequences))


def our_speller(
    stopping: Stopping, language: str | None, *, suggestions: bool, neural: Path | None = None
) -> Speller:
    """The writing layout, with an empty personal history. `neural` is a predictor's folder."""
    layout = full_layout(Writing())
    if not suggestions:
        home = layout.home.filled(Action.SUGGEST, [])
        layout = replace(layout, pages={**layout.pages, HOME: home})
    model = _impersonal(language, neural) if language else None
    return Speller(layout, lambda: FreeSpelling(layout, stopping, model))


@cache
def _impersonal(language: str, neural: Path | None) -> LanguageModel:
    """It learns nothing here, so what it has predicted once can be kept."""
    model = LanguageModel(language, neural=predictors.in_this_process(neural))
    model.predict = lru_cache(50_000)(model.predict)  # type: ignore[method-assign, assignment]
    return model


def lines_of(text: str) -> list[str]:
    lines = [
        " ".join(line.split()) for line in straighten_apostrophes(text).splitlines() if line.strip()
    ]
    if not lines:
        raise SpellerError("it holds no text")
    if missing := untypable("".join(lines), load_layout("writing")):
        raise SpellerError(f"the layout has no key for {missing!r}")
    return lines


def type_lines(
    speller: Speller,
    trials: Sequence[ScoredTrial],
    lines: Sequence[str],
    seed: int,
    decide: Decide = decide,
) -> Tally:
    """Type each line on an empty page. Every mistake is deleted and typed again."""
    rng, tally = np.random.default_rng(seed), Tally()
    for line in lines:
        task = speller.new_task()
        for _ in range(PATIENCE * len(line)):
            if progress(task.draft, line) == len(line) or not (prompt := task.next_prompt()):
                break
            if change(task.text.lower(), line.lower())[0] > HOPELESS:
                break
            wanted = cell_towards(task.draft, line, prompt.page, speller.layout)
            if prompt.private:  # by mistake
                wanted = cell_for(Action.PRIVATE, prompt.page, speller.layout)
            elif task.text != task.draft.message:  # it was spoken by mistake
                wanted = cell_for(Action.DELETE, prompt.page, speller.layout)
            trial = trials[int(rng.integers(len(trials)))]
            selection = decide(prompt, trial, wanted or 0, rng)
            task.conclude(prompt, selection, NO_EVIDENCE)
            tally.seconds += seconds_for(prompt, selection, trial)
            if selection.cell is not None:
                tally.outcomes.append((selection.confidence, selection.cell == wanted))
        tally.finished &= progress(task.draft, line) == len(line)
        tally.characters += len(line) - change(line.lower(), task.text.lower())[0]
    return tally


def by_fixed_count(
    trials: Sequence[ScoredTrial], lines: Sequence[str], seed: int
) -> dict[int, Tally]:
    """The classic speller at each count. A hopeless count is tried on three lines only."""
    tallies = {}
    for count in FIXED_COUNTS:
        speller = classic_speller(lines, count)
        tallies[count] = type_lines(speller, trials, lines[:3], seed)
        if tallies[count].right() > 0.45:
            tallies[count] = type_lines(speller, trials, lines, seed)
    return tallies
