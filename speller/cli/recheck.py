"""`speller recheck`"""

from argparse import Namespace

from speller.cli import choices, output, running
from speller.people.folders import DataFolder
from speller.people.model_store import ModelStore
from speller.workflows.connection import Connection
from speller.workflows.rechecking import Recheck
from speller.workflows.spelling import reconnected_for


def run(options: Namespace) -> int:
    data = DataFolder(options.data_dir)
    person = data.person(options.user)
    model, settings = ModelStore(person).load(), person.settings()
    setup = choices.setup(options, settings.setup)
    running.check_screen(options)
    with reconnected_for(model, Connection(data, setup)) as connection:
        check = Recheck(connection, person, settings)
        view = running.perform(connection.acquisition, check.plan, options, "Checking the fit")
    fit = check.result(view)
    output.show(options, {"fit": fit.outcome, "auc": fit.auc, "advice": fit.advice}, fit.words)
    return int(fit.outcome == "calibrate again")
