"""Letters right from one sequence, on real EEG.

With --check, only the comparison with the peers runs, and fails if it is worse than the stored
reference. --update stores a new reference.
"""

import json
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks import people
from processing import METHODS, ArtefactGuard, Method
from processing.classifiers.toeplitz import ToeplitzLDA
from processing.metrics import calibration_error
from speller.calibration.letters import accuracy_by_sequences
from speller.evaluation.compare import Row, measure, summarise
from speller.evaluation.held_out import Subject, score_held_out
from speller.evaluation.tables import as_text, percent
from speller.evaluation.workers import in_parallel

REFERENCE = Path(__file__).with_name("accuracy.json")
TOLERANCE = 0.01  # in the mean; arithmetic differs a little from one processor to another
PEERS = ["slda", "xdawn-lda", "xdawn-ts"]
COMPARED = ["default", *PEERS, "sews2", "toeplitz", *(f"{n}-guarded" for n in [*PEERS, "toeplitz"])]
PAPERS = [
    "no-filter",
    "xdawn",
    "filter",
    "sureshrink",
    "minimax",
    "universal",
    "mets",
    "mets-xdawn",
]
PAPERS += ["sews1", "sews2", "dws1", "dws2"]
OTHERS = [
    "scs",
    "fir",
    "swt-minimax",
    "packets",
    "wavelet-network",
    "fisher",
    "fisher-multivariate",
]

DEFAULT = METHODS["default"]
STAGES = {
    "the default": DEFAULT,
    "without METS": DEFAULT.without("mets"),
    "without SEWS": DEFAULT.without("sews"),
    "without whitening": DEFAULT.without("whitening"),
    "without the artefact guard": replace(
        DEFAULT, steps={**DEFAULT.steps, "guard": ArtefactGuard(clip=None)}
    ),
    "with plain Toeplitz LDA": DEFAULT.with_setting("classifier", first=ToeplitzLDA()),
    "without choices for the person": replace(DEFAULT, choices={}),
}


def table_of(subjects: list[Subject], names: list[str], zero_phase: bool = False) -> list[Row]:
    calls = [(subject, name, zero_phase) for subject in subjects for name in names]
    return in_parallel(measure, calls, None, lambda share: None)


def compare_with_peers(subjects: list[Subject]) -> dict[str, float]:
    rows = table_of(subjects, COMPARED)
    summary = summarise(rows)
    table = [
        [
            line["method"],
            *(
                percent(row["letter_accuracy"][0])
                for row in rows
                if row["method"] == line["method"]
            ),
            percent(line["mean"]),
            f"{line['auc']:.3f}",
            f"{line['p_value'] or np.nan:.2g}",
        ]
        for line in summary
    ]
    print(as_text(["Method", *(s.name for s in subjects), "Mean", "AUC", "p"], table))
    errors = [row["calibration_error"] for row in rows if row["method"] == "default"]
    print(f"\nCalibration error by person: {np.round(errors, 3)}, mean {np.mean(errors):.3f}\n")
    return {line["method"]: round(line["mean"], 4) for line in summary} | {
        "calibration_error": round(float(np.mean(errors)), 4)
    }


def shortfalls(means: dict[str, float]) -> list[str]:
    reference = json.loads(REFERENCE.read_text())
    checks = {
        "5 points above the best peer": means["default"] - max(map(means.get, PEERS)) >= 0.05,
        "9 points above METS + SEWS + SVM": means["default"] - means["sews2"] >= 0.09,
        "a calibration error under 0.03": means["calibration_error"] < 0.03,
        **{f"{n} as in the reference": means[n] >= reference[n] - TOLERANCE for n in COMPARED},
    }
    return [name for name, passed in checks.items() if not passed]


def one_sequence(method: Method, subject: Subject) -> float:
    return accuracy_by_sequences(score_held_out(method, subject.splits(method)).scored())[0]


def show_stages(subjects: list[Subject]) -> None:
    calls = [(method, subject) for method in STAGES.values() for subject in subjects]
    shares = np.reshape(in_parallel(one_sequence, calls, None, id), (len(STAGES), -1))
    table = [
        [name, percent(own[:-1].mean()), (own[:-1] < shares[0, :-1]).sum(), percent(own[-1])]
        for name, own in zip(STAGES, shares, strict=True)
    ]
    print(as_text(["Variant", "Mean of eight", "People who lose", subjects[-1].name], table), "\n")


def show_uam() -> None:
    methods = {"default": people.UAM_DEFAULT}
    methods |= {n: METHODS[n].without("decimate") for n in ("filter", "slda", "toeplitz")}
    sessions, table = list(people.uam_sessions()), []
    for name, method in methods.items():
        results = [score_held_out(method, [(first, later)]) for _, first, later in sessions]
        letters = np.mean([accuracy_by_sequences(result.scored())[0] for result in results])
        error = np.mean([calibration_error(result.scores, result.target) for result in results])
        table.append([name, percent(letters), f"{error:.3f}"])
    print(as_text([f"UAM, {len(sessions)} people", "Letters", "Calibration error"], table), "\n")


def show_papers(subjects: list[Subject]) -> None:
    for names in (PAPERS, OTHERS):
        table = [
            [
                line["method"],
                *(percent(line[key]) for key in ("mean", "deviation", "least", "most")),
                f"{line['auc']:.3f}",
            ]
            for line in summarise(table_of(subjects, names, zero_phase=True))
        ]
        print(as_text(["Zero phase", "Mean", "Deviation", "Least", "Most", "AUC"], table), "\n")
    names = [name for name in METHODS if name.startswith("cwt")]
    rows = table_of(subjects, names, zero_phase=True)
    table = [
        [
            name,
            *(
                percent(
                    np.mean([r["accuracy_on_averages"][n] for r in rows if r["method"] == name])
                )
                for n in METHODS[name].averages
            ),
        ]
        for name in names
    ]
    print(as_text(["Averages of", "5", "10", "15", "20"], table))


def main() -> None:
    spellers = people.subjects(people.SPELLERS)
    eight = spellers + people.subjects(people.UNICORN)
    means = compare_with_peers(eight)
    if "--update" in sys.argv:
        REFERENCE.write_text(json.dumps(means, indent=1) + "\n")
    if failed := shortfalls(means):
        sys.exit(f"Not reached: {'; '.join(failed)}")
    if not {"--check", "--update"} & set(sys.argv):
        compare_with_peers(people.strangers())
        show_stages(eight + people.subjects(people.MUSE))
        show_uam()
        show_papers(spellers)


if __name__ == "__main__":
    main()
