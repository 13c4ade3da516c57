"""The chance of each key before any flash."""

import numpy as np

from processing.base import Array
from speller.engine.decision import Selection
from speller.engine.layout import HOME, Action, Key, Layout, Page
from speller.writing.prediction.model import Prediction
from speller.writing.text.editing import straighten_apostrophes

FLOOR = 0.2  # shared by all the keys, so that any name, number or non-word can be typed
COMMAND = 0.005
CHANGE_OF_MIND = 0.01  # the chance of deleting a selection that was decoded rightly
LEAST_HELP = 0.05  # on a page of commands, however many there are
SAME_KEY = 0.8
DELETED = 0.1  # what is left of a key's chance just after it was deleted


def key_prior(page: Page, layout: Layout, prediction: Prediction | None) -> Array:
    """The chance of each key. With no prediction, all keys but the blank ones are alike."""
    blank = np.array([key.action == Action.NOTHING for key in page.keys])
    weights = np.where(blank, 0.1, 1) * FLOOR / len(page.keys)
    if prediction:
        weights += [_chance(key, page, layout, prediction) for key in page.keys]
    has_characters = any(key.action == Action.TYPE and key.value.strip() for key in page.keys)
    for cell in [] if has_characters else page.cells(Action.ALARM):
        others = weights.sum() - weights[cell]
        weights[cell] = max(weights[cell], others * LEAST_HELP / (1 - LEAST_HELP))
    return np.asarray(weights / weights.sum())


def _chance(key: Key, page: Page, layout: Layout, prediction: Prediction) -> float:
    match key.action:
        case Action.TYPE:
            return prediction.characters.get(straighten_apostrophes(key.value.lower()), 0.0)
        case Action.SUGGEST:
            return prediction.words.get(key.value.lower(), 0.0)
        case Action.PAGE if key.value != HOME:
            only_there = set(layout.pages[key.value].keys) - {*layout.home.keys, *page.keys}
            typing = [other for other in only_there if other.action == Action.TYPE]
            return COMMAND + sum(_chance(other, page, layout, prediction) for other in typing)
        case Action.NOTHING | Action.DELETE:
            return 0.0
    return COMMAND


def with_doubt(
    prior: Array, undo_cells: list[int], last: Selection, corrected: float = 0.0
) -> Array:
    """Give the undoing keys the chance that the last selection was wrong, less `corrected`."""
    if not undo_cells:
        return prior
    doubt = min(0.5, max(0, 1 - last.confidence - corrected) + CHANGE_OF_MIND)
    prior = prior * (1 - doubt)
    prior[undo_cells] += doubt / len(undo_cells)
    return prior


def after_deleting(prior: Array, deleted: Selection) -> Array:
    """The deleted key becomes less likely, and its runners-up more so."""
    prior, runners_up = prior.copy(), deleted.posterior + 1e-12
    prior[deleted.cell] *= DELETED
    runners_up[deleted.cell] = 0
    return np.asarray((prior / prior.sum() + runners_up / runners_up.sum()) / 2)


def after_no_selection(prior: Array, undecided: Selection) -> Array:
    """Mix in the posterior of a trial that chose nothing: the same key is likely still wanted."""
    return np.asarray(SAME_KEY * undecided.posterior + (1 - SAME_KEY) * prior)
