"""Calls and puts with no barrier, dividend date or smile: ordinary ones, and those that strain an estimate."""

import math
from random import Random

from ..program import Json
from .parts import (DAY, LOOSE, Family, american, bermudan, between, curve, deviation, early, equal_steps, exchange,
                    one_factor, option, several, with_curves, with_quanto)


def basket(rng: Random, counts: list[int]) -> Json:
    assets = rng.choice(counts)
    return option(rng, assets, "spread" if assets > 1 and rng.random() < 0.33 else "basket")


def european_or_early(rng: Random, *, vols: tuple[float, float] = (0.1, 0.55),
                      maturities: tuple[float, ...] = (0.25, 0.5, 1, 2, 3), moneyness: float | None = None) -> Json:
    """Either of the two kinds that have the most accurate references."""
    if rng.random() < 0.5:
        return early(rng, one_factor(rng, vols=vols, maturities=maturities, moneyness=moneyness))
    return option(rng, rng.choice([2, 2, 2, 3]), rng.choice(["basket", "basket", "spread"]), vols=vols,
                  maturities=maturities, moneyness=moneyness)


def spikes(rng: Random, maturity: float, level: float, heights: tuple[float, float], power: int) -> Json:
    """A flat curve, but for one to four single days."""
    days = rng.sample(range(1, int(maturity / DAY) - 2, 2), rng.choice([1, 1, 2, 4]))
    times = [round((day + end) * DAY, 5) for day in sorted(days) for end in (0, 1)] + [maturity]
    return curve(times, [rng.uniform(*heights) if k % 2 else level for k in range(len(times))], power)


def dividend_spike(rng: Random) -> Json:
    trade = one_factor(rng)
    trade["dividends"][0] = spikes(rng, trade["maturity"], rng.choice([0, 0.01]), (0.003 / DAY, 0.03 / DAY), 1)
    return american(trade | {"type": rng.choice(["call", "call", "put"])})


def vol_spike(rng: Random) -> Json:
    trade = one_factor(rng)
    trade["vols"][0] = spikes(rng, trade["maturity"], trade["vols"][0], (0.8, 2.5), 2)
    return early(rng, trade)


def close_dates(rng: Random) -> Json:
    trade = one_factor(rng, maturities=(0.5, 1, 2, 3, 5))
    times = equal_steps(trade["maturity"], rng.choice([1, 2, 4, 12, 25]))
    gaps = [rng.choice([1, 2, 7]) * DAY for _ in range(3)]
    near = [gaps[0], times[-1] - gaps[1], rng.choice(times) - gaps[2]]
    times += [round(time, 5) for time in rng.sample(near, rng.choice([1, 2, 3]))]
    return trade | {"exercise": "bermudan", "exercise_times": sorted(set(times))}


def window(rng: Random) -> Json:
    trade = one_factor(rng)
    share = rng.choice([0.003, 0.01, 0.98, 0.995, rng.random(), rng.random(), rng.random()])
    return american(trade) | {"exercise_start": round(share * trade["maturity"], 5)}


def tight_spread(rng: Random) -> Json:
    trade = option(rng, 2, "spread")
    spots, vol = several(rng, 2, 90, 110), trade["vols"][0]
    trade |= {"spots": spots, "weights": [1, -1], "vols": [vol, round(vol * rng.uniform(0.85, 1.2), 3)],
              "correlation": rng.choice([0.95, 0.98, 0.99, 0.995, 0.999])}
    trade["strike"] = round(spots[0] - spots[1] + rng.gauss(0, 12) * deviation(trade), 2)
    return early(rng, trade | {"strike": 0}) if rng.random() < 0.15 else trade


def dominant_leg(rng: Random) -> Json:
    assets = rng.choice([2, 2, 3])
    trade = option(rng, assets, vols=(0.1, 0.3), maturities=(0.5, 1, 2, 3))
    small = several(rng, assets - 1, 1, 10)
    legs = [100 - sum(small), *small]
    return trade | {"weights": [round(leg / spot, 5) for leg, spot in zip(legs, trade["spots"])],
                    "vols": trade["vols"][:1] + several(rng, assets - 1, 0.5, 1.0)}


def negative_rates(rng: Random) -> Json:
    """Where both are negative, the region of exercise may have two boundaries."""
    trade = one_factor(rng, vols=(0.04, 0.25), maturities=(1, 2, 5, 10))
    return early(rng, trade | {"rate": between(rng, -0.02, -0.001),
                               "dividends": several(rng, len(trade["spots"]), -0.03, 0.005)})


def near_boundary(rng: Random) -> Json:
    """Around Bjerksund and Stensland's estimate of where exercise begins, for a call or its symmetric put."""
    vol, maturity = between(rng, 0.12, 0.5), rng.choice([0.25, 0.5, 1, 2, 3])
    rate, paid = between(rng, 0, 0.08), between(rng, 0.02, 0.09)
    drift = (rate - paid) / vol ** 2 - 0.5
    power = math.sqrt(drift ** 2 + 2 * rate / vol ** 2) - drift
    first, last = max(1, rate / paid), power / (power - 1)
    decay = max((rate - paid) * maturity + 2 * vol * math.sqrt(maturity), 0) * first / (last - first)
    ratio = (last - (last - first) * math.exp(-decay)) * math.exp(rng.uniform(-0.06, 0.03))
    trade: Json = {"exercise": "american", "strike": 100, "vols": [vol], "maturity": maturity}
    if rng.random() < 0.5:
        return trade | {"type": "call", "spots": [round(100 * ratio, 2)], "rate": rate, "dividends": [paid]}
    return trade | {"type": "put", "spots": [round(100 / ratio, 2)], "rate": paid, "dividends": [rate]}


def best_or_worst(rng: Random) -> Json:
    """With one common factor, which the reference needs. Vols and correlations go to extremes."""
    assets = rng.choice([2, 2, 2, 3])
    trade = option(rng, assets, rng.choice(["max", "min"]), vols=rng.choice([(0.1, 0.55), (0.04, 0.8)]))
    if assets == 2:
        return trade | {"correlation": rng.choice([-0.9, 0.9, 0.99, *several(rng, 5, -0.6, 0.85)])}
    betas = several(rng, assets, -0.3, 0.95)
    return trade | {"correlation": [[1 if i == j else a * b for j, b in enumerate(betas)] for i, a in enumerate(betas)]}


def american_rainbow(rng: Random, kinds: dict[str, str], counts: list[int]) -> Json:
    payoff = rng.choice(list(kinds))
    return american(option(rng, rng.choice(counts), payoff) | {"type": kinds[payoff]})


FAMILIES = {
    "basket-european": Family(lambda rng: basket(rng, [1, 2, 2, 3, 3, 4, 5, 6]), 10),
    "basket-bermudan": Family(lambda rng: bermudan(rng, basket(rng, [1, 2, 2, 2, 3, 4])), 4),
    "basket-american": Family(lambda rng: american(basket(rng, [1, 2, 2, 3, 4])), 5),
    "basket-curves": Family(lambda rng: early(rng, with_curves(rng, basket(rng, [2, 3]), [2, 4, 8])), 1, LOOSE),
    "exchange-early": Family(lambda rng: early(rng, exchange(rng, option(rng, 2))), 4),
    "many-european": Family(lambda rng: option(rng, rng.choice([8, 10, 15, 20, 30])), 1.5),
    "many-early": Family(lambda rng: early(rng, option(rng, rng.choice([8, 12, 20]))), 1, LOOSE),
    "rainbow-european": Family(best_or_worst, 6),
    "rainbow-bermudan": Family(
        lambda rng: bermudan(rng, option(rng, 2, rng.choice(["max", "min"])), [2, 3, 4, 6]), 2, LOOSE),
    "rainbow-american": Family(
        lambda rng: american_rainbow(rng, {"max": "call", "min": "put"}, [2] * 5 + [3]), 1.5, LOOSE),
    "rainbow-ridge": Family(lambda rng: american_rainbow(rng, {"max": "put", "min": "call"}, [2]), 0.3, (3e-2,)),
    "long-curves": Family(lambda rng: with_curves(rng, european_or_early(rng), [3, 8, 20, 30]), 7),
    "dividend-spike": Family(dividend_spike, 5),
    "vol-spike": Family(vol_spike, 5),
    "close-dates": Family(close_dates, 6),
    "window": Family(window, 5),
    "quanto": Family(lambda rng: with_quanto(rng, european_or_early(rng)), 4),
    "tight-spread": Family(tight_spread, 6),
    "dominant-leg": Family(dominant_leg, 5),
    "high-vol": Family(lambda rng: european_or_early(rng, vols=(0.6, 1.5)), 4),
    "long-maturity": Family(lambda rng: european_or_early(rng, maturities=(10, 15, 20, 30)), 4),
    "negative-rates": Family(negative_rates, 4),
    "near-boundary": Family(near_boundary, 5),
    "deep": Family(lambda rng: european_or_early(rng, moneyness=rng.choice([-1, 1]) * rng.uniform(1.5, 3.5)), 5),
}
