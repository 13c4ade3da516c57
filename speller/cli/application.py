"""`speller`, with no command."""

from argparse import Namespace

from speller.display import require_display
from speller.profiles import DataFolder


def run(options: Namespace) -> None:
    require_display()

    from speller.ui.launch import show_application

    show_application(DataFolder(options.data_dir))
