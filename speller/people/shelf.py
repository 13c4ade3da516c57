"""A person's models, and the choice of the one in use. None is ever replaced."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from processing import ProcessingError
from processing.model import Model, load_model
from speller.errors import SpellerError
from speller.people import documents
from speller.people.folders import Person
from speller.people.settings import Settings, unpublished
from speller.system.files import dated_path, write_file

_OURS = re.compile(r"(\d+)_\d{4}-\d\d-\d\d_")


class Shelf:
    """Beside a model that was calibrated live lie the settings that it was made with."""

    def __init__(self, person: Person) -> None:
        self._person = person
        self._folder = person.folder / "models"

    def paths(self) -> list[Path]:
        """Strays, then ours by their numbers: a clock that is set back changes no order."""
        paths = self._folder.glob("[!.]*.zip")
        return sorted(paths, key=lambda path: (bool(_OURS.match(path.name)), path.name))

    def in_use(self) -> Path | None:
        if (name := self._person.settings().model) is None:
            return next(reversed(self.paths()), None)
        return self._folder / name if name else None

    def load(self, fingerprint: object = None) -> Model:
        """The model that a recording with this fingerprint was made with, or else that in use."""
        for path in reversed(self.paths()) if fingerprint else ():
            with suppress(ProcessingError):
                if (model := load_model(path)).fingerprint == fingerprint:
                    return model
        if not (chosen := self.in_use()):
            raise SpellerError(f"{self._person.name} has no model yet: calibrate first")
        if not chosen.exists():
            raise SpellerError(
                f"{self._person.name}'s model {chosen.name} is gone: choose another in the "
                "application or with `speller models`, or calibrate"
            )
        return load_model(chosen)

    def add(self, model: Model, kind: str, made_with: Settings | None = None) -> Path:
        """Keep a model, without putting it to use."""
        self._settle_choice()
        numbers = [int(found[1]) for p in self._folder.glob("*") if (found := _OURS.match(p.name))]
        name = dated_path(self._folder, f"_{kind}.zip").name
        path = self._folder / f"{max(numbers, default=0) + 1:04d}_{name}"
        if made_with:
            documents.save(path.with_suffix(".json"), unpublished(made_with))
        write_file(path, model.to_bytes())
        return path

    def use(self, path: Path) -> None:
        """Put a model to use, with its amplifier, flashes and layout, in one step."""
        load_model(path)
        self._settle_choice()
        settings = replace(self._person.settings(), model=path.name)
        if then := self._made_with(path):
            writing = replace(settings.writing, layout=then.writing.layout)
            setup = then.setup or settings.setup
            settings = replace(settings, stimuli=then.stimuli, writing=writing, setup=setup)
        self._person.save_settings(settings)

    def succeed(self, parent: Path, learnt: Model) -> Path:
        """Keep what was learnt in use. It takes over, unless another has been chosen since."""
        path = self.add(learnt, "learnt", self._made_with(parent))
        if self.in_use() == parent:
            self._person.save_settings(replace(self._person.settings(), model=path.name))
        return path

    def report_path(self, model: Path | None) -> Path:
        """Where a model's report is, or a new place for that of a calibration that gave none."""
        folder = self._person.folder / "reports"
        return folder / f"{model.stem}.html" if model else dated_path(folder, "_failed.html")

    def _made_with(self, path: Path) -> Settings | None:
        beside = path.with_suffix(".json")
        return documents.load(beside, Settings) if beside.exists() else None

    def _settle_choice(self) -> None:
        """Write down what format 1 left unsaid, before a new file changes which is the latest."""
        if (settings := self._person.settings()).model is None:
            if (latest := self.in_use()) and not self._made_with(latest):
                documents.save(latest.with_suffix(".json"), settings)
            self._person.save_settings(replace(settings, model=latest.name if latest else ""))
