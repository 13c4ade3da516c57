"""Messages, capitals and corrections, first key by key and then by EEG alone."""

import re
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from speller.engine.decision import Stopping
from speller.engine.layout import Action
from speller.people.answer_log import AnswerLog
from speller.people.saved_spelling import SavedSpelling
from speller.people.settings import Settings
from speller.people.text_store import TextStore
from speller.people.word_store import WordStore
from speller.writing.free_spelling import FreeSpelling
from speller.writing.keys.added_keys import full_layout
from speller.writing.settings import Writing
from tests.support import SURELY, labels, press, write

CASED = Writing(sentence_case=True)


@pytest.fixture
def task():
    return FreeSpelling(CASED.load_layout(), Stopping(error_rate=0.1), writing=CASED)


def saved(person, writing=CASED):
    return closing(SavedSpelling(person, Settings(writing=writing), None, lambda: None))


def says(task, *keys):
    press(task, *keys)
    return task.said


def test_speak_says_this_message_only_and_then_says_it_again(task):
    write(task, "a secret.")
    assert says(task, "Menu", "Speak") == "A secret."
    write(task, "tea")
    assert (task.draft.message, says(task, "Menu", "Speak")) == ("Tea", "Tea")
    assert (task.draft.message, says(task, "Menu", "Speak")) == ("", "Tea")
    assert says(task, "Menu", "Messages", "A secret.") == "A secret."


@pytest.mark.parametrize("key", ["Yes", "No", "I am thirsty."])
def test_what_is_said_at_once_leaves_the_message_alone_and_so_does_delete_after_it(task, key):
    write(task, "my leg")
    assert says(task, "Menu", key) == key
    assert press(task, "Delete") == "My leg"
    assert press(task, "Delete") == "My le"


def test_delete_takes_back_a_wrong_speak(task):
    write(task, "not y")
    press(task, "Menu", "Speak", "Delete")
    assert (write(task, "et"), task.draft.message) == ("Not yet", "Not yet")


def test_capitals_begin_sentences_and_can_be_asked_for_or_refused(task):
    assert write(task, "am i in it? i'm in ") == "Am I in it? I'm in "
    press(task, "Menu", "Capital")
    assert write(task, "rome. ").endswith("in Rome. ")
    assert press(task, "Menu", "Capital", "E").endswith("Rome. e")


def test_a_name_keeps_its_capital_in_the_suggestions(data):
    with saved(data.person("a")) as task:
        write(task, "ask ")
        press(task, "Menu", "Capital")
        write(task, "zofia now. ask ")
        assert "Zofia" in labels(task)


def test_an_earlier_word_is_changed_and_the_rest_stays(task):
    write(task, "the rod car is over there")
    press(task, "Menu", "Change word", "rod")
    write(task, "red ")
    assert write(task, " now") == "The red car is over there now"


@pytest.mark.parametrize("text", ["give .5", "give 2.5 mg", "give 1,000 at 10:30"])
def test_numbers_stay_as_they_were_typed(data, text):
    with saved(person := data.person("a"), Writing()) as task:
        letters = iter("give")
        while "give" not in labels(task):
            write(task, next(letters))
        press(task, "give")
        assert write(task, f"{text.removeprefix('give ')}. {text}. ") == f"{text}. {text}. "
    assert WordStore(person).load().favourite_sentences() == [f"{text}."]


def test_messages_the_word_in_hand_and_preferences_outlive_the_run(data):
    person = data.person("a")
    TextStore(person).save("older text")
    with saved(person) as task:
        write(task, "open it")
        press(task, "Menu", "Speak", "Menu", "Messages", "Keep as phrase")
        press(task, "Menu", "Pace and volume", "Slower", "Quieter", "Back")
        write(task, "a big cat")
        press(task, "Menu", "Change word", "big")
    writing = replace(person.settings().writing, sentence_case=True)
    assert (writing.pause_s, writing.volume, writing.phrases[-1]) == (3, 0.6, "Open it")
    with saved(person, writing) as task:
        assert (task.next_prompt().pause_s, task.volume) == (4, 0.6)  # with words to read
        assert write(task, "fat ") == "older text Open it A fat cat"
        assert says(task, "Menu", "Speak") == "A fat cat"
        press(task, "Menu", "Messages")
        assert labels(task)[:3] == ["A fat cat", "Open it", "Keep as phrase"]


def test_the_volume_never_goes_to_silence(task):
    press(task, "Menu", "Pace and volume", *["Quieter"] * 9)
    assert task.volume == 0.2


def test_a_removed_phrase_does_not_come_back_as_a_favourite():
    writing = Writing(removed_phrases=("Go away.",))
    task = FreeSpelling(
        writing.load_layout(), Stopping(1), writing=writing, favourites=lambda: ["go away.", "Tea."]
    )
    press(task, "Menu")
    assert "Tea." in labels(task) and "go away." not in labels(task)


def test_the_manuals_selections_do_what_it_says():
    """Each row is pressed, with a message filed and another in hand."""
    manual = (Path(__file__).parents[3] / "docs" / "conversation.md").read_text()
    rows = re.findall(r"^\|[^|]+\| (\*\*Menu.*?) \| (\d+) \|", manual, re.MULTILINE)
    assert len(rows) >= 10
    examples = {"the phrase": "Thank you.", "the message": "Hi", "the word": "So"}
    examples |= {"the topic": "Pain", "its phrase": "My arm hurts."}
    layout = full_layout(CASED, ["the name"])
    for keys, count in rows:
        task = FreeSpelling(layout, Stopping(1), writing=CASED)
        write(task, "hi")
        press(task, "Menu", "Speak")
        if "Say again" not in keys:
            write(task, "so on")
        keys = [examples.get(key, key.strip("*")) for key in re.split(", (?!I am)", keys)]
        press(task, *keys)
        assert len(keys) == int(count)


@pytest.mark.parametrize(
    ("language", "wishes", "said"),
    [
        (
            "en",
            "Hello, I am in Rome. Are you well?{Speak}My lag{Yes} hurts a lot"
            "{Change word}{lag}leg{Speak}{Speak}{Messages}{Hello, I am in Rome. Are you well?}",
            ["Hello, I am in Rome. Are you well?", "Yes", *["My leg hurts a lot"] * 2],
        ),
        (
            "es",
            "Hola, estoy en Roma. ¿Estás bien?{Hablar}Mi mono{Sí} está muy fría"
            "{Cambiar palabra}{mono}mano{Hablar}{Repetir}"
            "{Mensajes}{Hola, estoy en Roma. ¿Estás bien?}",
            ["Hola, estoy en Roma. ¿Estás bien?", "Sí", *["Mi mano está muy fría"] * 2],
        ),
    ],
)
def test_a_conversation_by_eeg_alone(cli, returning, language, wishes, said):
    flags = ["--language", language, "--sentence-case", "--option", "speed=40", *SURELY]
    live = cli("spell", "--user", "a", "--headless", "--text", wishes, *flags)
    assert live["said"] == [*said, said[0]]
    assert TextStore(returning).load().strip() == f"{said[0]} {said[2]}"
    assert cli("replay", live["recording"], "--user", "a", "--headless")["text"] == live["text"]


def test_the_large_board_answers_and_calls(cli, returning):
    wishes = ["--layout", "yes-no", "--text", "{No}{Yes}{Help}", *SURELY]
    assert cli("spell", "--user", "a", "--headless", *wishes)["said"] == ["No", "Yes"]
    assert (returning.folder / "calling").exists()
    with (returning.folder / "answers.jsonl").open("a") as cut_short:
        cut_short.write('{"form')
    (answers := AnswerLog(returning)).add("Maybe")
    assert [line.split()[-1] for line in answers.lines()] == ["No", "Yes", '{"form', "Maybe"]
    home = Writing(layout="pictures").load_layout().home
    assert {"Yes", "No"} <= {key.value for key in home.keys} and home.cells(Action.ALARM)


@pytest.mark.slow
def test_one_key_at_a_time_calibrates_writes_rests_and_calls(cli, data):
    flags = ["--user", "b", "--headless", "--paradigm", "rsvp"]
    head = ["--option", "speed=30", "--option", "strength=2", "--option", "seed=1"]
    cli("calibrate", *flags, "--source", "simulated", *head, "--characters", 8)
    assert cli("spell", *flags, "--text", "no{Rest}{}{Help}")["text"] == "no"
    assert (data.person("b").folder / "calling").exists()


def test_one_selection_says_wait_and_its_sign_stays_until_the_message_is_spoken(task):
    assert says(task, "Wait, I am writing") == "Wait, I am writing"
    write(task, "a b")
    press(task, "Menu", "Yes")
    assert (task.text, task.next_prompt().sign) == ("A b", "Wait, I am writing")
    press(task, "Menu", "Speak")
    assert task.next_prompt().sign == ""
    press(task, "C", "Menu", "Wait, I am writing", "Menu", "Rest", "Wake")
    assert (task.draft.message, task.next_prompt().sign) == ("C", "")


def test_the_chime_leaves_the_person_writing_and_can_be_taken_back(task):
    press(task, "Menu", "Chime", "A")
    assert (task.help_call.is_chiming, task.help_call.is_open, task.text) == (True, False, "A")
    press(task, "Menu", "Chime: end")
    assert not task.help_call.is_chiming


def test_the_board_leads_to_the_letters_and_comes_back():
    writing = Writing(layout="yes-no")
    task = FreeSpelling(full_layout(writing), Stopping(error_rate=0.1), writing=writing)
    board = labels(task)
    assert press(task, "Letters", "H", "I", "Menu", "Yes/No board") == "hi"
    assert labels(task) == board == ["Yes", "No", "Help", "Letters"]
    press(task, "Letters", None, None, None, "Wake")  # for someone who cannot use them
    assert labels(task) == board
