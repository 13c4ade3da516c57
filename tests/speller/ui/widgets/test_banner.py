import logging

from speller.system.notices import NEWS, Notice
from speller.ui.widgets import theme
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


def test_news_is_not_amber_and_what_has_been_read_goes_when_the_carer_moves_on(qtbot, monkeypatch):
    monkeypatch.setattr("speller.ui.widgets.banner.READ_S", 0)
    monkeypatch.setattr("speller.ui.widgets.banner.NEWS_MS", 50)
    qtbot.addWidget(banner := Banner())

    def colour():
        return banner.grab().toImage().pixelColor(6, banner.height() // 2).name()

    log = logging.getLogger(__name__)
    (notice := Notice(log)).set("standing")
    log.warning("unread")
    log.warning("read")
    assert colour() == theme.WARNING
    log.warning("good", extra=NEWS)
    assert (colour(), banner.warnings) == (theme.CALM, 3)
    qtbot.waitUntil(lambda: banner.message.text() == "Read")
    banner.move_on()
    notice.withdraw()
    banner.stop_listening()
    assert (banner.message.text(), banner.warnings) == ("Unread", 1)
