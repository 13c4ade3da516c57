#!/usr/bin/env python3
"""Sets the speller up in `.venv`, and runs it. It needs nothing but Python 3.11 or later.

python3 run.py             the demo: in a window if one can be opened
python3 run.py app         the application
python3 run.py test        the tests; with `-m slow`, the slow scenes instead
python3 run.py COMMAND...  any command of `speller`
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

from speller.system.display import display_problem

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = str(ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def install(extra: str) -> None:
    """Does nothing if this pyproject.toml has been installed already, from this folder."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed{extra}-{digest[:16]}"
    if stamp.exists():
        return
    print("Installing into .venv. The first time, this takes a few minutes.", file=sys.stderr)
    try:
        if not any(ENVIRONMENT.glob("*/pip*")):
            venv.create(ENVIRONMENT, with_pip=True)
        pip = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check"]
        subprocess.run([*pip, "-e", f".{extra}"], cwd=ROOT, stdout=sys.stderr, check=True)
    except (subprocess.CalledProcessError, OSError) as error:
        sys.exit(f"The installation failed: {error}\nOn Debian or Ubuntu it needs python3-venv.")
    stamp.touch()


def test_command() -> list[str]:
    os.chdir(ROOT)
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # they start Python some hundred times
    pytest = [PYTHON, "-m", "pytest", "-n", "6", "--dist", "worksteal"]  # some wait on real time
    qt = "from PyQt5.QtWidgets import QApplication; QApplication(['', '-platform', 'offscreen'])"
    if subprocess.run([PYTHON, "-c", qt], capture_output=True).returncode:
        print(f"The windows are not tested: {display_problem()}", file=sys.stderr)
        return [*pytest, "-p", "no:pytest-qt", "--ignore", "tests/speller/ui"]
    return pytest


def command(arguments: list[str]) -> list[str]:
    speller = [PYTHON, "-m", "speller"]
    if arguments[:1] == ["test"]:
        return test_command() + arguments[1:]
    if arguments:
        return speller + arguments[arguments[0] == "app" :]
    if problem := display_problem():
        print(f"The demo runs in the terminal: {problem}", file=sys.stderr)
    return [*speller, "demo", *(["--headless"] if problem else [])]


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this is what tells an older Python's user)
        sys.exit("The speller needs Python 3.11 or later.")
    install("[test]" if sys.argv[1:2] == ["test"] else "")
    with subprocess.Popen(command(sys.argv[1:])) as process:
        while True:
            try:
                return process.wait()
            except KeyboardInterrupt:  # the program has had it too, and is saving its work
                continue


if __name__ == "__main__":
    sys.exit(main())
