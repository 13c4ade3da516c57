import pytest

from acquisition import read_recording
from speller.people.model_store import ModelStore
from speller.people.recording_store import RecordingStore


@pytest.mark.parametrize(
    ("flags", "fit", "models"),
    [
        ([], "fits", 1),
        (["--names", "Oz,PO8,PO7,P4,Pz,P3,C4,Cz,C3,Fz"], "adjusted", 2),
        (["--option", "strength=0"], "calibrate again", 1),
    ],
)
def test_the_morning_check(cli, returning, flags, fit, models):
    result = cli(
        "recheck", "--user", "a", "--headless", *flags, status=int(fit == "calibrate again")
    )
    assert (result["fit"], ModelStore(returning).in_use().name[:4]) == (fit, f"{models:04d}")


def test_the_check_at_night_says_how_long_help_takes_and_changes_no_model(cli, returning):
    check = ["recheck", "--user", "a", "--headless", "--night", "--option", "speed=30"]
    strong = cli(*check)
    assert strong["fit"] == "fits" and 5 < strong["help_s"] < 30
    (recording,) = map(read_recording, RecordingStore(returning).paths())
    cued = {trial.matrix.labels[trial.prompt["cue"]] for trial in recording.trials}
    assert (cued, recording.trials[0].prompt["brightness"]) == ({"Wake", "Help"}, 0.25)
    assert cli(*check, "--option", "strength=0", status=1)["fit"] == "too dim"
    assert len(ModelStore(returning).paths()) == 1
