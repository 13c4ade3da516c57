"""`speller`, with no command."""

from argparse import Namespace

from speller.system.display import require_display


def run(options: Namespace) -> None:
    from speller.people.folders import DataFolder

    require_display()

    from speller.ui.launch import show_application

    show_application(DataFolder(options.data_dir))
