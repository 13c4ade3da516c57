import numpy as np
import pytest
from PyQt5.QtGui import QOpenGLContext

from acquisition.sources.simulated import SimulatedSource
from acquisition.thread import AcquisitionThread
from processing.methods import DEFAULT
from speller.calibration.copy_spelling import CopySpelling
from speller.engine.layout import load_layout
from speller.engine.stimuli import STYLES, Stimuli
from speller.live.run import Plan
from speller.live.session import Session
from speller.ui.user_screen.flasher import Flasher
from speller.ui.user_screen.matrix import Matrix

PAGE = load_layout("classic").home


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
