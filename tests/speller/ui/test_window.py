import math
from dataclasses import replace

import numpy as np
import pytest
from PyQt5.QtGui import QOpenGLContext
from PyQt5.QtWidgets import QPlainTextEdit

from acquisition.sources.replay import ReplaySource
from acquisition.sources.simulated import SimulatedSource
from acquisition.thread import AcquisitionThread
from processing.methods import DEFAULT
from speller.calibration.copy_spelling import CopySpelling
from speller.engine.layout import load_layout
from speller.engine.stimuli import STYLES, Stimuli
from speller.live.replay import replay_plan
from speller.live.run import Plan
from speller.live.session import Session
from speller.live.transcript import Transcript
from speller.ui.flasher import Flasher
from speller.ui.matrix import Matrix
from speller.ui.run_view import RunView
from speller.ui.run_window import RunWindow

PAGE = load_layout("classic").home


def test_a_replay_in_the_window_gives_the_headless_result(qtbot, cli, simulated):
    transcript = Transcript()
    plan = replace(replay_plan(simulated.recording, simulated.model), listeners=[transcript])
    source = ReplaySource(simulated.recording, math.inf)
    with AcquisitionThread(source) as acquisition, Session(acquisition, plan) as session:
        qtbot.addWidget(window := RunWindow(session, "A replay"))
        window.show()
        qtbot.waitUntil(window.isHidden, timeout=60_000)
    assert window.view.stage.header.lines.text == "QUICKBRO▏"
    assert transcript.summary() == cli(
        "replay", simulated.path, "--model", simulated.model_path, "--headless"
    )


@pytest.mark.parametrize("style", STYLES)
def test_a_flash_changes_its_own_cells_and_the_photodiodes_patch(qtbot, style):
    matrix = Matrix(Stimuli(style=style, photodiode=True), None)
    qtbot.addWidget(matrix.widget)
    matrix.widget.resize(600, 656)
    matrix.show_page(PAGE)

    def cells(lit):
        matrix.light(lit)
        image = matrix.widget.grab().toImage()
        return [image.copy(x, y, 100, 100) for y in range(0, 700, 100) for x in range(0, 600, 100)]

    pairs = zip(cells(()), cells((1, 7, 35)), strict=True)
    assert [cell for cell, (dark, lit) in enumerate(pairs) if dark != lit] == [1, 7, 35, 36]


@pytest.mark.parametrize("frame_s", [None, 1 / 60])
def test_every_flash_is_shown_and_stamped_with_or_without_opengl(qapp, qtbot, frame_s):
    if frame_s and (qapp.platformName() == "offscreen" or not QOpenGLContext().create()):
        pytest.skip("there is no OpenGL here")
    task, matrix = CopySpelling(PAGE, [0], DEFAULT, 1), Matrix(Stimuli(), frame_s)
    qtbot.addWidget(matrix.widget)
    matrix.widget.show()
    source = SimulatedSource(0, speed=3)
    with AcquisitionThread(source) as acquisition, Session(acquisition, Plan(task)) as session:
        flasher = Flasher(session, matrix)
        session.start()
        qtbot.waitUntil(lambda: session.view.finished, timeout=60_000)
        flasher.stop()
    (trial,) = task.trials
    assert len({flash.cells for flash in trial.flashes}) == 12
    assert np.diff([flash.onset_s for flash in trial.flashes]).min() > 0


def test_with_a_screen_of_their_own_the_user_sees_only_the_stage(qapp, qtbot, simulated):
    source = ReplaySource(simulated.recording, 16)
    plan = replay_plan(simulated.recording, simulated.model)
    with AcquisitionThread(source) as acquisition, Session(acquisition, plan) as session:
        qtbot.addWidget(view := RunView(session, qapp.primaryScreen()))
        view.show()
        view.start()
        qtbot.waitUntil(
            lambda: view.console.findChild(QPlainTextEdit).toPlainText() != "", timeout=60_000
        )
        assert view.stage.isFullScreen()
        assert view.stage.window() is not view.console.window()
        view.stop()
    assert view.stage.isHidden()
