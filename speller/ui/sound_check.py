"""Whether the alarm and the voice can be heard. Each check takes a moment, and needs no window."""

from speller.errors import SpellerError
from speller.languages import translate
from speller.system.background import failure_of
from speller.ui.voice import FALLBACK, NO_SPEECH, natural_engine, system_engine
from speller.writing.settings import Writing

TEST_S = 2.0
PATIENCE_S = 15
TEST_WORDS = "This is the voice of the speller."


def alarm_problem(*, aloud: bool = False) -> str:
    plays = [("help", TEST_S), ("own", TEST_S)] if aloud else [("silent", 0.1)]
    commands = (["-m", "speller.ui.siren", tune, str(seconds)] for tune, seconds in plays)
    return next(filter(None, (failure_of(command, PATIENCE_S) for command in commands)), "")


def speech_problem(writing: Writing, *, aloud: bool = False) -> str:
    words = f"{writing.volume} {translate(TEST_WORDS, writing.language)}\n" if aloud else ""
    failure = ""
    if writing.voice:
        try:
            if not (failure := failure_of(natural_engine(writing), 2 * PATIENCE_S, words)):
                return ""
        except SpellerError as error:
            failure = str(error)
    if failure_of(system_engine(writing), PATIENCE_S, words):
        return f"{NO_SPEECH} {failure}".strip()
    return failure and f"{FALLBACK}: {failure}"


def problems(writing: Writing, *, aloud: bool = False) -> list[str]:
    alarm, speech = alarm_problem(aloud=aloud), speech_problem(writing, aloud=aloud)
    return list(filter(None, [speech, alarm and f"The alarm cannot be heard. {alarm}"]))
