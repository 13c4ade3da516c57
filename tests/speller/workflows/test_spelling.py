from dataclasses import replace

from acquisition import Montage, Setup, lsl
from speller.engine.stimuli import Stimuli
from speller.workflows.connection import Connection
from speller.workflows.spelling import reconnected_for, warn_of_other_stimuli


def test_other_flashes_than_the_calibrations_get_a_warning(simulated, caplog):
    warn_of_other_stimuli(simulated.model, Stimuli())
    assert not caplog.text
    warn_of_other_stimuli(simulated.model, Stimuli(off_ms=300))
    assert "off_ms 125.0, and now 300" in caplog.text


def test_a_model_made_when_a_preset_did_nothing_still_finds_its_channels(data, simulated):
    old = tuple(f"Ch{n + 1}" for n in range(12))
    model = replace(simulated.model, description=replace(simulated.model.description, channels=old))
    stream = lsl.pylsl.StreamInfo("g.USBamp", "EEG", 12, 256, "float32", "g")
    stream.set_channel_labels(list(old))
    outlet = lsl.pylsl.StreamOutlet(stream)
    with reconnected_for(
        model, Connection(data, Setup("lsl", Montage("gusbamp-10")))
    ) as connection:
        assert connection.info.eeg_channels == old
    del outlet
