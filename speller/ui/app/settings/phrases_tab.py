"""The tab in which the carer edits the quick phrases and the topics."""

from collections.abc import Iterable
from dataclasses import replace

from PyQt5.QtWidgets import QComboBox, QLineEdit, QPlainTextEdit, QWidget

from speller.languages import translate
from speller.people.person import Person
from speller.people.word_store import WordStore
from speller.ui.widgets.basics import column, label, row
from speller.writing import preferences
from speller.writing.settings import PHRASES, Writing
from speller.writing.topics import MOST_PHRASES, TOPICS, Topic

STOCK = (*PHRASES, *(text for topic in TOPICS for text in (topic.name, *topic.phrases)))


class PhrasesTab(QWidget):
    """A stock text is edited in the person's language, and stored in English if it is unchanged."""

    def __init__(self, person: Person, writing: Writing) -> None:
        super().__init__()
        self._person, self._writing = person, replace(writing, visitors=False)
        self._english = {translate(text, writing.language): text for text in STOCK}
        self._offered = self._quick_phrases()
        self.quick, self.phrases = _editor("Quick phrases"), _editor("The topic's phrases")
        self.quick.setPlainText("\n".join(self._offered))
        self.topic, self.name = QComboBox(), QLineEdit()
        self.topic.setAccessibleName("Topic")
        self.name.setAccessibleName("The topic's name")
        self.name.setPlaceholderText(self.name.accessibleName())
        self._texts: list[str] = []
        for topic in (*writing.topics, *[Topic("")] * (len(TOPICS) - len(writing.topics))):
            self.topic.addItem(translate(topic.name, writing.language))
            self._texts.append(
                "\n".join(translate(text, writing.language) for text in topic.phrases)
            )
        self._show_topic()
        self.topic.currentIndexChanged.connect(self._show_topic)
        self.name.textEdited.connect(self._rename)
        self.phrases.textChanged.connect(self._keep_text)
        quick = column(
            label("Quick phrases", "heading"),
            (self.quick, 1),
            label("One on each line. The menu shows the first twelve.", "note"),
        )
        topics = column(
            row((label("Topics", "heading"), 1), (self.topic, 1), (self.name, 1)),
            (self.phrases, 1),
            label(f"Up to {MOST_PHRASES} lines. A topic with none is not shown.", "note"),
        )
        layout = row((quick, 1), (topics, 1), gap=24)
        layout.setContentsMargins(12, 12, 12, 12)
        self.setLayout(layout)

    def applied_to(self, writing: Writing) -> Writing:
        quick = _lines(self.quick.toPlainText())
        names = self._stored(self.topic.itemText(n).strip() for n in range(self.topic.count()))
        phrases = (self._stored(_lines(text)) for text in self._texts)
        return replace(
            writing,
            phrases=self._stored(quick),
            removed_phrases=tuple(sorted({*writing.removed_phrases, *self._offered} - set(quick))),
            topics=tuple(map(Topic, names, phrases)),
        )

    def drop_forgotten_sentences(self) -> None:
        left = self._quick_phrases()
        gone, self._offered = set(self._offered) - set(left), left
        lines = self.quick.toPlainText().splitlines()
        self.quick.setPlainText("\n".join(line for line in lines if line not in gone))

    def _quick_phrases(self) -> list[str]:
        favourites = WordStore(self._person).load().favourite_sentences()
        return [key.value for key in preferences.phrases(self._writing, favourites)]

    def _stored(self, texts: Iterable[str]) -> tuple[str, ...]:
        return tuple(self._english.get(text, text) for text in texts)

    def _show_topic(self) -> None:
        self.name.setText(self.topic.currentText())
        self.phrases.setPlainText(self._texts[self.topic.currentIndex()])

    def _rename(self, name: str) -> None:
        self.topic.setItemText(self.topic.currentIndex(), name)

    def _keep_text(self) -> None:
        self._texts[self.topic.currentIndex()] = self.phrases.toPlainText()


def _editor(name: str) -> QPlainTextEdit:
    editor = QPlainTextEdit()
    editor.setAccessibleName(name)
    editor.setTabChangesFocus(True)
    return editor


def _lines(text: str) -> list[str]:
    return list(filter(None, map(str.strip, text.splitlines())))
