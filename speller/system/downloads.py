"""Pretrained models from Hugging Face: fetched once, when asked for, into the user's cache."""

import logging
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import platformdirs
from tqdm import tqdm

from speller.errors import SpellerError

Progress = Callable[[float], object]


def cache_folder() -> Path:
    return Path(os.environ.get("SPELLER_CACHE") or platformdirs.user_cache_path("p300-speller"))


def download(repository: str, files: Sequence[str], folder: Path, progress: Progress) -> None:
    """`progress` follows each file from 0 to 1."""
    from huggingface_hub import hf_hub_download

    class Bar(tqdm):  # type: ignore[type-arg]
        def __init__(self, *_: Any, total: int | None = None, initial: int = 0, **__: Any) -> None:
            super().__init__(total=total, initial=initial, disable=True)

        def update(self, n: float | None = 1) -> None:
            self.n += n or 0
            progress(self.n / self.total if self.total else 0.0)

    logging.getLogger("huggingface_hub").setLevel(logging.ERROR)
    for file in files:
        try:
            hf_hub_download(repository, file, local_dir=folder, tqdm_class=Bar)
        except Exception as error:  # of the hub, of its HTTP client, or of the disk
            cause = " ".join(str(error).split())[:120]
            raise SpellerError(
                f"{repository} could not be downloaded: check the network and the disk ({cause})"
            ) from error
