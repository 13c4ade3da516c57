"""`speller words`"""

from argparse import Namespace

from speller.cli import output
from speller.people.folders import DataFolder
from speller.people.word_store import WordStore


def run(options: Namespace) -> None:
    person = DataFolder(options.data_dir).person(options.user)
    imported = WordStore(person).import_writing(options.files) if options.files else 0
    for word in options.block:
        WordStore(person).forget(word)
    known, blocked = (
        len(WordStore(person).load().counts[""]),
        list(person.settings().writing.blocked),
    )
    output.show(
        options,
        {"imported": imported, "known": known, "blocked": blocked},
        f"{imported} words were read, and {known} different ones are known of {person.name}.",
        f"Never suggested: {', '.join(blocked) or 'none'}",
    )
