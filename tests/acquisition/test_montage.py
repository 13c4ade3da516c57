import pytest

from acquisition import AcquisitionError, Montage
from acquisition.electrodes import PAPERS_MONTAGE, find_channels
from acquisition.montage import Signal, microvolts_per
from acquisition.presets import BIOSEMI_32

BIOSEMI = ["Trig1", *(f"A{n + 1}" for n in range(32)), *(f"EX{n + 1}" for n in range(8)), "AUX1"]


def describe(name, labels, unit="microvolts", **montage):
    return Montage(**montage).apply(name, 512, [Signal(label, unit, "EEG") for label in labels])


def test_biosemi_is_renamed_referenced_and_rid_of_its_other_channels():
    info, _ = describe("BioSemi", BIOSEMI)
    assert list(info.eeg_channels) == BIOSEMI_32
    assert info.reference == info.eeg
    info, _ = describe("BioSemi", BIOSEMI, channels=("Pz", "cz"), reference=("EX1", "EX2"))
    assert (info.eeg_channels, info.reference_channels) == (("Pz", "Cz"), ("EX1", "EX2"))


def test_gusbamp_keeps_its_own_reference_and_can_be_named():
    labels = [*map(str, range(1, 11)), "Digital IOs"]
    info, _ = describe("g.USBamp-1", labels, preset="gusbamp-10")
    assert (info.eeg_channels[0], len(info.eeg), info.reference) == ("Fz", 10, ())
    with pytest.raises(AcquisitionError, match="2 names were given for its 10"):
        describe("g.USBamp-1", labels, names=("a", "b"))


@pytest.mark.parametrize(
    ("unit", "size"),
    [
        ("microvolts", 1),
        ("uV", 1),
        ("µV", 1),
        ("-6", 1),
        ("", 1),
        ("mV", 1e3),
        ("volts", 1e6),
        ("g", None),
    ],
)
def test_units(unit, size):
    assert microvolts_per(unit) == size


def test_a_wrong_unit_can_be_overridden_and_a_trigger_is_never_scaled():
    assert describe("x", ["Cz", "Trigger"], unit="V")[1].tolist() == [1e6, 1]
    assert Montage(unit="V").apply("x", 250, [Signal("Cz", "uV")])[1].tolist() == [1e6]


def test_channels_are_found_by_alias_in_any_order_or_the_differences_are_listed():
    assert find_channels(["P7", "Cz"], ["EEG CZ-REF", "O1", "t5"]) == (2, 0)
    with pytest.raises(AcquisitionError, match="lacks PO7 PO8; it has Cz Pz"):
        find_channels(["Cz", "PO7", "PO8"], ["Cz", "Pz"])


@pytest.mark.parametrize(
    "labels",
    ["Fp1 F3 C3 P3 O1 F7 T3 T5 Fz Fp2 F4 C4 P4 O2 F8 T4".split(), [f"Ch{n}" for n in range(1, 17)]],
)
def test_gusbamp_10_goes_by_the_inputs_whatever_labels_the_connector_ships(labels):
    info, _ = describe("g.USBamp", labels, preset="gusbamp-10")
    assert (info.eeg, info.eeg_channels) == (tuple(range(10)), PAPERS_MONTAGE)


def test_labels_that_say_nothing_and_a_preset_that_cannot_apply_get_a_warning(caplog):
    describe("g.USBamp", "Fp1 F3 C3 P3 O1 F7".split())
    describe("g.USBamp", ["1", "2"], preset="gusbamp-10")
    assert "connector's own" in caplog.messages[0]
    assert "cannot apply: it has 2 EEG channels" in caplog.messages[1]


def test_a_channel_declared_as_anything_else_is_not_eeg():
    signals = [
        Signal("Cz", "", "eeg"),
        Signal("Link Quality", "", "Link"),
        Signal("STESync", "", "Sync"),
    ]
    assert Montage().apply("x", 250, [*signals, Signal("Interpolate")])[0].eeg_channels == ("Cz",)


def test_a_unit_may_be_a_factor_and_an_exponent_stays_one():
    gains = [describe("x", ["Cz"], unit=unit)[1][0] for unit in ("-6", "0")]
    factors = [Montage(unit=unit).microvolts_per("V") for unit in ("0.022", "2", "-6")]
    assert (gains, factors) == ([1, 1e6], [0.022, 2, 1])
