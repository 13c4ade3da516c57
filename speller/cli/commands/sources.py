"""`speller sources`"""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict, astuple

from speller.cli import output
from speller.cli.options import flags

SUMMARY = "list LSL streams and BrainFlow boards"
UNUSED = [flags.NO_DATA]


def add_flags(parser: ArgumentParser) -> None:
    """It has none of its own."""


def run(options: Namespace) -> None:
    from acquisition.sources.base import NO_STREAM_ADVICE
    from acquisition.sources.discovery import brainflow_boards, lsl_streams
    from speller.evaluation.tables import as_text

    streams, boards = lsl_streams(), brainflow_boards()
    header = ["Source", "What it is", "Channels", "Hz"]
    output.show(
        options,
        {"streams": list(map(asdict, streams)), "boards": list(map(asdict, boards))},
        "Boards that BrainFlow can drive:",
        as_text(header, map(astuple, boards)),
        "\nLSL streams:",
        as_text(header, map(astuple, streams))
        if streams
        else f"None was found. {NO_STREAM_ADVICE}",
        "\nWith no amplifier, use --source simulated.",
    )
