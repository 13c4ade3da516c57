"""Piper's voices: their names, their files, and downloading them."""

import re
from pathlib import Path

from speller.errors import SpellerError
from speller.system.downloads import Progress, cache_folder, download
from speller.system.files import building

REPOSITORY = "rhasspy/piper-voices"
DOWNLOAD = "60 to 120 MB"

_NAME = re.compile(r"(([a-z]{2,3})_[A-Z]{2})-(\w+)-(x_low|low|medium|high)")


def is_name(voice: str) -> bool:
    return bool(_NAME.fullmatch(voice))


def title(voice: str) -> str:
    parts = _NAME.fullmatch(voice)
    return f"{parts[3].capitalize()} ({parts[1][-2:]})" if parts else Path(voice).name


def prepare(voice: str, progress: Progress = lambda share: None) -> None:
    """Download a named voice unless it is in the cache, and check its files. "" needs nothing."""
    if is_name(voice) and not (folder := cache_folder() / "voices" / voice).exists():
        try:
            with building(folder) as place:
                download(REPOSITORY, [_file(voice), f"{_file(voice)}.json"], place, progress)
        except OSError as error:
            raise SpellerError(f"{folder.parent} cannot be written: {error.strerror}") from error
    if voice:
        model_file(voice)


def model_file(voice: str) -> Path:
    if is_name(voice):
        if not (path := cache_folder() / "voices" / voice / _file(voice)).is_file():
            raise SpellerError(f"{voice} is not on this computer yet: choose it again to fetch it")
        return path
    for path in (Path(voice), Path(f"{voice}.json")):
        if not path.is_file():
            raise SpellerError(f"{path} is missing: a Piper voice is an .onnx and its .onnx.json")
    return Path(voice)


def _file(voice: str) -> str:
    return _NAME.sub(r"\2/\1/\3/\4/\g<0>.onnx", voice)
