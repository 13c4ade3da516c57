"""The one line that tells the person what is going on, in their language."""

from speller.engine.events import Selected
from speller.engine.layout import Action
from speller.engine.task import Prompt
from speller.languages import translate
from speller.live.session import HALTED, HIDDEN, PAUSED


def after(selected: Selected, language: str) -> str:
    """The line that confirms a selection."""
    shown = selected.key and selected.key.shown.replace("\n", " ")
    line = f"✓ {shown}" if shown else translate("Nothing was chosen", language)
    if revised := selected.selection.revised:
        letters = " ".join(letter for _, letter in revised)
        line += "   " + translate("Put right: {letters}", language, letters=letters)
    return line


def during(prompt: Prompt, language: str, is_rsvp: bool) -> str:
    """The line for a trial, or "" in ordinary writing."""
    page, sentences = prompt.page, []
    if prompt.cue is not None:
        cue = (
            "Count each time that  {key}  appears"
            if is_rsvp
            else "Look at  {key}  and count its flashes"
        )
        return translate(cue, language, key=page.keys[prompt.cue].shown)
    if prompt.resting:
        state = "Resting" if page.cells(Action.WAKE) else "Paused"
        sentences = ["Calling for help" if page.cells(Action.CANCEL) else state]
        sentences += ["Count a word's flashes", *["Follow it when it moves"] * (not is_rsvp)]
    elif prompt.private:
        sentences = ["Private: this is not kept. End it in the menu"]
    elif prompt.learning:
        sentences = ["Still learning. Count one key's flashes until it is chosen"]
    elif page.cells(Action.CHANGE):
        sentences = ["Choose the word to change"]
    elif page.cells(Action.FORGET) and not page.cells(Action.RECENT):
        sentences = ["Choose the message to forget"]
    elif page.cells(Action.SEND):
        sentences = ["Choose who gets your message"]
    elif prompt.draft.tail:
        sentences = ["Write the new word. A space ends it"]
    return ". ".join(translate(sentence, language) for sentence in sentences)


def waiting(reason: str, language: str) -> str:
    """The reason why nothing flashes. An amplifier's own message is left to the operator."""
    is_plain = reason in (HALTED, HIDDEN, PAUSED)
    return translate(reason if is_plain else "Waiting for the signal", language)
