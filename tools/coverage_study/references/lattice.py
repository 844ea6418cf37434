"""Bermudans on two assets: from date to date the heat equation is solved exactly, by a cosine transform."""

import math

import numpy as np
from scipy.fft import dctn, idctn

from ..market import Market, per_asset, scale_of, weights_of
from ..program import Json
from .reference import Reference

REACH = 6.5  # In standard deviations.
# Points per axis, and the angle by which the grid is turned, so that kinks cross it obliquely.
GRIDS = ((256, 0.37), (240, 1.03), (216, 2.21))
COMBINATIONS: dict[str, np.ufunc] = {"basket": np.add, "max": np.maximum, "min": np.minimum}


def price(trade: Json) -> Reference | None:
    has_curves = any(isinstance(vol, dict) for vol in per_asset(trade, "vols", None))
    if trade.get("exercise") != "bermudan" or len(trade["spots"]) != 2 or has_curves:
        return None
    market = Market(trade, trade["exercise_times"])
    # The grids' errors at a kink are erratic and unrelated, so their range stands for the error of their mean.
    values = [on_grid(trade, market, points, angle) for points, angle in GRIDS]
    accuracy = 2 * (max(values) - min(values)) + 2e-7 * scale_of(trade)
    return Reference(sum(values) / len(values), accuracy, "computed: cosine transforms on three grids")


def on_grid(trade: Json, market: Market, points: int, angle: float) -> float:
    covariance = market.covariances[-1]
    turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    loadings = np.linalg.cholesky(covariance) @ turn
    spacing = 2 * (REACH + math.sqrt(covariance.diagonal().max()) / 2) / points
    x = (np.arange(points) - points // 2) * spacing
    factors = [np.outer(np.exp(across * x), np.exp(along * x)) for across, along in loadings]
    squares = (math.pi * np.arange(points) / (points * spacing)) ** 2
    combine = COMBINATIONS[trade.get("payoff", "basket")]
    sign = 1 if trade["type"] == "call" else -1

    dates = [k for k, time in enumerate(market.times) if time in (trade["maturity"], *trade["exercise_times"])]
    value = np.zeros((points, points))
    for date, before in reversed(list(zip(dates, [0, *dates]))):
        medians = market.forwards[date] * weights_of(trade) * np.exp(-market.covariances[date].diagonal() / 2)
        underlying = combine(medians[0] * factors[0], medians[1] * factors[1])
        value = np.maximum(value, sign * market.discounts[date] * (underlying - trade["strike"]))
        decay = np.exp(-squares * (market.times[date] - market.times[before]) / (2 * trade["maturity"]))
        value = idctn(dctn(value) * np.outer(decay, decay))
    return float(value[points // 2, points // 2])
