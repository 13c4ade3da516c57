"""Lost packets on real EEG: the Guger test runs, spoilt, and scored by the training run's model."""

from dataclasses import replace
from itertools import product

import numpy as np

from acquisition import Chunk, Recording, read_recording
from acquisition.timing.bad_link import BadLink, Mischief
from benchmarks import people
from processing import METHODS
from processing.metrics import auc
from speller.calibration.fitting import calibrate
from speller.calibration.labelled_epochs import cut_epochs
from speller.evaluation.tables import as_text
from speller.evaluation.workers import in_parallel

SEEDS = range(3)
SHARES = (0.005, 0.02, 0.05)
LINKS = list(product(["exact", "arrival", "arrival, with a counter"], [1, 2, 12]))


def spoilt(run: Recording, stamps: str, packet: int, share: float, seed: int):
    """The run as such a link would deliver it, and how many samples that lost."""
    info, samples = run.info, run.samples
    if "counter" in stamps:
        info = replace(info, channels=(*info.channels, "Counter"), counter=len(info.channels))
        samples = np.column_stack([samples, np.arange(len(samples)) // packet % 256])
    link = BadLink(Mischief(share, packet, stamps.partition(",")[0]), info.rate_hz, seed)
    samples, stamps_s = link.carry(Chunk(samples, run.stamps_s))
    return replace(run, info=info, samples=samples, stamps_s=stamps_s), link.lost


def measure(name: str) -> np.ndarray:
    """For each link, share and seed: the change in AUC, and the samples counted and truly lost."""
    train, test = (
        read_recording(people.folder() / f"guger/{name}_{part}.dat") for part in ("train", "test")
    )
    decoder = calibrate(cut_epochs([train], METHODS["default"])).model.decoder

    def outcome(run: Recording) -> tuple[float, int]:
        examples = cut_epochs([run], METHODS["default"])
        return auc(decoder.score(examples.epochs), examples.target), examples.link.lost

    whole, results = outcome(test)[0], []
    for link, share, seed in product(LINKS, SHARES, SEEDS):
        run, lost = spoilt(test, *link, share, seed + 10 * int(name[1:]))
        area, counted = outcome(run)
        results.append((area - whole, counted, lost))
    return np.reshape(results, (len(LINKS), len(SHARES), len(SEEDS), 3))


def main() -> None:
    results = np.stack(in_parallel(measure, [(f"s{n}",) for n in (4, 6, 8, 10)], None, id), axis=2)

    def cell(runs: np.ndarray) -> str:
        changes, counted, lost = runs.reshape(-1, 3).T
        return f"{changes.mean():+.3f} ({changes.min():+.3f}), {counted.sum() / lost.sum():.0%}"

    table = [[*link, *map(cell, row)] for link, row in zip(LINKS, results, strict=True)]
    print(as_text(["Stamps", "Packet", *(f"{share:.1%} lost" for share in SHARES)], table))


if __name__ == "__main__":
    main()
