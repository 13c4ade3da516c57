"""The operator's plots: the EEG traces, and the averaged response."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QWidget

from processing.base import Array
from speller.live.signal_monitor import WINDOW_S, SignalReport
from speller.ui.widgets import theme
from speller.ui.widgets.basics import column

TRACE_UV = 80.0  # from one trace to the next, at the least
TRACE_PIXELS = 15


class _Plot(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.plot: Any = pg.PlotWidget(background=theme.PANEL, enableMenu=False)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for side in ("left", "bottom"):
            axis = self.plot.getAxis(side)
            axis.setTextPen(theme.MUTED)
            axis.setPen(theme.LINE)
            axis.setStyle(tickFont=theme.font(12), tickLength=0, maxTickLevel=0)
        self.setLayout(column(self.plot))
        self.setAccessibleName(name)
        self.setMinimumHeight(70)


class Traces(_Plot):
    """The last seconds of EEG. If not all channels fit, evenly spaced ones are shown."""

    def __init__(self) -> None:
        super().__init__("EEG traces")
        self._curve = pg.PlotCurveItem(pen=theme.ACCENT, connect="finite")
        self._names: Sequence[str] = ()
        self.plot.addItem(self._curve)
        self.plot.hideAxis("bottom")
        self.plot.setXRange(-WINDOW_S, 0, padding=0.01)

    def show_report(self, report: SignalReport) -> None:
        count = min(len(report.channels), max(1, self.height() // TRACE_PIXELS))
        shown = np.linspace(0, len(report.channels) - 1, count).round().astype(int)
        if (names := [report.channels[n] for n in shown]) != self._names:
            self._names = names
            self.plot.getAxis("left").setTicks([[(-n, name) for n, name in enumerate(names)]])
            self.plot.setYRange(0.3 - count, 0.7, padding=0)
        step = max(1, round(report.rate_hz / 64))
        traces = report.traces[::step, shown]
        spacing_uv = TRACE_UV * max(1, round(np.median(traces.std(axis=0)) / 12))
        heights = np.clip(traces / spacing_uv, -0.9, 0.9) - np.arange(count)
        heights[-1] = np.nan  # lifts the pen between one channel and the next
        times_s = np.arange(-len(heights), 0) * step / report.rate_hz
        self._curve.setData(np.tile(times_s, count), heights.T.ravel())


class Response(_Plot):
    """The averages after attended and other flashes, at the channel where they differ most."""

    def __init__(self) -> None:
        super().__init__("The response")
        dashed = pg.mkPen(theme.MUTED, style=Qt.PenStyle.DashLine)
        pens = (dashed, pg.mkPen(theme.ACCENT, width=2))
        self._curves = [self.plot.plot(pen=pen) for pen in pens]
        self.start((), np.zeros(1))

    def start(self, channels: Sequence[str], times_s: Array) -> None:
        self._channels, self._times_ms = channels, 1000 * times_s
        self._sums, self._counts = np.zeros((2, len(channels), len(times_s))), np.zeros(2)
        self.plot.setXRange(0, self._times_ms[-1])
        self._title("The response will show here")

    def add(self, epochs: Array, target: Array) -> None:
        for number, label in enumerate((~target, target)):
            self._sums[number] += np.nan_to_num(epochs[label]).clip(-50, 50).sum(axis=0)
            self._counts[number] += label.sum()
        means = self._sums / np.maximum(self._counts, 1)[:, None, None]
        best = int(np.square(means[1] - means[0]).sum(axis=1).argmax())
        for curve, mean in zip(self._curves, means[:, best], strict=True):
            curve.setData(self._times_ms, mean)
        self._title(f"{self._channels[best]}: attended ━, others ┅ (µV, ms)")

    def _title(self, text: str) -> None:
        self.plot.setTitle(html.escape(text), color=theme.MUTED, size="13px")
