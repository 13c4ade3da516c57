"""`speller export`"""

from argparse import Namespace

from acquisition.export import export, export_bids
from speller.cli import choices, output


def run(options: Namespace) -> None:
    recording, path = choices.recording(options.file, options), options.out
    if options.bids:
        path = export_bids(recording, path, options.subject)
    else:
        export(recording, path)
    output.show(options, {"file": str(path)}, f"Written: {path}")
