"""Compares wicker's results with the references, and writes the table."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from .market import target_of
from .program import Json, Program, tolerance_of

PROMISED_COVERAGE = 0.997
WORST_MISS_IN_TARGETS = 2
# A reference judges a trade only if its own accuracy is below this share of the target.
JUDGING_ACCURACY = 1 / 3


@dataclass(frozen=True)
class Verdict:
    row: Json
    result: Json

    @property
    def priced(self) -> bool:
        return isinstance(self.result.get("price"), (int, float))

    @property
    def converged(self) -> bool:
        return self.priced and bool(self.result["converged"])

    @property
    def target(self) -> float:
        return target_of(self.row, self.row["price"])

    @property
    def judged(self) -> bool:
        return self.converged and self.row["accuracy"] <= JUDGING_ACCURACY * self.target

    @property
    def independent(self) -> bool:
        return "tighter" not in self.row["source"]

    @property
    def miss(self) -> float:
        return max(0.0, float(abs(self.result["price"] - self.row["price"]) - self.row["accuracy"]))

    @property
    def covered(self) -> bool:
        estimate = self.result["error_estimate"]
        return bool(self.miss <= (math.inf if estimate is None else estimate))


def judge(rows: list[Json], program: Program, seconds: float, method: str | None) -> list[Verdict]:
    return [Verdict(row, result) for row, result in zip(rows, program.price(rows, seconds, method))]


def passes(verdicts: list[Verdict]) -> bool:
    judged = [verdict for verdict in verdicts if verdict.judged]
    return (bool(judged) and all(verdict.priced for verdict in verdicts)
            and sum(verdict.covered for verdict in judged) >= PROMISED_COVERAGE * len(judged)
            and all(verdict.miss <= WORST_MISS_IN_TARGETS * verdict.target for verdict in judged))


def table_row(name: str, verdicts: list[Verdict]) -> str:
    judged = [verdict for verdict in verdicts if verdict.judged]
    misses = [verdict.miss / verdict.target for verdict in judged]
    seconds = sum(verdict.result.get("seconds", 0) for verdict in verdicts)
    cells = [name, len(verdicts), sum(verdict.converged for verdict in verdicts), len(judged),
             sum(verdict.independent for verdict in judged), sum(verdict.covered for verdict in judged),
             sum(miss <= 1 for miss in misses), f"{max(misses, default=0):.2f}",
             f"{1000 * seconds / len(verdicts):.1f}"]
    return "| " + " | ".join(map(str, cells)) + " |"


def table_rows(verdicts: list[Verdict], name_of: Callable[[Json], str]) -> list[str]:
    groups: dict[str, list[Verdict]] = {}
    for verdict in verdicts:
        groups.setdefault(name_of(verdict.row), []).append(verdict)
    return [table_row(name, group) for name, group in sorted(groups.items())]


def complaint(verdict: Verdict) -> str:
    row, result = verdict.row, verdict.result
    name = f"- {row['trade']['id']} at {tolerance_of(row):.0e}"
    if not verdict.priced:
        return f"{name}: {result.get('error')}"
    return (f"{name}: {result['price']:.9g} ± {result['error_estimate']:.2g}, against {row['price']:.9g} ± "
            f"{row['accuracy']:.2g}; {verdict.miss / verdict.target:.2f} targets off"
            + ("" if verdict.converged else ", not converged"))


def report(verdicts: list[Verdict]) -> str:
    lines = ["| Family | Trades | Converged | Judged | Independently | Covered | Within target | Worst, in targets "
             "| Mean ms |", "|---|--:|--:|--:|--:|--:|--:|--:|--:|",
             *table_rows(verdicts, lambda row: str(row["family"])),
             *table_rows(verdicts, lambda row: f"At {tolerance_of(row):.0e}"), table_row("All", verdicts), ""]
    judged = [verdict for verdict in verdicts if verdict.judged]
    if judged:
        covered = sum(verdict.covered for verdict in judged)
        lines.append(f"The estimate covers {covered} of the {len(judged)} judged trades ({covered / len(judged):.2%}).")
    faults = [verdict for verdict in verdicts if not (verdict.priced and verdict.covered)]
    if faults:
        lines += ["", "Outside their estimate, or without a price:", "", *map(complaint, faults)]
    return "\n".join(lines)
