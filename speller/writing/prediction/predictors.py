"""Finds, downloads and starts the predictor that a name or a folder stands for."""

import hashlib
import logging
import tempfile
from functools import lru_cache, partial
from pathlib import Path

from speller.errors import SpellerError
from speller.system.background import Background
from speller.system.downloads import Progress, cache_folder, download
from speller.system.files import building
from speller.writing.prediction import gpt2
from speller.writing.prediction.model import Neural
from speller.writing.prediction.neural import NeuralPredictor

log = logging.getLogger(__name__)

BUILT_IN = "builtin"
REPOSITORIES = {"gpt2": "openai-community/gpt2"}
DOWNLOAD = "550 MB"
FILES = ("config.json", gpt2.TOKENIZER, "model.safetensors")


def prepare(predictor: str, progress: Progress = lambda share: None) -> None:
    """Download a named predictor and convert it, unless it is in the cache."""
    if predictor == BUILT_IN or (ready := _ready_folder(predictor)).exists():
        return
    converter = Background()  # converting takes a gigabyte, which this process would keep
    try:
        with building(ready) as target, tempfile.TemporaryDirectory(dir=ready.parent) as fetched:
            if predictor in REPOSITORIES:
                download(REPOSITORIES[predictor], FILES, Path(fetched), progress)
            source = Path(fetched if predictor in REPOSITORIES else predictor)
            if error := converter.submit(gpt2.convert, source, target).exception():
                raise SpellerError(f"{predictor} is not a GPT-2 that can be read ({error})"[:300])
    except OSError as error:
        raise SpellerError(f"{ready.parent} cannot be written: {error.strerror}") from error
    finally:
        converter.close()


def ready_folder(predictor: str, language: str) -> Path | None:
    """The converted model's folder. None for the built-in predictor, or with a warning why not."""
    try:
        if predictor == BUILT_IN:
            return None
        if language != "en":
            raise SpellerError("the neural predictor knows English only")
        if not (folder := _ready_folder(predictor)).exists():
            raise SpellerError(
                f"{predictor} is not on this computer yet: choose it again to fetch it"
            )
    except SpellerError as error:
        log.warning("The built-in predictor is used: %s.", error)
        return None
    return folder


def start(predictor: str, language: str) -> NeuralPredictor | None:
    folder = ready_folder(predictor, language)
    return NeuralPredictor(folder) if folder else None


def in_this_process(folder: Path | None) -> Neural | None:
    """A neural predictor that blocks its caller, for runs that show no flashes."""
    if not folder:
        return None
    chances = lru_cache(maxsize=1000)(partial(gpt2.next_words, folder))
    return lambda line: gpt2.vocabulary().reweighted(chances(line).astype(float))


def _ready_folder(predictor: str) -> Path:
    if predictor in REPOSITORIES:
        return cache_folder() / "predictors" / predictor
    source = Path(predictor).resolve()
    if missing := [name for name in FILES if not (source / name).is_file()]:
        known = ", ".join([BUILT_IN, *REPOSITORIES])
        raise SpellerError(
            f"{predictor} is none of {known}, nor a folder with {', '.join(missing)}"
        )
    facts = [(source / name).stat() for name in FILES]
    identity = repr([source, *((fact.st_size, fact.st_mtime_ns) for fact in facts)])
    return cache_folder() / "predictors" / hashlib.sha256(identity.encode()).hexdigest()[:16]
