"""Which keypad is in use: Private, Visitors and Letters each change it."""

from collections.abc import Callable

from speller.engine.layout import Action, Layout
from speller.writing.keys.added_keys import without
from speller.writing.keys.keypad import Keypad
from speller.writing.prediction.model import LanguageModel
from speller.writing.text.writer import Writer

HISTORY = (Action.RECENT, Action.KEEP, Action.FORGET)
REVEALING = (Action.SPEAK, Action.SEND, Action.WAIT, Action.CHANGE)
NOT_IN_PRIVATE = (*HISTORY, *REVEALING, Action.VISITORS, Action.LETTERS, Action.BOARD)


class Keypads:
    """Makes a new keypad for each change, so that nothing of the old one shows.

    In private, the keypad has a writer of its own, which nothing else holds.
    """

    def __init__(
        self,
        layout: Layout,
        language: LanguageModel | None,
        writer: Writer,
        favourites: Callable[[], list[str]],
        *,
        visitors: bool,
    ) -> None:
        self._own_layout = self._layout = layout
        self._language = language
        self._writer = writer
        self._favourites = favourites
        self._visitors = visitors
        self.in_use = self._open_keypad()

    @property
    def is_private(self) -> bool:
        return self.in_use.writer is not self._writer

    def follow(self, action: Action) -> None:
        """Take the action of a key that was chosen."""
        if action == Action.PRIVATE and not self.is_private:
            layout = without(self._layout, NOT_IN_PRIVATE)
            self.in_use = Keypad(layout, None, Writer(), self._favourites)
            return
        if action == Action.VISITORS:
            self._visitors = not self._visitors
        elif action == Action.LETTERS:
            self._layout = self._own_layout.letters or self._own_layout
        elif action == Action.BOARD:
            self._layout = self._own_layout
        elif action != Action.PRIVATE:
            return
        self.in_use = self._open_keypad()

    def go_home(self) -> None:
        """Someone who came from the board may have got here by mistake, so that comes back."""
        if self._layout is not self._own_layout and not self.is_private:
            self.follow(Action.BOARD)
        self.in_use.go_home()

    def _open_keypad(self) -> Keypad:
        if self._visitors:
            language = self._language and self._language.impersonal()
            return Keypad(without(self._layout, HISTORY), language, self._writer, list)
        last_said = "".join(self._writer.recent(1))
        return Keypad(self._layout, self._language, self._writer, self._favourites, last_said)
