"""A book's risk, and the implied values of a trade."""
import json
import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _core
from ._pricing import read_book, read_trade, take_options

ByName = dict[str, float]


@dataclass(frozen=True)
class Scenario:
    """The shifts, and the book under them. A trade that failed here counts at today's price."""

    spots: float
    vols: float
    correlation: float
    value: float
    profit: float
    error_estimate: float
    failed: int
    not_converged: int


@dataclass(frozen=True)
class Risk:
    """Sums over a book, times quantity. The trades that failed are in none. Greeks not asked for are empty or None."""

    value: float
    error_estimate: float
    trades: int
    failed: int
    not_converged: int
    scenarios: list[Scenario]
    problems: list[dict[str, Any]]
    warnings: list[dict[str, Any]]
    unlisted: int
    delta: ByName = field(default_factory=dict)
    cash_delta: ByName = field(default_factory=dict)
    gamma: dict[str, ByName] = field(default_factory=dict)
    vega: ByName = field(default_factory=dict)
    correlation: dict[str, ByName] = field(default_factory=dict)
    rho: float | None = None
    dividend_rho: ByName = field(default_factory=dict)
    theta: float | None = None

    def __repr__(self) -> str:
        counts = {"trades": self.trades, "failed": self.failed, "not converged": self.not_converged,
                  "scenarios": len(self.scenarios), "problems": len(self.problems), "warnings": len(self.warnings)}
        parts = [f"{name} {count}" for name, count in counts.items() if count]
        return f"<Risk: {', '.join([f'{self.value:.8g} +/- {self.error_estimate:.1g}', *parts])}>"

    def to_frame(self) -> Any:
        """A pandas DataFrame with one row a name. Gamma is that of the name with itself."""
        import pandas

        columns = {"delta": self.delta, "cash_delta": self.cash_delta,
                   "gamma": {name: row[name] for name, row in self.gamma.items()},
                   "vega": self.vega, "dividend_rho": self.dividend_rho}
        return pandas.DataFrame({title: sums for title, sums in columns.items() if sums}).rename_axis("name")


@dataclass(frozen=True)
class Implied:
    """Of the `solutions`, `implied` is the nearest to the trade's own value, or else the lowest."""

    implied: float
    error_estimate: float
    converged: bool
    solutions: list[float]
    warnings: list[str]


def risk(trades: Any, /, *, shift_spots: Any = (), shift_vols: Any = (), shift_correlation: Any = (),
         **keywords: Any) -> Risk:
    """Sums value and Greeks by name over a book, and revalues it under all combinations of the shifts.

    Shifts of spots are relative, and the others absolute. The book and the other keywords are those of
    price_book(); the Greeks default to delta, gamma, vega, rho and theta. A trade that fails or misses the
    tolerance gives a RuntimeWarning, and is listed in `problems`. What was assumed of a trade is in `warnings`.
    """
    if keywords.get("greeks") is None:
        keywords["greeks"] = "delta,gamma,vega,rho,theta"
    options = take_options(keywords)
    book, _ = read_book(trades, keywords, options, summed=True)
    raw = json.loads(_core.risk(book, options, _numbers(shift_spots, "shift_spots"), _numbers(shift_vols, "shift_vols"),
                                _numbers(shift_correlation, "shift_correlation")))
    for total in (raw, *raw["scenarios"]):
        if total["error_estimate"] is None:
            total["error_estimate"] = math.inf
    result = Risk(**raw | {"scenarios": [Scenario(**total) for total in raw["scenarios"]]})
    if result.problems:
        first = result.problems[0]
        warnings.warn(f"the totals are incomplete or inexact; the first of the problems is trade {first['id']}: "
                      f"{first['message']}", RuntimeWarning, stacklevel=2)
    for remark in result.warnings:
        if remark["message"].startswith("quantity"):
            warnings.warn(f"trade {remark['id']}: {remark['message']}", RuntimeWarning, stacklevel=2)
    return result


def implied(trade: Mapping[str, Any] | None = None, /, *, price: float, solve_for: str = "vol", between: Any = (),
            **keywords: Any) -> Implied:
    """Solves for the vol, correlation, strike or coupon that gives `price`: one number for all assets, pairs or dates.

    >>> round(implied(spots=[100], rate=0.05, strike=100, maturity=1, type="put", price=9.354).implied, 3)
    0.3

    `between` is the lowest and the highest value to try. The trade and the other keywords are those of price().
    Raises ValueError if no value gives the price, or a whole range does. Several give a RuntimeWarning.
    """
    options = take_options(keywords)
    book = read_trade(trade, keywords, options)
    try:
        target = float(price)
    except (TypeError, ValueError):
        raise ValueError(f"price: must be a number, but is {price!r}") from None
    result = Implied(**_core.implied(book, options, str(solve_for), target, _numbers(between, "between")))
    if len(result.solutions) > 1 or not result.converged:
        warnings.warn("; ".join(result.warnings), RuntimeWarning, stacklevel=2)
    return result


def _numbers(given: Any, name: str) -> list[float]:
    try:
        return [] if given is None else [float(number) for number in np.atleast_1d(given)]
    except (TypeError, ValueError):
        raise ValueError(f"{name}: must be a number or a list of numbers, but is {given!r}") from None
