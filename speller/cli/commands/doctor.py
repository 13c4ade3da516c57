"""`speller doctor`"""

import importlib.util
import shutil
import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

from speller.cli import output
from speller.cli.options.unused_flags import Rule
from speller.system.display import display_problem

Checks = dict[str, Callable[[], str]]

LEAST_FREE_BYTES = 2**30
SUMMARY = "check the installation"
UNUSED: list[Rule] = []


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--test-sound", action="store_true", help="also sound both alarms, and speak"
    )


def run(options: Namespace) -> int:
    """Each check returns what is wrong, or "". Only the needed ones decide the exit status."""
    from speller.audio import sound_check
    from speller.audio.voice import VoiceSettings
    from speller.people.folders import DataFolder

    needed: Checks = {
        "decoder": partial(_runs, "import processing, pyriemann"),
        "language": partial(
            _runs, "import speller.writing.prediction.model as m; m.LanguageModel('en')"
        ),
        "brainflow": partial(_runs, "import acquisition.boards as b; b.describe_board(-1)"),
        "file formats": partial(_runs, "import mne, pyxdf, edfio, pybv, BCI2000Tools.FileReader"),
        "data folder": partial(_data_problem, DataFolder(options.data_dir).root),
    }
    optional: Checks = {
        "lsl": partial(_runs, "import acquisition.lsl as lsl; lsl.pylsl.local_clock()"),
        "window": lambda: display_problem() or _runs("import PyQt5.QtWidgets, pyqtgraph"),
        "alarm": partial(sound_check.alarm_problem, aloud=options.test_sound),
        "speech": partial(sound_check.speech_problem, VoiceSettings(), aloud=options.test_sound),
        "typing elsewhere": partial(_extra, "pynput", "keyboard"),
        "bids": partial(_extra, "mne_bids", "bids"),
    }
    problems = {name: check() for name, check in {**needed, **optional}.items()}
    ready = not any(problems[name] for name in needed)
    lines = [f"{name + ':':18}{problem or 'ok'}" for name, problem in problems.items()]
    output.show(
        options, {"ok": ready, "problems": {n: p for n, p in problems.items() if p}}, *lines
    )
    return 0 if ready else 1


def _runs(code: str) -> str:
    from speller.system.background import failure_of

    return failure_of(["-c", code])


def _extra(module: str, extra: str) -> str:
    installed = importlib.util.find_spec(module)
    return "" if installed else f'not installed: pip install ".[{extra}]" in the checkout'


def _data_problem(root: Path) -> str:
    existing = next(
        folder for folder in (root.absolute(), *root.absolute().parents) if folder.exists()
    )
    try:
        tempfile.TemporaryFile(dir=existing).close()
    except OSError as error:
        return f"{root} cannot be written: {error.strerror}"
    return (
        f"{root} has under 1 GB free" if shutil.disk_usage(existing).free < LEAST_FREE_BYTES else ""
    )
