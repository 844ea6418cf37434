#!/usr/bin/python3
"""Measures how often wicker's error estimate holds, on random trades.

Each trade is priced at a tolerance and again at a far tighter one. The estimate covers the error when the two
prices differ by no more than it, and the error is within the target when they differ by no more than that.
A trade is judged only if the tighter run's own estimate is below a third of the first one's target.
"""

import argparse
import json
import math
import random
import statistics
import subprocess
from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]


@dataclass(frozen=True)
class Family:
    payoffs: tuple[str, ...]
    exercise: str
    assets: tuple[int, ...]
    tolerance: float
    share: float  # of the trades


FAMILIES = {
    "European basket": Family(("basket", "basket", "spread"), "european", (1, 2, 3, 4, 5, 6, 8), 1e-4, 0.2),
    "Bermudan basket": Family(("basket", "basket", "spread"), "bermudan", (1, 2, 3, 4, 5), 1e-4, 0.15),
    "American basket": Family(("basket", "basket", "spread"), "american", (1, 2, 2, 3, 3), 1e-4, 0.25),
    "American basket, loose": Family(("basket", "spread", "geometric"), "american", (2, 3, 4, 6), 1e-3, 0.15),
    "Many assets, European": Family(("basket",), "european", (10, 15, 20), 1e-4, 0.03),
    "Many assets, American": Family(("basket",), "american", (8, 12, 20), 1e-3, 0.03),
    "Best or worst, European": Family(("max", "min"), "european", (2, 2, 3), 1e-3, 0.07),
    "Best or worst, Bermudan": Family(("max", "min"), "bermudan", (2, 2, 2, 3), 1e-3, 0.05),
    "Best or worst, American": Family(("max call", "min put"), "american", (2, 2, 2, 3), 1e-3, 0.05),
    "Exercise on a ridge": Family(("max put", "min call"), "american", (2,), 3e-2, 0.02),
}


def random_correlation(count: int, rng: random.Random) -> list[list[float]]:
    """From a few random factors: mostly stock-like, and for few assets sometimes of either sign."""
    market = rng.uniform(0.5, 1.5) if count > 6 or rng.random() < 0.7 else 0.0
    rows = [[market * rng.uniform(0.6, 1.4), rng.gauss(0, 0.45), rng.gauss(0, 0.45)] for _ in range(count)]
    norms = [math.sqrt(sum(x * x for x in row) + rng.uniform(0.2, 1.0)) for row in rows]
    return [[1.0 if i == j else round(sum(a * b for a, b in zip(rows[i], rows[j])) / (norms[i] * norms[j]), 3)
             for j in range(count)] for i in range(count)]


def random_trade(name: str, family: Family, rng: random.Random) -> Json:
    payoff, _, kind = rng.choice(family.payoffs).partition(" ")
    count = max(rng.choice(family.assets), 2 if payoff == "spread" else 1)
    spots = [round(rng.uniform(20, 200), 2) for _ in range(count)]
    vols = [round(rng.uniform(0.1, 0.55), 3) for _ in range(count)]
    maturity = rng.choice([0.025, 0.1, 0.25, 0.5, 1, 1, 2, 3, 5])
    sizes = [rng.uniform(0.3, 1.7) for _ in range(count)]
    legs = [100 * size / sum(sizes) for size in sizes]
    if payoff == "spread":
        legs = [2 * leg * (1 if i == 0 or (i > 1 and rng.random() < 0.4) else -1) for i, leg in enumerate(legs)]
    if payoff in ("max", "min"):
        legs = [rng.uniform(90, 110) for _ in range(count)]
    weights = [leg / 100 if payoff == "geometric" else leg / spot for leg, spot in zip(legs, spots)]
    level = {"geometric": math.prod(s ** w for s, w in zip(spots, weights)), "spread": sum(legs)}.get(payoff, 100)
    move = rng.gauss(0, 0.7) * statistics.mean(vols) * math.sqrt(maturity)
    trade = {"id": name, "payoff": "basket" if payoff == "spread" else payoff,
             "type": kind or rng.choice(["call", "put"]),
             "strike": level + 100 * move if payoff == "spread" else level * math.exp(move),
             "spots": spots, "weights": weights, "vols": vols, "maturity": maturity,
             "dividends": [round(rng.uniform(0, 0.07), 3) for _ in range(count)],
             "rate": round(rng.uniform(0, 0.08), 3), "correlation": random_correlation(count, rng),
             "exercise": family.exercise}
    if family.exercise == "bermudan":
        dates = rng.choice([2, 4, 6, 12])
        trade["exercise_times"] = [maturity * n / dates for n in range(1, dates + 1)]
    return trade


def scale(trade: Json) -> float:
    pairs = list(zip(trade["spots"], trade["weights"]))
    if trade["payoff"] == "geometric":
        return float(math.prod(s ** w for s, w in pairs))
    legs = [abs(s * w) for s, w in pairs]
    return float(sum(legs) if trade["payoff"] == "basket" else max(legs))


def price(wicker: str, trades: list[Json], tolerance: float, seconds: float) -> list[Json]:
    command = [wicker, "price", "-", "--json", "--tol", str(tolerance), "--max-seconds", str(seconds)]
    book = "".join(json.dumps(trade) + "\n" for trade in trades)
    output = subprocess.run(command, input=book, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
                            check=False).stdout
    return [json.loads(line) for line in output.splitlines()]


def table_row(name: str, family: Family, trades: list[Json], wicker: str, seconds: float) -> str:
    loose = price(wicker, trades, family.tolerance, 60)
    tight = price(wicker, trades, family.tolerance / 15, seconds)
    errors = []
    for trade, first, second in zip(trades, loose, tight, strict=True):
        target = family.tolerance * max(first["price"], 0.01 * scale(trade))
        if second.get("error_estimate", math.inf) < target / 3:
            error = abs(first["price"] - second["price"])
            errors.append((error / target, error <= first["error_estimate"]))
    cells = [name, f"{family.tolerance:.0e}", len(trades), sum(result["converged"] for result in loose), len(errors),
             sum(covered for _, covered in errors), sum(ratio <= 1 for ratio, _ in errors),
             f"{max((ratio for ratio, _ in errors), default=0):.2f}"]
    return "| " + " | ".join(map(str, cells)) + " |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("wicker", help="the program")
    parser.add_argument("--trades", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=2, help="the limit for each tighter run")
    args = parser.parse_args()
    rng = random.Random(args.seed)
    print("| Family | Tolerance | Trades | Converged | Judged | Covered | Within target | Worst, in targets |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for name, family in FAMILIES.items():
        trades = [random_trade(str(n), family, rng) for n in range(math.ceil(family.share * args.trades))]
        print(table_row(name, family, trades, args.wicker, args.seconds), flush=True)


if __name__ == "__main__":
    main()
