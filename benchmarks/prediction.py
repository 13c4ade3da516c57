"""GPT-2's time and memory, and the selections for each character in the other languages."""

import time
from itertools import pairwise
from pathlib import Path

import numpy as np
import psutil

from speller.calibration.selection_times import ideal_trials
from speller.engine.decision import Stopping
from speller.evaluation.typing_rate import lines_of, our_speller, type_lines
from speller.languages import FOLDER
from speller.writing.prediction import predictors
from speller.writing.prediction.model import LanguageModel

TEXTS = Path(__file__).with_name("text")


def sentences(path: Path) -> list[str]:
    return lines_of(path.read_text("utf-8").partition("\n")[2])


def show_gpt2() -> None:
    """As a live run has it: in another process, with one thread, and through to the suggestions."""
    predictors.prepare("gpt2")
    neural = predictors.start("gpt2", "en")
    while not neural(""):
        time.sleep(0.1)
    model, lines, times_s = (
        LanguageModel("en", neural=neural),
        sentences(FOLDER / "en/sentences.txt")[::150],
        [],
    )
    for earlier, line in pairwise(lines):
        for end in (place + 1 for place, character in enumerate(line) if character == " "):
            start_s = time.perf_counter()
            model.predict(f"{earlier} {line[:end]}".lower(), 5)
            times_s.append(time.perf_counter() - start_s)
    peak_kb = max(
        int(Path(f"/proc/{child.pid}/status").read_text().split("VmHWM:")[1].split()[0])
        for child in psutil.Process().children()
    )
    neural.close()
    median_s, worst_s = np.percentile(times_s, [50, 99])
    print(f"GPT-2: {median_s:.2f} s at the median, {worst_s:.2f} s at 99%, {peak_kb / 1000:.0f} MB")


def show_languages() -> None:
    faultless = ideal_trials(0.99999, 0.1875, 20)
    for path in sorted(TEXTS.glob("*.txt")):
        speller = our_speller(Stopping(error_rate=0.001), path.stem, suggestions=True)
        tally = type_lines(speller, faultless, sentences(path), 0)
        print(f"{path.stem}: {len(tally.outcomes) / tally.characters:.2f} selections a character")


if __name__ == "__main__":
    show_gpt2()
    show_languages()
