import json
from collections import Counter

import numpy as np
import pytest

from acquisition import RecordingError, read_recording


@pytest.fixture(scope="module")
def expectations(recordings):
    expected = json.loads((recordings / "formats/expected.json").read_text("utf-8"))
    return lambda key: [
        (read_recording(recordings / "formats" / n), e) for n, e in expected.items() if key in e
    ]


def test_the_formats_that_mne_reads(expectations):
    files = expectations("annotation_counts")
    assert len(files) == 11
    for recording, expected in files:
        assert (recording.info.rate_hz, len(recording.samples)) == (
            expected["rate"],
            expected["samples"],
        )
        assert list(recording.info.channels) == expected["channels"]
        np.testing.assert_allclose(
            recording.samples[:5, 0] / 1e6, expected["first_channel_first5_SI"], 1e-6
        )
        counts = expected["annotation_counts"] | expected.get("status_event_counts", {})
        assert counts.items() <= Counter(marker.text for marker in recording.markers).items()
        first = [
            (row / expected["rate"], str(code))
            for row, code in expected.get("first_status_events", [])
        ]
        for (time_s, text), marker in zip(
            first or expected["first_annotations"], recording.markers, strict=False
        ):
            assert marker == (pytest.approx(time_s, abs=1e-5), text)


def test_xdf_with_its_clock_offsets(expectations):
    files = expectations("streams")
    assert len(files) == 3
    for recording, expected in files:
        stream = next(s for s in expected["streams"] if s["name"] == recording.info.name)
        assert recording.samples.shape == (stream["samples"], stream["channels"])
        assert recording.samples[0, :4].tolist() == stream["first_sample"]
        # The expected times are smoothed, and ours are raw.
        assert recording.stamps_s[[0, -1]] == pytest.approx(stream["first_last_time"], abs=0.15)
        texts = [s for s in expected["streams"] if s["format"] == "string" and s["samples"]]
        assert len(recording.markers) == texts[0]["samples"]
        assert recording.markers[0].time_s == pytest.approx(texts[0]["first_last_time"][0])


def test_openbci_and_brainflow_tables(expectations):
    files = expectations("first_row")
    assert len(files) == 3
    for recording, expected in files:
        rate_hz, channels = (250, 8) if expected["header"] else (200, 4)
        assert (recording.info.rate_hz, len(recording.samples)) == (rate_hz, expected["rows"])
        first = list(map(float, expected["first_row"].replace(",", " ").split()[1 : 1 + channels]))
        assert recording.samples[0, list(recording.info.eeg)] == pytest.approx(first)


def test_an_average_peaks_where_its_authors_say_and_a_missing_file_is_named(recordings):
    average = read_recording(recordings / "led-averages/LED_28_06_2012_104-T.vhdr")
    pz = average.samples[:, average.info.channels.index("Pz")]
    assert pz.max() == pytest.approx(24.6, abs=0.05)
    assert average.stamps_s[pz.argmax()] - average.markers[0].time_s == pytest.approx(0.351)
    with pytest.raises(RecordingError, match=r"no LED_28_06_2012_104\.eeg"):
        read_recording(recordings / "led-averages/LED_28_06_2012_104.vhdr")
