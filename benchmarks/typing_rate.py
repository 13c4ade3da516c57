"""The typing rate on real EEG: `python -m benchmarks.typing_rate TEXTFILE`."""

import string
import sys
from pathlib import Path

import numpy as np

from acquisition.text import read_text
from benchmarks import people
from processing import METHODS
from speller.evaluation.compare import in_parallel
from speller.evaluation.held_out import HeldOut, Subject, score_held_out
from speller.evaluation.ladder import climb, ladder_rows, ladder_table
from speller.evaluation.tables import as_text, percent
from speller.evaluation.typing_rate import Tally, lines_of, our_speller, type_lines

REPEATS = 5
SURE = 0.95


def typed(held_out: HeldOut, lines: list[str]) -> Tally:
    speller = our_speller(held_out.stopping, "en", suggestions=True)
    return type_lines(speller, held_out.scored(), lines, 0)


def random_text(subject: Subject) -> Tally:
    rng, method = np.random.default_rng(0), METHODS["default"]
    symbols = list(string.ascii_lowercase + string.digits)
    lines = ["".join(rng.choice(symbols, 8)) for _ in range(20)]
    return typed(score_held_out(method, subject.splits(method)), lines)


def main() -> None:
    lines = lines_of(read_text(Path(sys.argv[1]))) * REPEATS
    spellers = people.subjects(people.SPELLERS)
    ladders = in_parallel(climb, [(s, "default", lines, "en", 0) for s in spellers], None, id)
    rows = ladder_rows({s.name: ladder for s, ladder in zip(spellers, ladders, strict=True)})
    print(ladder_table(rows), "\n")

    def mean(rung: str) -> float:
        return np.mean([row["characters_per_minute"] for row in rows if row["speller"] == rung])

    for rung in ("letter priors", "suggestions"):
        print(f"With {rung}: {mean(rung) / mean('classic'):.2f} times the classic rate")

    groups = {
        "six spellers": [ladder.tallies["suggestions"][0] for ladder in ladders],
        "UAM": [
            typed(score_held_out(people.UAM_DEFAULT, [(first, later)]), lines)
            for _, first, later in people.uam_sessions()
        ],
        "random letters and digits": in_parallel(random_text, [(s,) for s in spellers], None, id),
    }
    table = [
        [
            name,
            f"{np.mean([tally.per_minute for tally in tallies]):.1f}",
            f"{sum(tally.finished for tally in tallies)} of {len(tallies)}",
            percent(np.mean([tally.right(SURE) for tally in tallies])),
            " ".join(percent(tally.right(SURE)) for tally in tallies),
        ]
        for name, tallies in groups.items()
    ]
    print(as_text(["", "A minute", "Finished", "Right when 95% sure", "By person"], table))


if __name__ == "__main__":
    main()
