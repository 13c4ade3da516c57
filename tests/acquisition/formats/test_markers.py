from dataclasses import replace

import numpy as np
import pytest

from acquisition import ReadOptions, Recording, RecordingError, StreamInfo
from acquisition.formats.markers import find_flashes
from acquisition.formats.suggestions import suggest
from acquisition.montage import roles_of
from acquisition.recording import Marker
from tests.lab_files import states

BLANK = Recording(
    StreamInfo("x", 100, ("Cz", "Status"), (0,)), np.zeros((9000, 2)), np.arange(9000) / 100
)
CODES = {"rows": tuple("123456"), "columns": tuple(map(str, range(7, 13)))}


def flashes(markers, **options):
    return find_flashes(BLANK.with_markers(Marker(*m) for m in markers), ReadOptions(**options))


@pytest.mark.parametrize("name", ["S  2", "s2", "2", "Stimulus/S  2"])
def test_a_marker_answers_to_its_usual_spellings(name):
    markers = [
        (1, "Stimulus/S  1"),
        (2, "Stimulus/S  2"),
        (3, "Response/R  2"),
        (4, "Stimulus/S 12"),
    ]
    found = flashes(markers, target=(name,), nontarget=("S 1",)).flashes
    assert [(flash.onset_s, flash.target) for flash in found] == [(1, False), (2, True)]


def test_codes_with_a_separate_target_marker_or_with_codes_of_their_own():
    coded = [(code / 5, str(code)) for code in range(1, 13)]
    assert flashes([*coded, (0.41, "T"), (1.79, "T")], target=("T",), **CODES).text == "I"
    offset = [(time_s, str(int(code) + 100 * (code in "29"))) for time_s, code in coded]
    either = {name: tuple(f"{c}|{int(c) + 100}" for c in codes) for name, codes in CODES.items()}
    assert flashes(offset, target=("102", "109"), **either).text == "I"


def test_a_trigger_word_is_cut_to_16_bits_even_if_negative():
    samples = BLANK.samples.copy()
    samples[:, 1] = -(2**23)
    samples[[100, 101, 300], 1] += [1, 1, 2]
    assert find_flashes(
        replace(BLANK, samples=samples, roles=roles_of(BLANK.info)), ReadOptions()
    ).markers == (
        (1, "1"),
        (3, "2"),
    )


def openvibe(targets, lines):
    markers = []
    for trial, pair in enumerate(targets):
        markers += [(10 * trial, str(33024 + line)) for line in pair]  # the cue: no flash follows
        for line in range(1, lines + 1):
            at = 10 * trial + 2 + 0.2 * line
            markers += [(at, str(33024 + line)), (at, "33285" if line in pair else "33286")]
            markers += [(at + 0.06, "32779"), (at + 0.16, "32780")]
    return markers


def test_openvibe_flashes_are_timed_by_the_flash_and_the_matrix_is_inferred():
    recording = flashes(openvibe([(1, 8), (2, 9)], 12))
    assert (recording.text, len(recording.flashes)) == ("BI", 24)
    first = recording.flashes[0]
    assert (first.onset_s, first.duration_s) == pytest.approx((2.26, 0.1))
    assert flashes(openvibe([(3, 7), (1, 4)], 7)).trials[0].matrix.rows == 3
    with pytest.raises(RecordingError, match="--rows"):
        flashes(openvibe([(1, 7)], 7))


@pytest.mark.parametrize(
    ("markers", "options", "message"),
    [
        (
            [(1, "a"), (2, "b")],
            {"target": ("c",), "nontarget": ("a",)},
            "no marker c; it has 'a', 'b'",
        ),
        ([(1, "a"), (2, "b")], {"target": ("a",)}, "both --target and --nontarget"),
        ([(1, "a"), (2, "b")], {"target": ("a",), "nontarget": ("A",)}, "the same markers"),
        ([(1.7e12, "Target"), (1.8e12, "NonTarget")], {}, "another clock"),
    ],
)
def test_what_cannot_be_mapped_is_named(markers, options, message):
    with pytest.raises(RecordingError, match=message):
        flashes(markers, **options)


def test_minus_one_is_not_one_and_a_field_can_be_named():
    found = flashes([(1, "-1"), (2, "1")], target=("1",), nontarget=("-1",)).flashes
    assert [flash.target for flash in found] == [False, True]
    found = flashes([(1, "7;hit"), (2, "8;miss")], target=("hit",), nontarget=("miss",)).flashes
    assert [flash.target for flash in found] == [True, False]


def test_openvibes_events_by_name():
    names = {"33285": "Target", "33286": "NonTarget"}
    names |= {"32779": "VisualStimulationStart", "32780": "VisualStimulationStop"}
    named = [
        (time_s, "OVTK_StimulationId_" + names.get(code, f"Label_{int(code) - 33024:02X}"))
        for time_s, code in openvibe([(1, 8), (2, 12)], 12)
    ]
    assert flashes(named).text == "BL"


def suggested(markers):
    return suggest(flashes(markers))


def test_a_heartbeat_is_never_suggested_for_a_flash():
    oddball = [(1 + n / 2, "rare" if n % 7 in (3,) or n % 31 == 0 else "usual") for n in range(100)]
    pings = [(n / 10 + 0.03, "ping") for n in range(800)]
    assert suggested(oddball + pings).options == {"--target": "rare", "--nontarget": "usual"}
    assert suggested([m for m in oddball if m[1] == "rare"] + pings).options == {}


@pytest.mark.parametrize("rows_first", [True, False])
def test_the_order_of_rows_and_columns_is_said_to_be_open(rows_first):
    markers, rng = [], np.random.default_rng(0)
    for trial, letter in enumerate("TEST"):
        row, column = divmod(ord(letter) - ord("A"), 6)
        attended = (row + 1, column + 7) if rows_first else (column + 1, row + 7)
        for n, code in enumerate(np.concatenate([rng.permutation(12) + 1 for _ in range(3)])):
            time_s = 1 + 10 * trial + n / 5
            markers += [(time_s, str(code)), *[(time_s, "hit")] * (code in attended)]
    options, doubt = suggested(markers)
    assert options["--rows" if rows_first else "--columns"] == "1,2,3,4,5,6"
    assert options["--target"] == "hit" and "does not say" in doubt and "spells TEST" in doubt


def test_codes_and_labels_on_channels_that_share_a_value(simulated):
    samples = np.column_stack([simulated.recording.samples[:, 0], *states(simulated.recording)])
    info = StreamInfo("x", 256, ("Cz", "StimulusCode", "StimulusType"), (0,))
    run = Recording(info, samples, simulated.recording.stamps_s, roles=roles_of(info))
    options, _ = suggest(find_flashes(run, ReadOptions()))
    assert (options["--target"], options["--rows"]) == (
        "StimulusType/1",
        "StimulusCode/1,2,3,4,5,6",
    )
    found = find_flashes(run, ReadOptions(target=("StimulusType/1",), **CODES))
    assert (found.text, len(found.flashes)) == ("QUICKBRO", len(simulated.recording.flashes))
