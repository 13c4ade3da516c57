"""From the classic speller to ours, one part at a time, in correct characters a minute."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from processing import ProcessingError
from processing.methods import find_method
from speller.calibration.reach import from_rest_s
from speller.errors import SpellerError
from speller.evaluation.compare import Row
from speller.evaluation.held_out import Subject, score_held_out
from speller.evaluation.tables import as_text
from speller.evaluation.typing_rate import Tally, by_fixed_count, our_speller, type_lines
from speller.writing.rest import HELP, WAKE

CLASSIC_METHOD = "slda"
RUNGS = ("classic", "decoder", "stopping", "letter priors", "suggestions")

RESTING = RUNGS[2:]  # the fixed counts know no rest
ATTEMPTS = 201


@dataclass(frozen=True)
class Ladder:
    """`tallies` are by rung, and by fixed count or 0. The times are from rest."""

    tallies: dict[str, dict[int, Tally]]
    help_s: float | None
    wake_s: float | None


def climb(
    subject: Subject,
    method: str,
    lines: Sequence[str],
    language: str,
    seed: int,
    zero_phase: bool = False,
) -> Ladder:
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
        "letter priors": our_speller(stopping, language, suggestions=False),
        "suggestions": our_speller(stopping, language, suggestions=True),
    }
    tallies = {
        "classic": by_fixed_count(classic.scored(seed, full_size=True), lines, seed),
        "decoder": by_fixed_count(trials, lines, seed),
        **{name: {0: type_lines(s, trials, lines, seed)} for name, s in spellers.items()},
    }
    return Ladder(tallies, *(from_rest_s(trials, key, ATTEMPTS) for key in (HELP, WAKE)))


def ladder_rows(ladders: dict[str, Ladder]) -> list[Row]:
    """A row for each person and rung. A fixed count is the one that is best over all the people."""
    rows = []
    for rung in RUNGS:
        tallies = [ladder.tallies[rung] for ladder in ladders.values()]
        best = max(tallies[0], key=lambda count: np.mean([t[count].per_minute for t in tallies]))
        rows += [
            {
                "person": name,
                "speller": rung,
                "sequences": best or None,
                "characters_per_minute": tally.per_minute,
                "selections_right": tally.right(),
                "right_when_95_percent_sure": tally.right(0.95),
                "finished": tally.finished,
                "help_s": ladders[name].help_s if rung in RESTING else None,
                "wake_s": ladders[name].wake_s if rung in RESTING else None,
            }
            for name, tally in zip(ladders, (t[best] for t in tallies), strict=True)
        ]
    return rows


def ladder_table(rows: Sequence[Row]) -> str:
    """People down, rungs across, and the mean below."""

    def cell(among: Sequence[Row]) -> str:
        rate = np.mean([row["characters_per_minute"] for row in among])
        right = np.mean([row["selections_right"] for row in among])
        unfinished = ", unfinished" if len(among) == 1 and not among[0]["finished"] else ""
        return f"{rate:.1f} ({100 * right:.0f}{unfinished})"

    counts = {row["speller"]: row["sequences"] for row in rows}
    header = [f"{rung}, {counts[rung]} sequences" if counts[rung] else rung for rung in RUNGS]
    groups = {
        name: [row for row in rows if row["person"] == name] for name in (r["person"] for r in rows)
    }
    if len(groups) > 1:
        groups["mean"] = list(rows)
    table = [
        [name, *(cell([row for row in group if row["speller"] == rung]) for rung in RUNGS)]
        for name, group in groups.items()
    ]
    return as_text(["Person", *header], table)


def rest_table(rows: Sequence[Row]) -> str:
    table = [
        [
            row["person"],
            *(f"{row[key]:.0f}" if row[key] else "never" for key in ("help_s", "wake_s")),
        ]
        for row in rows
        if row["speller"] == RUNGS[-1]
    ]
    return as_text(["Person", "Seconds from rest to Help", "To writing"], table)
