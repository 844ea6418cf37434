"""Prices European, Bermudan and American basket options, with an error estimate and Greeks."""

from ._core import version as __version__
from ._pricing import price, price_book
from ._results import Failure, Greeks, Result

__all__ = ["Failure", "Greeks", "Result", "__version__", "price", "price_book"]
