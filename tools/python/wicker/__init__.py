"""Prices options and notes on baskets of assets, with an error estimate and Greeks."""

from ._core import version as __version__
from ._pricing import price, price_book
from ._results import Failure, Greeks, Outlook, Result, Results, SurfaceFit

__all__ = ["Failure", "Greeks", "Outlook", "Result", "Results", "SurfaceFit", "__version__", "price", "price_book"]
