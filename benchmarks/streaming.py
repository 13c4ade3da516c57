"""Reading LSL beside MNE-LSL, and the clock fit against known truth."""

import time
import warnings

import numpy as np

from acquisition import Chunk, Setup
from acquisition.sources import make_source
from acquisition.thread import AcquisitionThread
from acquisition.timing.timeline import Timeline
from speller.evaluation.tables import as_text
from speller.live.run import Plan
from speller.live.session import Session
from tests.loopback import confine_lsl
from tests.stamps import cases
from tests.support import counting_outlet

SECONDS = 15


def processor_share() -> float:
    """Of one core, for all of this process's threads."""
    time.sleep(2)
    start_s = time.process_time()
    time.sleep(SECONDS)
    return (time.process_time() - start_s) / SECONDS


def show_streaming() -> None:
    with confine_lsl(), counting_outlet("counter", 64, 2048):
        with AcquisitionThread(make_source(Setup("lsl:counter"))) as acquisition:
            ours = processor_share()
            steps = np.diff(acquisition.ring.read().samples[:, 0])
            with Session(acquisition, Plan()) as session:
                session.start()
                whole = processor_share()
        print(f"{len(steps) + 1} samples, {(steps != 1).sum()} lost, repeated or out of order")
        print(f"Into the ring buffer: {ours:.1%} of a core; with timing and quality: {whole:.1%}")
        from mne_lsl.stream import StreamLSL  # only now that its own liblsl finds the settings

        for delay_s in (0.001, 0.01):  # its default, and our own interval
            stream = StreamLSL(bufsize=5, name="counter").connect(acquisition_delay=delay_s)
            theirs = processor_share()
            stream.disconnect()
            print(f"MNE-LSL, polling every {delay_s} s: {theirs:.1%}; ratio {ours / theirs:.2f}")


def show_timing() -> None:
    table = []
    for name, case in cases().items():
        fit = Timeline(case.rate_hz)
        errors_ms = (
            1000
            * np.abs(fit.time_all(Chunk(case.stamps_s, case.stamps_s)) - case.true_s)[case.judged]
        )
        table.append([name, f"{np.percentile(errors_ms, 99):.2f}", fit.lost, case.lost])
    print(as_text(["Stamps with", "99% within, ms", "Counted lost", "Truly lost"], table))


if __name__ == "__main__":
    warnings.filterwarnings("ignore", ".*channel description")  # our outlet has no labels
    show_timing()
    show_streaming()
