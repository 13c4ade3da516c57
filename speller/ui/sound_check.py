"""Whether the alarm and the voice can be heard. Each check takes a moment, and needs no window."""

from speller.system.background import failure_of
from speller.ui.voice import NO_SPEECH

TEST_S = 2.0
PATIENCE_S = 15
TEST_WORDS = "This is the voice of the speller."


def alarm_problem(*, aloud: bool = False) -> str:
    plays = [("help", TEST_S), ("own", TEST_S)] if aloud else [("silent", 0.1)]
    commands = (["-m", "speller.ui.siren", tune, str(seconds)] for tune, seconds in plays)
    return next(filter(None, (failure_of(command, PATIENCE_S) for command in commands)), "")


def speech_problem(language: str, *, aloud: bool = False) -> str:
    words = f"{TEST_WORDS}\n" if aloud else ""
    return failure_of(["-m", "speller.ui.speech", language], PATIENCE_S, words) and NO_SPEECH


def problems(language: str, *, aloud: bool = False) -> list[str]:
    alarm, speech = alarm_problem(aloud=aloud), speech_problem(language, aloud=aloud)
    return list(filter(None, [speech, alarm and f"The alarm cannot be heard. {alarm}"]))
