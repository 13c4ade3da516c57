"""Tests of the alarm and the voice. Each returns what is wrong, or "", and needs no window."""

from speller.audio.alarm import alarm_arguments
from speller.audio.voice import FALLBACK, NO_SPEECH, VoiceSettings, piper_engine, system_engine
from speller.errors import SpellerError
from speller.languages import translate
from speller.system.background import failure_of

TEST_S = 2.0
TIMEOUT_S = 15
TEST_WORDS = "This is the voice of the speller."


def alarm_problem(*, aloud: bool = False) -> str:
    plays = [("help", TEST_S), ("own", TEST_S)] if aloud else [("silent", 0.1)]
    commands = (alarm_arguments(tune, seconds) for tune, seconds in plays)
    return next(filter(None, (failure_of(command, TIMEOUT_S) for command in commands)), "")


def speech_problem(voice: VoiceSettings, *, aloud: bool = False) -> str:
    words = f"{voice.volume} {translate(TEST_WORDS, voice.language)}\n" if aloud else ""
    failure = ""
    if voice.piper_voice:
        try:
            if not (failure := failure_of(piper_engine(voice), 2 * TIMEOUT_S, words)):
                return ""
        except SpellerError as error:
            failure = str(error)
    if failure_of(system_engine(voice), TIMEOUT_S, words):
        return f"{NO_SPEECH} {failure}".strip()
    return failure and f"{FALLBACK}: {failure}"


def problems(voice: VoiceSettings, *, aloud: bool = False) -> list[str]:
    alarm, speech = alarm_problem(aloud=aloud), speech_problem(voice, aloud=aloud)
    return list(filter(None, [speech, alarm and f"The alarm cannot be heard. {alarm}"]))
