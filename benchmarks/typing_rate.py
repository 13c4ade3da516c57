"""The typing rate on real EEG: `python -m benchmarks.typing_rate TEXTFILE`. It fetches GPT-2."""

import string
import sys
from pathlib import Path

import numpy as np

from acquisition.text import read_text
from benchmarks import people
from processing import METHODS
from speller.evaluation.ablation import ablation_rows, ablation_table, measure_stages
from speller.evaluation.held_out import Subject, score_held_out
from speller.evaluation.tables import as_text, percent
from speller.evaluation.typing_rate import Tally, lines_of, our_speller, type_lines
from speller.evaluation.workers import in_parallel
from speller.writing.prediction import predictors

REPEATS = 5
SURE = 0.95
NAMES = (
    "oaxaca tbilisi ljubljana ouagadougou uppsala baclofen riluzole nuneaton kyoto gdansk".split()
)


def unforeseeable() -> dict[str, list[str]]:
    rng = np.random.default_rng(0)

    def drawn(symbols: str) -> list[str]:
        return ["".join(rng.choice(list(symbols), 8)) for _ in range(40)]

    return {
        "names": NAMES * 4,
        "numbers": drawn(string.digits),
        "random letters": drawn(string.ascii_lowercase),
    }


def typed(subject: Subject, texts: dict[str, list[str]], neural: Path | None) -> list[Tally]:
    held_out = score_held_out(METHODS["default"], subject.splits(METHODS["default"]))
    speller = our_speller(held_out.stopping, "en", suggestions=True, neural=neural)
    return [type_lines(speller, held_out.scored(), lines, 0) for lines in texts.values()]


def main() -> None:
    lines = lines_of(read_text(Path(sys.argv[1]))) * REPEATS
    spellers = people.subjects(people.SPELLERS)
    ablations = in_parallel(
        measure_stages, [(s, "default", lines, "en", 0) for s in spellers], None, id
    )
    print(
        ablation_table(ablation_rows(dict(zip(people.SPELLERS, ablations, strict=True)))),
        "\n",
        flush=True,
    )

    predictors.prepare("gpt2")
    texts, table = {"the text": lines, **unforeseeable()}, []
    for predictor in ("builtin", "gpt2"):
        calls = [(s, texts, predictors.ready_folder(predictor, "en")) for s in spellers]
        for name, *tallies in zip(texts, *in_parallel(typed, calls, None, id), strict=True):
            table.append(
                [
                    f"{predictor}, {name}",
                    *(f"{tally.per_minute:.1f} ({100 * tally.right():.0f})" for tally in tallies),
                    f"{np.mean([tally.per_minute for tally in tallies]):.2f}",
                    percent(np.mean([tally.right() for tally in tallies])),
                    percent(np.mean([tally.right(SURE) for tally in tallies])),
                ]
            )
    print(as_text(["", *people.SPELLERS, "Mean", "Right", "When 95% sure"], table))


if __name__ == "__main__":
    main()
