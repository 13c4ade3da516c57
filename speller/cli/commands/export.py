"""`speller export`"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from speller.cli import output
from speller.cli.options import flags
from speller.cli.options.unused_flags import Rule

SUMMARY = "convert a recording"
UNUSED = [flags.NO_DATA, Rule(["--subject"], lambda o: not o.bids, "only --bids has subjects")]


def add_flags(parser: ArgumentParser) -> None:
    flags.file(parser)
    add = parser.add_argument
    add("out", type=Path, metavar="OUT", help="a .vhdr, .edf or .fif file, or a BIDS folder")
    add("--bids", action="store_true", help="add the recording to the BIDS data set at OUT")
    add("--subject", default="01", help="the BIDS subject")
    flags.reading(parser)


def run(options: Namespace) -> None:
    from acquisition.export import export, export_bids
    from speller.cli.options import resolve

    recording, path = resolve.recording(options.file, options), options.out
    if options.bids:
        path = export_bids(recording, path, options.subject)
    else:
        export(recording, path)
    output.show(options, {"file": str(path)}, f"Written: {path}")
