"""Finds a reference value for each trade: an independent one where there is one, or else a tighter run."""

import pathlib
import sys

from ..market import per_asset, scale_of, target_of
from ..program import Json, Program
from ..verdicts import JUDGING_ACCURACY
from . import lattice, quadrature, reduction
from .reference import Reference

# How far below a trade's tolerance wicker is asked to go.
SIMULATION_TIGHTENING = 4
GRID_TIGHTENING = 12
STRUCTURED_FIELDS = ("lower_barrier", "upper_barrier", "digital", "rank_weights", "averaging_times", "initial_spots",
                     "observation_times", "credit_spread")


def has_smile(trade: Json) -> bool:
    return any(isinstance(vol, dict) and "atm" in vol for vol in per_asset(trade, "vols", None))


def has_choice(trade: Json) -> bool:
    return trade.get("exercise", "european") != "european" or "issuer_call_times" in trade


def independent_reference(trade: Json, solver: reduction.Solver) -> Reference | None:
    if any(field in trade for field in STRUCTURED_FIELDS):
        return None
    if has_smile(trade):
        return None if has_choice(trade) else quadrature.smile_vanilla(trade)
    if reduction.applies(trade):
        return solver.price(trade)
    if reduction.ex_dates(trade):
        return None
    return lattice.price(trade) if has_choice(trade) else quadrature.price(trade)


def can_judge(row: Json) -> bool:
    return "price" in row and row["accuracy"] <= JUDGING_ACCURACY * target_of(row, row["price"])


def offer(row: Json, reference: Reference) -> None:
    """Keeps the more accurate of two references."""
    if "price" not in row or reference.accuracy < row["accuracy"]:
        row |= {"price": reference.price, "accuracy": reference.accuracy, "source": reference.source}


def offer_results(rows: list[Json], results: list[Json], source: str) -> None:
    for row, result in zip(rows, results):
        if result.get("error_estimate") is not None:
            offer(row, Reference(result["price"], result["error_estimate"], source))


def with_references(drawn: list[Json], solver_path: pathlib.Path, program: Program, seconds: float) -> list[Json]:
    """A trade for which none is found gets one too vague to judge it."""
    rows = [dict(row) for row in drawn]
    with reduction.Solver(solver_path) as solver:
        for row in rows:
            if reference := independent_reference(row["trade"], solver):
                offer(row, reference)
    left = [row for row in rows if "price" not in row and not has_choice(row["trade"])]
    print(f"{sum(map(can_judge, rows))} of {len(rows)} are computed; simulating {len(left)}", file=sys.stderr)
    offer_results(left, program.price(left, seconds, "simulation", SIMULATION_TIGHTENING), "wicker's simulation")
    left = [row for row in rows if not can_judge(row)]
    print(f"running {len(left)} more tightly", file=sys.stderr)
    offer_results(left, program.price(left, seconds, None, GRID_TIGHTENING), "a tighter run of wicker")
    for row in rows:
        if "price" not in row:
            offer(row, Reference(0, 100 * scale_of(row["trade"]), "none"))
    return rows
