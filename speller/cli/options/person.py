"""The person whom the flags name. Unlike `resolve`, this loads without NumPy."""

from argparse import Namespace

from speller.errors import SpellerError
from speller.people.folders import DataFolder
from speller.people.person import GUEST, Person


def person(options: Namespace) -> Person:
    if options.user is None and not (options.model or getattr(options, "uncalibrated", False)):
        raise SpellerError("name the person with --user, or a model file with --model")
    return DataFolder(options.data_dir).person(GUEST if options.user is None else options.user)
