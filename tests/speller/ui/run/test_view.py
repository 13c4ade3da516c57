from PyQt5.QtWidgets import QPlainTextEdit

from acquisition.sources.replay import ReplaySource
from acquisition.thread import AcquisitionThread
from speller.live.replay import replay_plan
from speller.live.session import Session
from speller.ui.run.view import RunView


def test_with_a_screen_of_their_own_the_user_sees_only_the_stage(qapp, qtbot, simulated):
    source = ReplaySource(simulated.recording, 16)
    plan = replay_plan(simulated.recording, simulated.model)
    with AcquisitionThread(source) as acquisition, Session(acquisition, plan) as session:
        qtbot.addWidget(view := RunView(session, qapp.primaryScreen()))
        view.show()
        view.start()
        qtbot.waitUntil(
            lambda: view.operator_panel.findChild(QPlainTextEdit).toPlainText() != "",
            timeout=60_000,
        )
        assert view.user_screen.isFullScreen()
        assert view.user_screen.window() is not view.operator_panel.window()
        view.stop()
    assert view.user_screen.isHidden()
