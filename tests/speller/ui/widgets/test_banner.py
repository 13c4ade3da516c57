import logging

from speller.system.notices import Notice
from speller.ui.widgets.banner import Banner


def test_warnings_queue_and_go_when_their_cause_does(qtbot):
    qtbot.addWidget(banner := Banner())
    notice = Notice(log := logging.getLogger(__name__), "Over.")
    log.warning("first")
    notice.set("second")
    log.warning("third")
    assert (banner.message.text(), banner.ok.text()) == ("Third", "OK (2 more)")
    banner.ok.click()
    notice.set("")
    assert banner.message.text() == "First"
    banner.ok.click()
    banner.stop_listening()
    assert banner.isHidden()
