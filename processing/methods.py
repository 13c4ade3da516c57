"""The table of named methods."""

import json
from dataclasses import replace

from processing.base import EpochEstimator, ProcessingError
from processing.classifiers.linear import LinearSVM, ShrinkageLDA
from processing.classifiers.network import SmallNetwork
from processing.classifiers.one_rule import OneRule
from processing.classifiers.tangent import Blend, TangentSpace
from processing.classifiers.toeplitz import TemplateLDA, ToeplitzLDA
from processing.epochs import Decimate, EpochSpec
from processing.filter import UNFILTERED, Band
from processing.guard import ArtefactGuard
from processing.method import Method
from processing.spatial import Whitening, Xdawn
from processing.wavelets.cwt_sum import WAVELETS, CwtSum
from processing.wavelets.fisher import FisherSelection, WaveletFeatures
from processing.wavelets.mets import METS
from processing.wavelets.scs import SCS
from processing.wavelets.shrinkage import LowPass, PacketShrinkage, Shrinkage
from processing.wavelets.windows import DWS, SEWS

DEFAULT = Method(
    "METS, the person's SEWS window and template LDA, adapted by cross-validation",
    EpochSpec(),
    {
        "guard": ArtefactGuard(),
        "mets": METS(128, tau=0.7, soft=True),
        "sews": SEWS(128, tau=0.1, shortest_s=0.55),
        "decimate": Decimate(3),
        "whitening": Whitening(),
        "classifier": Blend(TemplateLDA(), TangentSpace(metric="euclid", cost=0.3)),
    },
    {
        "mets": [{"tau": 0.999, "soft": False}, {"tau": [0.3, 0.999]}],
        "sews": [{"tau": 0.02}, {"tau": 0.2}],
        "whitening": [{"ridge": 1.0}],
        "classifier": [{"share": 0.3}],
    },
)

PAPERS_BAND = Band(0.1, 20, low_order=4, high_order=4, notch=False)
USUAL_BAND = Band(0.5, 20, low_order=4, high_order=4, notch=False)


def _plain(summary: str, epochs: EpochSpec, **steps: EpochEstimator) -> Method:
    """A method as its authors had it: the channels are scaled, and artefacts left as they are."""
    return Method(summary, epochs, {"guard": ArtefactGuard(clip=None), **steps})


def _saavedra(summary: str, band: Band = PAPERS_BAND, **steps: EpochEstimator) -> Method:
    epochs = EpochSpec(band, 256, 1.0)
    return _plain(f"{summary}; linear SVM", epochs, **steps, decimate=Decimate(4), svm=LinearSVM())


def _mets_with(summary: str, window: EpochEstimator) -> Method:
    return _saavedra(f"METS and {summary}", mets=METS(), window=window)


def _fatourechi(summary: str, denoise: EpochEstimator) -> Method:
    steps = {"denoise": denoise, "decimate": Decimate(4), "lda": ShrinkageLDA()}
    return _plain(f"{summary}; shrinkage LDA", EpochSpec(USUAL_BAND, 128, 1.0), **steps)


def _wang(summary: str, **steps: EpochEstimator) -> Method:
    steps = {"features": WaveletFeatures(), **steps, "network": SmallNetwork()}
    return _plain(
        f"Wavelet features {summary}; small network", EpochSpec(USUAL_BAND, 240, 0.6), **steps
    )


def _bulanov(wavelet: str) -> Method:
    steps = {"cwt": CwtSum(wavelet=wavelet), "rule": OneRule()}
    method = _plain(f"The {wavelet} CWT sum at Pz; One Rule", EpochSpec(USUAL_BAND, 256), **steps)
    return replace(method, channels=("Pz",), averages=(5, 10, 15, 20))


def _peer(summary: str, **steps: EpochEstimator) -> Method:
    return _plain(summary, EpochSpec(USUAL_BAND), **steps)


def _guarded(method: Method) -> Method:
    summary = f"{method.summary}, with the default's filter and artefact guard"
    return Method(summary, DEFAULT.epochs, {**method.steps, "guard": ArtefactGuard()})


_PEERS = {
    "slda": _peer("Shrinkage LDA", decimate=Decimate(4), lda=ShrinkageLDA()),
    "toeplitz": _peer("Block-Toeplitz LDA", decimate=Decimate(3), lda=ToeplitzLDA()),
    "xdawn-lda": _peer("xDAWN and LDA", decimate=Decimate(4), xdawn=Xdawn(), lda=ShrinkageLDA()),
    "xdawn-ts": _peer("xDAWN covariances in tangent space", tangent=TangentSpace()),
}

METHODS: dict[str, Method] = {
    "default": DEFAULT,
    "no-filter": _saavedra("No filter", UNFILTERED),
    "filter": _saavedra("The papers' filter alone"),
    "sureshrink": _saavedra("SureShrink", denoise=Shrinkage("sure")),
    "minimax": _saavedra("Minimax thresholds", denoise=Shrinkage("minimax")),
    "universal": _saavedra("Universal thresholds", denoise=Shrinkage("universal")),
    "xdawn": _saavedra("xDAWN with three sources", xdawn=Xdawn()),
    "mets": _saavedra("METS", mets=METS()),
    "mets-xdawn": _saavedra("METS before xDAWN", mets=METS(), xdawn=Xdawn()),
    "sews1": _mets_with("a SEWS window for each channel", SEWS(per_channel=True)),
    "sews2": _mets_with("one SEWS window", SEWS()),
    "dws1": _mets_with("one DWS window", DWS()),
    "dws2": _mets_with("a DWS window for each channel", DWS(per_channel=True)),
    "scs": replace(
        _fatourechi("SCS with thresholds from the data", SCS()),
        choices={"denoise": [{"quantile": 0.1}, {"quantile": 0.8}]},
    ),
    "fir": _fatourechi("A 0-4 Hz FIR filter", LowPass()),
    "swt-minimax": _fatourechi(
        "Stationary hard minimax thresholds",
        Shrinkage("minimax", "db5", level=5, soft=False, decimated=False),
    ),
    "packets": _fatourechi("Best-basis wavelet packets", PacketShrinkage()),
    "wavelet-network": _wang("of every electrode"),
    "fisher": _wang("of electrodes chosen by Fisher distance", select=FisherSelection()),
    "fisher-multivariate": _wang(
        "of electrodes chosen by multivariate distance", select=FisherSelection(multivariate=True)
    ),
    **{f"cwt-{wavelet}": _bulanov(wavelet) for wavelet in WAVELETS},
    **_PEERS,
    **{f"{name}-guarded": _guarded(method) for name, method in _PEERS.items()},
}


def find_method(name: str) -> Method:
    """The method called `name`, which may go on with settings: "scs:denoise.threshold=2"."""
    base, *settings = name.split(":")
    if base not in METHODS:
        raise ProcessingError(f"no method is called {base!r}: choose from {', '.join(METHODS)}")
    method = METHODS[base]
    for setting in settings:
        key, _, text = setting.partition("=")
        step, _, parameter = key.partition(".")
        if step not in method.steps or parameter not in method.steps[step].get_params():
            known = [f"{n}.{p}" for n, s in method.steps.items() for p in s.get_params(deep=False)]
            raise ProcessingError(f"{base} has no setting {key!r}: it has {', '.join(known)}")
        usual = method.steps[step].get_params()[parameter]
        try:
            value = text if isinstance(usual, str) else json.loads(text)
        except json.JSONDecodeError:
            raise ProcessingError(
                f"{key} takes a number, a list, true or false: {text!r}"
            ) from None
        method = method.with_setting(step, **{parameter: value})
    return method
