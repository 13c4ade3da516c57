"""One command that the desktop runs when this user logs in."""

import os
import plistlib
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from speller.system.files import write_file

NAME = "p300-speller"


def starts_at_login(command: Sequence[str]) -> bool:
    path, content = _entry(command, sys.platform)
    return path.is_file() and path.read_bytes() == content


def start_at_login(command: Sequence[str], on: bool) -> None:
    """Turning it on replaces any other command of ours; turning it off leaves that alone."""
    path, content = _entry(command, sys.platform)
    if on:
        write_file(path, content, replace=True)
    elif starts_at_login(command):
        path.unlink()


def _entry(command: Sequence[str], platform: str) -> tuple[Path, bytes]:
    if platform == "win32":
        folder = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/Startup")
        line = " ".join('"' + word.replace("%", "%%").replace('"', '""') + '"' for word in command)
        return folder / f"{NAME}.cmd", f"@chcp 65001 >nul\r\n@{line}\r\n".encode()
    if platform == "darwin":
        agent = {"Label": NAME, "ProgramArguments": list(command), "RunAtLoad": True}
        return Path.home() / f"Library/LaunchAgents/{NAME}.plist", plistlib.dumps(agent)
    folder = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "autostart")
    quoted = " ".join('"' + re.sub(r'(["`$\\])', r"\\\1", word) + '"' for word in command)
    line = quoted.replace("\\", "\\\\").replace("%", "%%")  # the file's own escapes come on top
    entry = f"[Desktop Entry]\nType=Application\nName=P300 speller\nExec={line}\n"
    return folder / f"{NAME}.desktop", entry.encode()
