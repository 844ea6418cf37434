"""Runs `wicker price` on a list of trades."""

import json
import subprocess
from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]


@dataclass(frozen=True)
class Program:
    path: str
    threads: int

    def price(self, rows: list[Json], seconds: float, method: str | None = None, tighter: float = 1) -> list[Json]:
        """One result for each row, at its tolerance divided by `tighter`. A trade with no price has an "error"."""
        results: dict[str, Json] = {}
        for tolerance in {tolerance_of(row) for row in rows}:
            command = [self.path, "price", "-", "--json", "--tol", str(tolerance / tighter),
                       "--max-seconds", str(seconds), "--threads", str(self.threads)]
            command += ["--method", method] if method else []
            book = "".join(json.dumps(row["trade"]) + "\n" for row in rows if tolerance_of(row) == tolerance)
            run = subprocess.run(command, input=book, capture_output=True, text=True, check=False)
            if not run.stdout:
                raise SystemExit(f"{' '.join(command)} gave no results: {run.stderr}")
            results |= {result["id"]: result for result in map(json.loads, run.stdout.splitlines())}
        return [results.get(row["trade"]["id"], {"error": "the program ended before it"}) for row in rows]


def tolerance_of(row: Json) -> float:
    return float(row.get("tol", 1e-4))
