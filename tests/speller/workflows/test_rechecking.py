import pytest

from speller.people.model_store import ModelStore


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
