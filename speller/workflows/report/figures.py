"""The report's figures, as PNG data for an `img` element."""

import base64
import io
import warnings

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from processing import METS, SEWS
from processing.base import Array
from processing.model import Model
from processing.wavelets.semblance import FREQUENCIES_HZ
from speller.calibration.labelled_epochs import LabelledEpochs
from speller.evaluation.electrodes import Electrodes

ACCENT, MUTED = "#0b6e8a", "#8a939b"
TIME = "ms after the flash"
MOST_BARS = 32


def draw_all(
    model: Model, examples: LabelledEpochs, electrodes: Electrodes | None
) -> dict[str, str]:
    spec, guard = model.description.epochs, model.decoder.guard
    accepted = ~guard.rejects(examples.epochs)
    epochs, target = guard.apply(examples.epochs[accepted]), examples.target[accepted]
    times_ms = 1000 * spec.times_s
    means = np.stack([epochs[label].mean(axis=0) for label in (target, ~target)])
    best = int(np.square(means[0] - means[1]).sum(axis=1).argmax())
    scale = 1 / (guard.gains_[best] or 1)
    unit = f"{examples.channels[best]}, {'µV' if examples.info.in_microvolts else 'file units'}"
    mets = next((step for step in model.decoder.steps if isinstance(step, METS)), None)
    one = epochs[target][:1]
    denoised = (mets or METS(spec.rate_hz).fit(one)).apply(one)

    drawn = {
        "averages": _pair(times_ms, means[:, best] * scale, "Attended", "Other flashes", unit),
        "semblance": _semblance(
            SEWS(spec.rate_hz).semblance(epochs, target)[:, 0], times_ms, model
        ),
        "mets": _pair(
            times_ms, np.vstack([denoised, one])[:, best] * scale, "After METS", "Before", unit
        ),
        "accuracy": _accuracy(model.description.figures["letter_accuracy"]),
    }
    if electrodes:
        drawn["electrodes"] = _worth(electrodes)
    return {name: _png(axes) for name, axes in drawn.items()}


def _axes(x: str, y: str) -> Axes:
    figure = Figure((6.4, 3.2))
    axes = figure.add_axes((0.14, 0.19, 0.83, 0.77))
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_xlabel(x)
    axes.set_ylabel(y, parse_math=False)
    return axes


def _pair(times_ms: Array, signals: Array, first: str, second: str, unit: str) -> Axes:
    axes = _axes(TIME, unit)
    axes.plot(times_ms, signals[1], "--", color=MUTED, label=second)
    axes.plot(times_ms, signals[0], color=ACCENT, linewidth=2, label=first)
    axes.legend(frameon=False)
    return axes


def _semblance(products: Array, times_ms: Array, model: Model) -> Axes:
    axes, largest = _axes(TIME, "Hz"), np.abs(products).max() or 1
    axes.pcolormesh(times_ms, FREQUENCIES_HZ, products, cmap="RdBu", vmin=-largest, vmax=largest)
    for edge_ms in model.window_ms:
        axes.axvline(edge_ms, color="black", linewidth=2, clip_on=False)
    return axes


def _accuracy(shares: list[float]) -> Axes:
    axes = _axes("Sequences", "Letters right, %")
    axes.plot(np.arange(len(shares)) + 1, 100 * np.array(shares), "o-", color=ACCENT, clip_on=False)
    axes.set_ylim(0, 100)
    axes.locator_params("x", integer=True)
    return axes


def _worth(electrodes: Electrodes) -> Axes:
    names = sorted(electrodes.worth, key=lambda name: -electrodes.worth[name])[:MOST_BARS]
    axes = _axes("", "Fisher distance, alone")
    axes.bar(range(len(names)), [electrodes.worth[name] for name in names], color=ACCENT)
    axes.set_xticks(range(len(names)), names, rotation=90 * (len(names) > 10), parse_math=False)
    return axes


def _png(axes: Axes) -> str:
    picture = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):  # a name may have letters that the font lacks
        axes.figure.savefig(picture, format="png", dpi=130, metadata={"Software": None})  # type: ignore[union-attr]
    return "data:image/png;base64," + base64.b64encode(picture.getvalue()).decode()
