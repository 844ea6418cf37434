"""What the families of random trades are made from."""

import math
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random

from ..program import Json

DAY = 1 / 365
EVERY_TOLERANCE = (1e-2, 1e-3, 1e-4, 1e-4)
LOOSE = (1e-2, 1e-3, 1e-3)


@dataclass(frozen=True)
class Family:
    draw: Callable[[Random], Json]
    share: float  # Of the trades, relative to the other families.
    tolerances: tuple[float, ...] = EVERY_TOLERANCE


def between(rng: Random, low: float, high: float, digits: int = 3) -> float:
    return round(rng.uniform(low, high), digits)


def several(rng: Random, count: int, low: float, high: float) -> list[float]:
    return [between(rng, low, high) for _ in range(count)]


def equal_steps(maturity: float, count: int) -> list[float]:
    return [round(maturity * k / count, 6) for k in range(1, count)] + [maturity]


def correlation(rng: Random, count: int) -> list[list[float]]:
    """From a few random factors: mostly stock-like, and for few assets sometimes of either sign."""
    market = rng.uniform(0.5, 1.5) if count > 6 or rng.random() < 0.7 else 0.0
    rows = [[market * rng.uniform(0.6, 1.4), rng.gauss(0, 0.45), rng.gauss(0, 0.45)] for _ in range(count)]
    norms = [math.sqrt(sum(x * x for x in row) + rng.uniform(0.2, 1.0)) for row in rows]
    return [[1.0 if i == j else round(sum(a * b for a, b in zip(rows[i], rows[j])) / (norms[i] * norms[j]), 3)
             for j in range(count)] for i in range(count)]


def option(rng: Random, assets: int, payoff: str = "basket", *, vols: tuple[float, float] = (0.1, 0.55),
           maturities: Sequence[float] = (0.025, 0.1, 0.25, 0.5, 1, 1, 2, 3, 5),
           moneyness: float | None = None) -> Json:
    """A European whose underlying is near 100, or for a "spread" near the difference of legs of that size.

    `moneyness` is the strike's distance from there, in standard deviations of one asset.
    """
    spots = several(rng, assets, 20, 200)
    trade: Json = {"payoff": "basket" if payoff == "spread" else payoff, "type": rng.choice(["call", "put"]),
                   "spots": spots, "vols": several(rng, assets, *vols), "maturity": rng.choice(maturities),
                   "dividends": several(rng, assets, 0, 0.07), "rate": between(rng, 0, 0.08)}
    if assets > 1:
        trade["correlation"] = correlation(rng, assets)
    sizes = several(rng, assets, 0.3, 1.7)
    legs = [100 * size / sum(sizes) for size in sizes]
    if payoff == "spread":
        legs = [2 * leg * (1 if i == 0 or (i > 1 and rng.random() < 0.4) else -1) for i, leg in enumerate(legs)]
    if payoff in ("max", "min", "ranked"):
        legs = several(rng, assets, 90, 110)
    trade["weights"] = [round(leg / (100 if payoff == "geometric" else spot), 5) for leg, spot in zip(legs, spots)]
    level = math.prod(s ** w for s, w in zip(spots, trade["weights"])) if payoff == "geometric" else 100
    move = (rng.gauss(0, 0.7) if moneyness is None else moneyness) * min(deviation(trade), 1.5)
    trade["strike"] = round(sum(legs) + 100 * move if payoff == "spread" else level * math.exp(move), 3)
    return trade


def deviation(trade: Json) -> float:
    """Of a typical asset's log-return. The vols must still be flat."""
    return float(statistics.mean(trade["vols"]) * math.sqrt(trade["maturity"]))


def exchange(rng: Random, trade: Json) -> Json:
    """Two assets as an option to swap one for the other, which has one factor."""
    legs = [100, -between(rng, 85, 115)]
    return trade | {"payoff": "basket", "strike": 0,
                    "weights": [round(leg / spot, 5) for leg, spot in zip(legs, trade["spots"])]}


def one_factor(rng: Random, *, vols: tuple[float, float] = (0.1, 0.55),
               maturities: Sequence[float] = (0.1, 0.25, 0.5, 1, 1, 2, 3, 5), moneyness: float | None = None) -> Json:
    """A trade that reduces to one asset: that itself, a geometric basket, or an exchange."""
    kind = rng.choice(["one", "one", "one", "one", "geometric", "exchange"])
    assets = {"one": 1, "geometric": rng.choice([2, 3, 6]), "exchange": 2}[kind]
    trade = option(rng, assets, "geometric" if kind == "geometric" else "basket", vols=vols, maturities=maturities,
                   moneyness=moneyness)
    return exchange(rng, trade) if kind == "exchange" else trade


def american(trade: Json) -> Json:
    return trade | {"exercise": "american"}


def bermudan(rng: Random, trade: Json, counts: Sequence[int] = (2, 4, 6, 12)) -> Json:
    return trade | {"exercise": "bermudan", "exercise_times": equal_steps(trade["maturity"], rng.choice(counts))}


def early(rng: Random, trade: Json) -> Json:
    return american(trade) if rng.random() < 0.65 else bermudan(rng, trade)


def curve(times: Sequence[float], forwards: Sequence[float], power: int = 1) -> Json:
    """Zero rates, or with a power of 2 Black vols, from the forward value on each piece."""
    total, before, values = 0.0, 0.0, []
    for time, forward in zip(times, forwards):
        total += forward ** power * (time - before)
        before = time
        values.append(round(total / time if power == 1 else math.sqrt(total / time), 9))
    return {"times": list(times), "values": values}


def wandering(rng: Random, maturity: float, pillars: int, start: float, power: int = 1) -> Json:
    """A curve whose forward value is a random walk: of a rate, or with a power of 2 of the log of a vol."""
    times = sorted({round(max(DAY, 1.3 * maturity * rng.random() ** 2), 4) for _ in range(pillars)})
    forwards = [start]
    for _ in times[1:]:
        step = rng.gauss(0, 1 / math.sqrt(len(times)))
        forwards.append(forwards[-1] + 0.03 * step if power == 1 else forwards[-1] * math.exp(0.4 * step))
    return curve(times, forwards, power)


def with_curves(rng: Random, trade: Json, pillars: Sequence[int]) -> Json:
    def maybe(start: float, power: int = 1) -> Json | float:
        return wandering(rng, trade["maturity"], rng.choice(pillars), start, power) if rng.random() < 0.75 else start

    return trade | {"rate": maybe(trade["rate"]), "dividends": [maybe(rate) for rate in trade["dividends"]],
                    "vols": [maybe(vol, 2) for vol in trade["vols"]]}


def with_quanto(rng: Random, trade: Json) -> Json:
    assets = len(trade["spots"])
    return trade | {"fx_vols": several(rng, assets, 0.05, 0.25), "fx_correlations": several(rng, assets, -0.8, 0.8),
                    "foreign_rates": several(rng, assets, -0.01, 0.1)}
