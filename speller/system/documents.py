"""JSON files with a format version. A damaged one gives a warning, and a copy of it is kept."""

import logging
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from acquisition import AcquisitionError
from acquisition.text import read_text
from speller.errors import SpellerError
from speller.system.files import dated_path, write_file

log = logging.getLogger(__name__)

FORMAT_VERSION = 3

Content = TypeVar("Content")


class _NewerError(SpellerError):
    pass


_DAMAGE = (msgspec.DecodeError, SpellerError, AcquisitionError, OSError)
_damaged: set[Path] = set()


def save(path: Path, content: Any, *, spare: bool = False) -> None:
    """With `spare`, a hidden copy is kept to fall back on."""
    data = msgspec.json.format(msgspec.json.encode({"format": FORMAT_VERSION, "content": content}))
    if path in _damaged:
        with suppress(OSError):
            write_file(dated_path(path.parent, f"_damaged_{path.name}"), path.read_bytes())
        _damaged.discard(path)
    for place in [path, _spare(path)][: 1 + spare]:
        write_file(place, data, replace=True)


def load(path: Path, kind: type[Content]) -> Content:
    """The content; of a damaged file, that of its spare copy or else the defaults."""
    try:
        return _read(path, kind) if path.exists() else msgspec.convert({}, kind)
    except _NewerError:
        raise
    except _DAMAGE as error:
        content, instead = msgspec.convert({}, kind), "it starts afresh"
        with suppress(*_DAMAGE):
            content, instead = _read(_spare(path), kind), "its last good copy is used"
        if path not in _damaged:
            log.warning("%s is damaged (%s), so %s.", path, error, instead)
        _damaged.add(path)
        return content


def _spare(path: Path) -> Path:
    return path.with_name(f".{path.name}")


def _read(path: Path, kind: type[Content]) -> Content:
    document = msgspec.json.decode(read_text(path), type=dict[str, Any])
    if msgspec.convert(document.get("format"), int) > FORMAT_VERSION:
        raise _NewerError(
            f"{path}: it was written by a newer version of the speller: please upgrade"
        )
    return msgspec.convert(document.get("content"), kind)
