from dataclasses import replace

import numpy as np
import pytest

from acquisition import ReadOptions, Recording, RecordingError, StreamInfo
from acquisition.formats.markers import find_flashes, suggest_options
from acquisition.recording import Marker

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
    assert suggest_options([Marker(*m) for m in coded])["--columns"] == "7,8,9,10,11,12"


def test_a_trigger_word_is_cut_to_16_bits_even_if_negative():
    samples = BLANK.samples.copy()
    samples[:, 1] = -(2**23)
    samples[[100, 101, 300], 1] += [1, 1, 2]
    assert find_flashes(replace(BLANK, samples=samples), ReadOptions()).markers == (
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
