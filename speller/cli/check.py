"""`speller check`"""

from argparse import Namespace

from acquisition.sources import make_source
from acquisition.thread import AcquisitionThread
from speller.cli import choices, output
from speller.errors import SpellerError
from speller.evaluation.tables import as_text
from speller.live.run import Plan
from speller.live.session import Session
from speller.system.files import refuse_existing


def run(options: Namespace) -> None:
    if options.record:
        refuse_existing(options.record)
    with (
        AcquisitionThread(make_source(choices.setup(options))) as acquisition,
        Session(acquisition, Plan(record_to=options.record), options.seconds) as session,
    ):
        session.start()
        session.run_headless()
    info, view = acquisition.info, session.view
    if not view.link.samples:
        raise SpellerError(f"{info.name} is connected, but sent no samples: start its acquisition")

    signal, rows = view.signal, []
    if signal:
        qualities = [quality.name.lower() for quality in signal.quality]
        rows = list(zip(signal.channels, qualities, signal.amplitudes_uv.round(1), strict=True))
    advice = [
        *filter(None, [view.waiting]),
        *view.link.advice(),
        *(signal.advice if signal else []),
    ]
    result = {
        "name": info.name,
        "channels": info.eeg_channels,
        "rate": view.rate_hz,
        "nominal_rate": info.rate_hz,
        "samples": view.link.samples,
        "lost": view.link.lost,
        "steps_s": view.link.steps_s,
        "stalls": view.link.stalls,
        "quality": {name: quality for name, quality, _ in rows},
        "amplitudes_uv": {name: float(amplitude) for name, _, amplitude in rows},
        "advice": advice,
    }
    output.show(
        options,
        result,
        f"{info.name}: {view.link.samples} samples at {view.rate_hz:.2f} Hz "
        f"(nominally {info.rate_hz:g}), {view.link.lost} lost",
        as_text(["Channel", "Quality", "µV RMS"], rows),
        *advice,
    )
