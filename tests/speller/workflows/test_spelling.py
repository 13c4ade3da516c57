from speller.engine.stimuli import Stimuli
from speller.workflows.spelling import warn_of_other_stimuli


def test_other_flashes_than_the_calibrations_get_a_warning(simulated, caplog):
    warn_of_other_stimuli(simulated.model, Stimuli())
    assert not caplog.text
    warn_of_other_stimuli(simulated.model, Stimuli(off_ms=300))
    assert "off_ms 125.0, and now 300" in caplog.text
