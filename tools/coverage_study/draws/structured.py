"""Barriers, digitals, ranked payoffs, averages, notes, discrete dividends and smiles."""

import math
from random import Random

from ..program import Json
from .parts import (DAY, LOOSE, Family, between, correlation, deviation, early, equal_steps, option, several,
                    with_curves, with_quanto)

MATURITIES = (0.25, 0.5, 1, 1, 2, 3)


def any_option(rng: Random, counts: list[int]) -> Json:
    return option(rng, rng.choice(counts), rng.choice(["basket", "basket", "min", "max"]), maturities=MATURITIES)


def underlying_today(trade: Json) -> float:
    legs = [weight * spot for weight, spot in zip(trade["weights"], trade["spots"])]
    return float(sum(legs) if trade["payoff"] == "basket" else max(legs) if trade["payoff"] == "max" else min(legs))


def in_a_real_market(rng: Random, trade: Json) -> Json:
    """Sometimes with curves, and sometimes quanto."""
    trade = with_curves(rng, trade, [2, 4]) if rng.random() < 0.15 else trade
    return with_quanto(rng, trade) if rng.random() < 0.1 else trade


def barrier(rng: Random, monitoring: str, counts: list[int]) -> Json:
    trade = any_option(rng, counts)
    sides = rng.choice([[-1], [-1], [1], [1], [-1, 1]])
    for side in sides:
        distance = rng.uniform(0.6, 1.6) if len(sides) == 2 else rng.choice([0.1, 0.5, 1, 1]) * rng.uniform(0.5, 1.5)
        level = underlying_today(trade) * math.exp(side * distance * deviation(trade))
        trade["lower_barrier" if side < 0 else "upper_barrier"] = round(level, 2)
    dates = equal_steps(trade["maturity"], rng.choice([1, 2, 4, 6, 12]))
    trade |= {"knock": rng.choice(["out", "in"]), "monitoring": dates if monitoring == "dates" else monitoring}
    if monitoring == "daily":
        trade["maturity"] = min(trade["maturity"], 1)
    return trade | ({"rebate": between(rng, 0.5, 5)} if rng.random() < 0.25 else {})


def digital(rng: Random) -> Json:
    trade = any_option(rng, [1, 2, 2, 3]) if rng.random() < 0.8 else option(rng, rng.choice([5, 10]))
    return in_a_real_market(rng, trade | {"digital": rng.choice([1, 10])})


def ranked(rng: Random) -> Json:
    assets = rng.choice([2, 3, 3, 4])
    weights = [float(rng.choice([0, 0, 1, 1, 2])) for _ in range(assets)]
    weights[rng.randrange(assets)] += 1
    trade = option(rng, assets, "ranked", maturities=MATURITIES)
    return trade | {"rank_weights": [round(weight / sum(weights), 4) for weight in weights]}


def average(rng: Random) -> Json:
    trade = option(rng, rng.choice([1, 1, 2, 3, 5, 10]), maturities=MATURITIES)
    maturity, count = trade["maturity"], rng.choice([2, 4, 12, 26, 52])
    start = rng.choice([0, 0, 0.8, -rng.uniform(0.1, 2)]) * maturity
    trade["averaging_times"] = [round(start + time, 6) for time in equal_steps(maturity - start, count)]
    if trade["averaging_times"][0] < 0:
        trade["average_so_far"] = between(rng, 90, 110)
    return in_a_real_market(rng, trade)


def note(rng: Random, monitoring: str, counts: list[int], payoff: str = "min") -> Json:
    """A Phoenix, a step-down or a reverse convertible. Half of them are live."""
    assets, period = rng.choice(counts), rng.choice([0.25, 0.25, 0.5])
    dates = rng.choice([2, 4] if monitoring == "daily" else [2, 4, 6, 8])
    live = rng.random() < 0.5
    first = rng.choice([DAY, 7 * DAY, period * rng.uniform(0.1, 1), period * rng.uniform(0.1, 1)]) if live else period
    times = [round(first + k * period, 5) for k in range(dates)]
    spots = several(rng, assets, 20, 200)
    trade: Json = {"type": "note", "payoff": payoff, "spots": spots, "vols": several(rng, assets, 0.15, 0.45),
                   "initial_spots": [round(spot / rng.uniform(0.78, 1.12), 3) if live else spot for spot in spots],
                   "dividends": several(rng, assets, 0, 0.04), "rate": between(rng, 0, 0.05), "maturity": times[-1],
                   "observation_times": times, "strike": rng.choice([1, 1, 0.9]),
                   "lower_barrier": between(rng, 0.5, 0.75, 2), "monitoring": monitoring}
    if assets > 1:
        trade["correlation"] = correlation(rng, assets)
    coupon, step = between(rng, 0.01, 0.04), rng.choice([0, 0.02, 0.04])
    levels = [round(1 - step * k, 2) for k in range(dates)]
    kind = rng.choice(["phoenix", "phoenix", "step-down", "reverse convertible"])
    if kind == "phoenix":
        trade |= {"coupons": coupon, "coupon_barriers": between(rng, 0.6, 0.85, 2), "memory": rng.random() < 0.6,
                  "autocall_levels": [None, *levels[1:]] if rng.random() < 0.5 else levels}
        trade |= {"unpaid_coupons": coupon} if live and trade["memory"] else {}
    elif kind == "step-down":
        trade |= {"autocall_levels": levels, "autocall_coupons": [round(coupon * (k + 1), 4) for k in range(dates)],
                  "final_coupon": round(coupon * dates, 4)}
    else:
        trade["coupons"] = coupon
    if rng.random() < 0.3:
        trade |= {"payment_times": [round(time + 0.02, 5) for time in times], "credit_spread": between(rng, 0, 0.02)}
    return trade | ({"knocked": True} if live and monitoring != "maturity" and rng.random() < 0.2 else {})


def callable_note(rng: Random) -> Json:
    trade = note(rng, rng.choice(["maturity", "continuous"]), [1, 2, 2])
    return trade | {"issuer_call_times": trade["observation_times"][:-1]}


def with_dividends(rng: Random, trade: Json) -> Json:
    period, cash = rng.choice([0.25, 0.5, 1]), rng.random() < 0.6
    schedules = []
    for spot in trade["spots"]:
        first = rng.uniform(DAY, min(period, trade["maturity"]))
        times = [round(first + k * period, 4) for k in range(int(trade["maturity"] / period) + 1)]
        amount = round(rng.uniform(0.01, 0.06) * period * (spot if cash else 1), 4)
        schedules.append({"times": times, "values": [amount] * len(times)})
    return trade | {"dividends": 0, "cash_dividends" if cash else "proportional_dividends": schedules}


def with_smiles(rng: Random, trade: Json) -> Json:
    """SSVI surfaces that are free of arbitrage. Some assets stay flat."""
    def smile(vol: float) -> Json:
        return {"atm": vol, "rho": between(rng, -0.75, 0.1), "eta": between(rng, 0.4, 1.05),
                "gamma": between(rng, 0.25, 0.5)}

    vols = [smile(vol) if i == 0 or rng.random() < 0.8 else vol for i, vol in enumerate(trade["vols"])]
    return trade | {"vols": vols}


NOTES = (1e-3, 3e-4, 1e-4)
GROUPS = {
    "barriers": {
        "barrier-dates": Family(lambda rng: in_a_real_market(rng, barrier(rng, "dates", [1, 2, 2, 3])), 6, LOOSE),
        "barrier-continuous": Family(
            lambda rng: in_a_real_market(rng, barrier(rng, "continuous", [1, 1, 2])), 6, LOOSE),
        "barrier-daily": Family(lambda rng: barrier(rng, "daily", [1, 1, 2]), 1, (1e-2,)),
        "barrier-early": Family(
            lambda rng: early(rng, barrier(rng, rng.choice(["dates", "continuous"]), [1, 1, 2])), 3, LOOSE),
    },
    "digitals": {"digital": Family(digital, 6, LOOSE)},
    "ranked": {"ranked": Family(ranked, 4, LOOSE)},
    "averages": {"average": Family(average, 6, LOOSE)},
    "notes": {
        "note-dates": Family(lambda rng: in_a_real_market(rng, note(rng, "maturity", [1, 2, 2, 3])), 8, NOTES),
        "note-basket": Family(lambda rng: note(rng, "maturity", [2, 3, 5, 10], "basket"), 2, NOTES),
        "note-continuous": Family(lambda rng: note(rng, "continuous", [1, 2, 2, 3]), 3, (3e-3, 1e-3)),
        "note-daily": Family(lambda rng: note(rng, "daily", [1, 2]), 1, (3e-3, 1e-3)),
        "note-callable": Family(callable_note, 2, NOTES),
    },
    "dividends": {
        "dividends-one": Family(lambda rng: early(rng, with_dividends(rng, option(rng, 1, maturities=MATURITIES))), 6),
        "dividends-european": Family(lambda rng: with_dividends(rng, any_option(rng, [2, 3])), 2, LOOSE),
        "dividends-early": Family(
            lambda rng: early(rng, with_dividends(rng, option(rng, 2, maturities=MATURITIES))), 1, LOOSE),
        "dividends-barrier": Family(lambda rng: with_dividends(rng, barrier(rng, "continuous", [1])), 1, (1e-2,)),
        "dividends-note": Family(lambda rng: with_dividends(rng, note(rng, "maturity", [1, 2])), 1, NOTES),
    },
    "smiles": {
        "smile-vanilla": Family(lambda rng: with_smiles(rng, option(rng, 1, maturities=MATURITIES)), 4),
        "smile-european": Family(lambda rng: with_smiles(rng, any_option(rng, [2, 2, 3])), 2, (1e-2, 3e-3)),
        "smile-early": Family(lambda rng: early(rng, with_smiles(rng, option(rng, rng.choice([1, 1, 2])))), 2, LOOSE),
        "smile-barrier": Family(
            lambda rng: with_smiles(rng, barrier(rng, rng.choice(["dates", "continuous"]), [1])), 1, (1e-2,)),
        "smile-note": Family(lambda rng: with_smiles(rng, note(rng, "maturity", [1, 2])), 2, (3e-3, 1e-3)),
    },
}
