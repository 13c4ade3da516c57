"""Timed samples in microvolts, from amplifiers and from files.

The names in `__init__.pyi` are the public interface; the modules behind them may change. Each is
imported when it is first used, so that `acquisition.text` loads without NumPy.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
