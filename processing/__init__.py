"""From arrays of EEG to evidence.

The names below are the public interface; the modules behind them may change.
"""

from processing.base import EpochClassifier, EpochTransformer, ProcessingError
from processing.epochs import Decimate, EpochSpec
from processing.filter import Band
from processing.guard import ArtefactGuard
from processing.method import Method
from processing.methods import METHODS
from processing.model import load_model
from processing.wavelets.mets import METS
from processing.wavelets.windows import DWS, SEWS

__all__ = [
    "DWS",
    "METHODS",
    "METS",
    "SEWS",
    "ArtefactGuard",
    "Band",
    "Decimate",
    "EpochClassifier",
    "EpochSpec",
    "EpochTransformer",
    "Method",
    "ProcessingError",
    "load_model",
]
