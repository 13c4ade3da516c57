from contextlib import closing

from speller.audio.voice import Voice, VoiceSettings
from speller.ui.user_screen.unspoken_words import UnspokenWords


def test_with_no_voice_at_all_the_words_are_shown_large(qtbot, caplog):
    qtbot.addWidget(unspoken := UnspokenWords())
    missing = VoiceSettings(piper_voice="en_US-ljspeech-medium")
    with closing(Voice(missing, unspoken.show_words)) as voice:
        voice.say("Please turn me.")
        qtbot.waitUntil(unspoken.isVisible, timeout=60_000)
    assert unspoken.message.text() == "Please turn me."
    assert unspoken.message.font().pixelSize() > 50
    assert "is not on this computer yet" in caplog.text and "No speech engine" in caplog.text
