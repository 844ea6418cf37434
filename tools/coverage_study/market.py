"""What a trade's fields mean, written apart from wicker's own code."""

import math
from typing import Any

import numpy as np
import numpy.typing as npt

from .program import Json, tolerance_of

Array = npt.NDArray[np.float64]


def per_asset(trade: Json, field: str, default: Any) -> list[Any]:
    value = trade.get(field, default)
    return value if isinstance(value, list) else [value] * len(trade["spots"])


def weights_of(trade: Json) -> list[float]:
    picks = trade.get("payoff") in ("max", "min", "ranked")
    return per_asset(trade, "weights", 1 if picks else 1 / len(trade["spots"]))


def scale_of(trade: Json) -> float:
    if trade["type"] == "note" or "digital" in trade:
        return float(trade.get("digital", 1))
    spots = [spot / initial for spot, initial in zip(trade["spots"], per_asset(trade, "initial_spots", 1))]
    pairs = list(zip(spots, weights_of(trade)))
    if trade.get("payoff") == "geometric":
        return float(math.prod(spot ** weight for spot, weight in pairs))
    legs = [abs(spot * weight) for spot, weight in pairs]
    return float(sum(legs) if trade.get("payoff", "basket") == "basket" else max(legs))


def target_of(row: Json, price: float) -> float:
    return tolerance_of(row) * max(abs(price), 0.01 * scale_of(row["trade"]))


def integral(curve: Any, times: Array, power: int = 1) -> Array:
    """Quote^power x time, which is linear between pillars and keeps its last slope."""
    if not isinstance(curve, dict):
        return float(curve) ** power * times
    pillars = np.array([0, *curve["times"]])
    totals = np.array([0, *curve["values"]]) ** power * pillars
    slope = (totals[-1] - totals[-2]) / (pillars[-1] - pillars[-2])
    return np.asarray(np.interp(times, pillars, totals) + slope * np.maximum(times - pillars[-1], 0))


class Market:
    """The assets at each of `times`: today, maturity, every pillar between them, and those asked for. No smiles."""

    def __init__(self, trade: Json, more_times: list[float]) -> None:
        vols, yields = per_asset(trade, "vols", None), per_asset(trade, "dividends", 0)
        fundings = [trade["rate"] if rate is None else rate for rate in per_asset(trade, "foreign_rates", None)]
        pillars = [time for curve in [trade["rate"], *vols, *yields, *fundings] if isinstance(curve, dict)
                   for time in curve["times"] if time < trade["maturity"]]
        self.times: Array = np.unique([0.0, trade["maturity"], *pillars, *more_times])
        self.discounts: Array = np.exp(-integral(trade["rate"], self.times))

        given = trade.get("correlation", 0)
        self.correlation: Array = np.array(given) * np.ones((len(vols), len(vols)))
        np.fill_diagonal(self.correlation, 1)
        steps = np.array([np.sqrt(np.maximum(np.diff(integral(vol, self.times, 2)), 0)) for vol in vols]).T
        # Per time: the covariance of the log-returns so far, and each asset's integral of rate - yield.
        self.covariances: Array = from_today(steps[:, :, None] * self.correlation * steps[:, None, :])
        self.carries: Array = np.array([integral(rate, self.times) - integral(paid, self.times)
                                        for rate, paid in zip(fundings, yields)]).T
        quanto = np.multiply(per_asset(trade, "fx_vols", 0), per_asset(trade, "fx_correlations", 0))
        drifts = self.carries - quanto * from_today(steps * np.sqrt(np.diff(self.times))[:, None])
        self.forwards: Array = np.array(trade["spots"]) * np.exp(drifts)


def from_today(steps: Array) -> Array:
    return np.concatenate([np.zeros_like(steps[:1]), np.cumsum(steps, axis=0)])
