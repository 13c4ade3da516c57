import math
from dataclasses import replace

from acquisition.sources.replay import ReplaySource
from acquisition.thread import AcquisitionThread
from speller.live.replay import replay_plan
from speller.live.session import Session
from speller.live.transcript import Transcript
from speller.ui.window import Window


def test_a_replay_in_the_window_gives_the_headless_result(qtbot, cli, simulated):
    transcript = Transcript()
    plan = replace(replay_plan(simulated.recording, simulated.model), listeners=[transcript])
    source = ReplaySource(simulated.recording, math.inf)
    with AcquisitionThread(source) as acquisition, Session(acquisition, plan) as session:
        qtbot.addWidget(window := Window())
        window.run_ended.connect(window.close_when_answered)
        window.show_run(session)
        header = window.run.user_screen.header
        window.show()
        qtbot.waitUntil(window.isHidden, timeout=60_000)
    assert header.lines.text == "QUICKBRO▏"
    assert transcript.summary() == cli(
        "replay", simulated.path, "--model", simulated.model_path, "--headless"
    )
