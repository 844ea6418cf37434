"""Trades with one factor: one asset, a geometric basket, or an exchange of two assets.

Each pays (received x M - given x N)+ for two lognormals M and N of mean 1. In units of M that is a put on N / M.
"""

import math
import pathlib
import subprocess
from dataclasses import dataclass

import numpy as np

from ..market import Array, Market, per_asset, scale_of, weights_of
from ..program import Json
from .quadrature import black
from .reference import Reference

# An escrow is not exponential in time, so the solver is told it this often.
ESCROW_KNOTS = 16
# Within a cell of the boundary the solver's grids may agree on immediate exercise, and be off by this share.
BOUNDARY_ERROR = 5e-7


@dataclass(frozen=True)
class Knot:
    time: float
    variance: float
    received: float  # Both are discounted to today.
    given: float


def dividends_of(trade: Json, field: str) -> list[tuple[float, float]]:
    """Of all the assets, up to maturity."""
    return [(time, value) for schedule in per_asset(trade, field, None) if schedule
            for time, value in zip(schedule["times"], schedule["values"]) if time <= trade["maturity"]]


def ex_dates(trade: Json) -> list[float]:
    return [time for field in ("cash_dividends", "proportional_dividends") for time, _ in dividends_of(trade, field)]


def applies(trade: Json) -> bool:
    weights = weights_of(trade)
    if len(weights) == 1 and trade.get("payoff") != "geometric":
        return bool(trade["strike"] > 0 and weights[0] > 0
                    and not ("cash_dividends" in trade and "proportional_dividends" in trade))
    if ex_dates(trade):
        return False
    if trade.get("payoff") == "geometric":
        return bool(trade["strike"] > 0)
    return (len(weights) == 2 and trade.get("payoff", "basket") == "basket" and trade["strike"] == 0
            and weights[0] > 0 > weights[1])


def one_asset(trade: Json, market: Market, index: int, before_drop: bool) -> tuple[float, float]:
    """The forward of the asset's risky part, and its escrow."""
    now = market.times[index]
    carries = dict(zip(market.times, market.carries[:, 0]))
    cash = [(time, value * math.exp(-carries[time])) for time, value in dividends_of(trade, "cash_dividends")]

    def is_paid(time: float) -> bool:
        return bool(time < now or (time == now and not before_drop))

    kept = math.prod(1 - value for time, value in dividends_of(trade, "proportional_dividends") if is_paid(time))
    risky = 1 - sum(value for _, value in cash) / trade["spots"][0]
    return (market.forwards[index, 0] * risky * kept,
            math.exp(carries[now]) * sum(value for time, value in cash if not is_paid(time)))


def knot_at(trade: Json, market: Market, index: int, before_drop: bool) -> Knot:
    weights: Array = np.array(weights_of(trade), dtype=float)
    covariance, forwards = market.covariances[index], market.forwards[index]
    if trade.get("payoff") == "geometric":
        variance = weights @ covariance @ weights
        long = math.exp(weights @ (np.log(forwards) - covariance.diagonal() / 2) + variance / 2)
        short = trade["strike"]
    elif len(weights) == 2:
        variance = covariance[0, 0] + covariance[1, 1] - 2 * covariance[0, 1]
        long, short = np.abs(weights) * forwards
    else:
        variance = covariance[0, 0]
        forward, escrow = one_asset(trade, market, index, before_drop)
        long, short = weights[0] * forward, trade["strike"] - weights[0] * escrow
    received, given = (long, short) if trade["type"] == "call" else (short, long)
    discount = market.discounts[index]
    return Knot(market.times[index], variance, discount * received, discount * given)


def knots_of(trade: Json) -> list[Knot]:
    """An ex-date has two: before its drop, and after."""
    drops = ex_dates(trade)
    times = [trade.get("exercise_start", 0), *trade.get("exercise_times", []), *drops]
    if "cash_dividends" in trade:
        times += list(np.linspace(0, trade["maturity"], ESCROW_KNOTS + 1)[1:-1].round(7))
    market = Market(trade, times)
    return [knot_at(trade, market, index, before_drop) for index, time in enumerate(market.times)
            for before_drop in ([True, False] if time in drops else [False])]


class Solver:
    """The program wicker-reference, kept running."""

    def __init__(self, path: pathlib.Path) -> None:
        self.process = subprocess.Popen([path.resolve()], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate()

    def price(self, trade: Json) -> Reference | None:
        knots = knots_of(trade)
        if min(min(knot.received, knot.given) for knot in knots) <= 0:
            return None
        floor = 1e-9 * scale_of(trade)
        exercise = trade.get("exercise", "european")
        if exercise == "european":
            last = knots[-1]
            put = black(-1, np.array([last.given]), np.array([last.received]), math.sqrt(last.variance))
            return Reference(float(put[0]), floor, "Black's formula")
        start = trade.get("exercise_start", 0) if exercise == "american" else math.inf
        lines = [str(len(knots))]
        for knot, after in zip(knots, [*knots[1:], None]):
            drops = after is not None and after.time == knot.time
            allowed = knot.time > start or (not drops and knot.time in (start, *trade.get("exercise_times", [])))
            lines.append(f"{knot.time:.17g} {knot.variance:.17g} {knot.received:.17g} {knot.given:.17g} {int(allowed)} "
                         f"{int(knot.time >= start)}")
        assert self.process.stdin and self.process.stdout
        print("\n".join(lines), file=self.process.stdin, flush=True)
        value, accuracy = map(float, self.process.stdout.readline().split())
        return Reference(value, accuracy + BOUNDARY_ERROR * value + floor,
                         "computed: finite differences on one factor, extrapolated")
