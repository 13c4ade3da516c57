"""`speller check`"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from speller.cli import output
from speller.cli.options import flags
from speller.cli.options.unused_flags import Rule
from speller.cli.options.values import within
from speller.errors import SpellerError
from speller.system.files import refuse_existing

SUMMARY = "show signal quality, true rate and loss, without flashing"
UNUSED = [flags.NO_DATA, Rule(["--markers"], lambda o: True, "a check flashes nothing")]


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--seconds", type=within(0.1, 1e9), default=5.0, metavar="N")
    parser.add_argument("--record", type=Path, metavar="FILE", help="save the samples as XDF")
    flags.amplifier(parser)


def run(options: Namespace) -> None:
    from acquisition.sources import make_source
    from acquisition.thread import AcquisitionThread
    from speller.cli.options import resolve
    from speller.evaluation.tables import as_text
    from speller.live.run import Plan
    from speller.live.session import Session

    if options.record:
        refuse_existing(options.record)
    with (
        AcquisitionThread(make_source(resolve.setup(options))) as acquisition,
        Session(acquisition, Plan(seconds=options.seconds, record_to=options.record)) as session,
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
