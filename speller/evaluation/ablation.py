"""From the classic speller to ours, one part at a time, in correct characters a minute."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from processing import ProcessingError
from processing.methods import find_method
from speller.calibration.selection_times import from_rest_s
from speller.errors import SpellerError
from speller.evaluation.compare import Row
from speller.evaluation.held_out import Subject, score_held_out
from speller.evaluation.tables import as_text
from speller.evaluation.typing_rate import Tally, by_fixed_count, our_speller, type_lines
from speller.writing.rest import HELP, WAKE

CLASSIC_METHOD = "slda"
STAGES = ("classic", "decoder", "stopping", "letter priors", "suggestions")

RESTING = STAGES[2:]  # the fixed counts know no rest
ATTEMPTS = 201


@dataclass(frozen=True)
class Ablation:
    """`tallies` are by stage, and then by the fixed count of sequences, or 0 for none.

    `help_s` and `wake_s` are the median times from rest.
    """

    tallies: dict[str, dict[int, Tally]]
    period_s: float
    help_s: float | None
    wake_s: float | None


def measure_stages(
    subject: Subject,
    method: str,
    lines: Sequence[str],
    language: str,
    seed: int,
    zero_phase: bool = False,
    neural: Path | None = None,
) -> Ablation:
    try:
        classic, ours = (
            score_held_out(chosen, subject.splits(chosen, zero_phase=zero_phase))
            for chosen in map(find_method, (CLASSIC_METHOD, method))
        )
    except ProcessingError as error:
        raise SpellerError(f"{subject.name}: {error}") from error
    trials, stopping = ours.scored(seed, full_size=True), ours.stopping
    spellers = {
        "stopping": our_speller(stopping, None, suggestions=False),
        "letter priors": our_speller(stopping, language, suggestions=False, neural=neural),
        "suggestions": our_speller(stopping, language, suggestions=True, neural=neural),
    }
    tallies = {
        "classic": by_fixed_count(classic.scored(seed, full_size=True), lines, seed),
        "decoder": by_fixed_count(trials, lines, seed),
        **{name: {0: type_lines(s, trials, lines, seed)} for name, s in spellers.items()},
    }
    return Ablation(
        tallies, trials[0].period_s, *(from_rest_s(trials, key, ATTEMPTS) for key in (HELP, WAKE))
    )


def ablation_rows(ablations: dict[str, Ablation]) -> list[Row]:
    """A row for each person and stage. A fixed count is that person's best."""
    rows = []
    for stage, (name, ablation) in product(STAGES, ablations.items()):
        count, tally = max(ablation.tallies[stage].items(), key=lambda pair: pair[1].per_minute)
        rows.append(
            {
                "person": name,
                "speller": stage,
                "sequences": count or None,
                "flash_interval_ms": 1000 * ablation.period_s,
                "characters_per_minute": tally.per_minute,
                "selections_right": tally.right(),
                "right_when_95_percent_sure": tally.right(0.95),
                "finished": tally.finished,
                "help_s": ablation.help_s if stage in RESTING else None,
                "wake_s": ablation.wake_s if stage in RESTING else None,
            }
        )
    return rows


def ablation_table(rows: Sequence[Row]) -> str:
    """A line for each person and for their mean, and a column for each stage."""

    def cell(among: Sequence[Row]) -> str:
        rate = np.mean([row["characters_per_minute"] for row in among])
        right = np.mean([row["selections_right"] for row in among])
        unfinished = ", unfinished" if len(among) == 1 and not among[0]["finished"] else ""
        count = f" at {among[0]['sequences']}" if len(among) == 1 and among[0]["sequences"] else ""
        return f"{rate:.1f} ({100 * right:.0f}{unfinished}){count}"

    def interval(name: str, among: Sequence[Row]) -> str:
        return f"{among[0]['flash_interval_ms']:.0f}" if among[0]["person"] == name else ""

    groups = {
        name: [row for row in rows if row["person"] == name] for name in (r["person"] for r in rows)
    }
    if len(groups) > 1:
        groups["mean"] = list(rows)
    table = [
        [
            name,
            interval(name, group),
            *(cell([row for row in group if row["speller"] == stage]) for stage in STAGES),
        ]
        for name, group in groups.items()
    ]
    return as_text(["Person", "ms a flash", *STAGES], table)


def rest_table(rows: Sequence[Row]) -> str:
    table = [
        [
            row["person"],
            *(f"{row[key]:.0f}" if row[key] else "never" for key in ("help_s", "wake_s")),
        ]
        for row in rows
        if row["speller"] == STAGES[-1]
    ]
    return as_text(["Person", "Seconds from rest to Help", "To writing"], table)


def typing_rows(subject: Subject, *arguments: Any) -> list[Row]:
    """The `arguments` are those of `measure_stages`."""
    return ablation_rows({subject.name: measure_stages(subject, *arguments)})
