"""A person's models, and which of them is in use. No model file is ever overwritten."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from processing import ProcessingError
from processing.model import Model, load_model
from speller.errors import SpellerError
from speller.people.person import Person
from speller.people.settings import Settings, unpublished
from speller.system import documents
from speller.system.files import dated_path, write_file

_OURS = re.compile(r"(\d+)_\d{4}-\d\d-\d\d_")


class ModelStore:
    """A model that was calibrated live has a JSON file beside it, with the settings of that run."""

    def __init__(self, person: Person) -> None:
        self._person = person
        self._folder = person.folder / "models"

    def paths(self) -> list[Path]:
        """Files that were copied in, and then ours by their numbers, which no clock can reorder."""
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
        """Save a model, without putting it to use."""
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

    def add_refitted(self, parent: Path, learnt: Model) -> Path:
        """Save a model that was refitted from `parent`, and use it if `parent` is still in use."""
        path = self.add(learnt, "learnt", self._made_with(parent))
        if self.in_use() == parent:
            self._person.save_settings(replace(self._person.settings(), model=path.name))
        return path

    def report_path(self, model: Path | None) -> Path:
        """The path of a model's report; with None, a new path for a failed calibration's."""
        folder = self._person.folder / "reports"
        return folder / f"{model.stem}.html" if model else dated_path(folder, "_failed.html")

    def _made_with(self, path: Path) -> Settings | None:
        beside = path.with_suffix(".json")
        return documents.load(beside, Settings) if beside.exists() else None

    def _settle_choice(self) -> None:
        """Store the name of the model in use. In format 1 it was the latest, which may change."""
        if (settings := self._person.settings()).model is None:
            if (latest := self.in_use()) and not self._made_with(latest):
                documents.save(latest.with_suffix(".json"), settings)
            self._person.save_settings(replace(settings, model=latest.name if latest else ""))
