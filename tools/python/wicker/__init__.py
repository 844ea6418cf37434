"""Prices options and notes on baskets of assets, with an error estimate and Greeks."""

from ._core import version as __version__
from ._desk import Implied, Risk, Scenario, implied, risk
from ._market import Market
from ._pricing import price, price_book
from ._results import Failure, Greeks, Outlook, Result, Results, SurfaceFit

__all__ = ["Failure", "Greeks", "Implied", "Market", "Outlook", "Result", "Results", "Risk", "Scenario", "SurfaceFit",
           "__version__", "implied", "price", "price_book", "risk"]
