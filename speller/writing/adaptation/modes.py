"""The learner's modes, and what moves it from one to another."""

from enum import Enum, auto


class Mode(Enum):
    NO_MODEL = auto()  # the search selects, until its findings have trained a first model
    YOUNG = auto()  # a model of few trials selects warily, and is trained again as more come
    SETTLED = auto()  # the model selects, and is only refitted
    RECOVERING = auto()  # the model no longer fits, so the search selects until there is a better

    @property
    def search_selects(self) -> bool:
        return self in (Mode.NO_MODEL, Mode.RECOVERING)

    def after(self, change: "Change") -> "Mode":
        """The next mode. A change that `TRANSITIONS` does not list leaves the mode as it is."""
        return TRANSITIONS.get((self, change), self)


class Change(Enum):
    MODEL_TRAINED = auto()  # a whole model was trained, and is clearly better
    NO_BETTER_MODEL = auto()  # training or refitting gave nothing better
    NO_TRAINING_LEFT = auto()  # the last planned training has been started
    RESPONSE_MISSED = auto()  # the search is sure of a response that the model rejected


TRANSITIONS = {
    (Mode.NO_MODEL, Change.MODEL_TRAINED): Mode.YOUNG,
    (Mode.YOUNG, Change.NO_TRAINING_LEFT): Mode.SETTLED,
    (Mode.YOUNG, Change.RESPONSE_MISSED): Mode.RECOVERING,
    (Mode.SETTLED, Change.RESPONSE_MISSED): Mode.RECOVERING,
    (Mode.RECOVERING, Change.MODEL_TRAINED): Mode.YOUNG,
    (Mode.RECOVERING, Change.NO_BETTER_MODEL): Mode.SETTLED,
}
