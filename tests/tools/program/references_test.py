"""The prices and Greeks of data/references. validate_test.py covers the published ones."""
import json
import math
import unittest

from support import DATA, SANITIZED, lines, price, results

# The error that is allowed, as a share of the largest entry of the same Greek.
GREEK_LIMITS = {"delta": 2e-3, "vega": 5e-3, "rho": 5e-3, "dividend_rho": 5e-3, "correlation": 1e-2, "gamma": 3e-2,
                "theta": 3e-2}


def rows_of(name):
    return [json.loads(line) for line in (DATA / "references" / name).read_text(encoding="utf-8").splitlines()]


def entries(value):
    return [entry for part in value for entry in entries(part)] if isinstance(value, list) else [value]


def target(row):
    trade = row["trade"]
    spots, payoff = trade["spots"], trade.get("payoff", "basket")
    weights = entries(trade.get("weights", 1 if payoff in ("max", "min") else 1 / len(spots)))
    pairs = list(zip(spots, weights * len(spots)))
    legs = [abs(spot * weight) for spot, weight in pairs]
    scale = math.prod(s ** w for s, w in pairs) if payoff == "geometric" else (sum if payoff == "basket" else max)(legs)
    return row.get("tol", 1e-4) * max(row["price"], 0.01 * scale)


class References(unittest.TestCase):
    def priced(self, rows, *flags):
        """Each row with its result, which has converged and is within its target."""
        self.assertTrue(rows)
        pairs = []
        for tolerance in {row.get("tol", 1e-4) for row in rows}:
            part = [row for row in rows if row.get("tol", 1e-4) == tolerance]
            run = price("-", "--json", "--tol", tolerance, *flags, book=lines([row["trade"] for row in part]))
            self.assertEqual(run.returncode, 0, run.stdout)
            pairs += zip(part, results(run.stdout), strict=True)
        for row, result in pairs:
            self.assertLessEqual(abs(result["price"] - row["price"]), row["accuracy"] + target(row), result)
        return pairs

    def check_prices(self, rows):
        for row, result in self.priced(rows):
            # A reference is printed to ten digits, even where it claims to be exact.
            allowed = row["accuracy"] + 1e-9 * row["price"] + result["error_estimate"]
            self.assertLessEqual(abs(result["price"] - row["price"]), allowed, result)

    def test_corners(self):
        self.check_prices(rows_of("corners.jsonl"))

    def test_generated(self):
        self.check_prices(rows_of("generated.jsonl"))

    @unittest.skipIf(SANITIZED, "the other files run the same code on smaller grids")
    def test_benchmark(self):
        self.check_prices(rows_of("benchmark.jsonl"))

    def test_greeks(self):
        for row, result in self.priced([row for row in rows_of("generated.jsonl") if "greeks" in row], "--greeks"):
            for name, limit in GREEK_LIMITS.items():
                expected = entries(row["greeks"][name])
                allowed = limit * max(map(abs, expected)) + 1e-9
                for got, wanted in zip(entries(result["greeks"][name]), expected, strict=True):
                    self.assertLessEqual(abs(got - wanted), allowed, (result["id"], name))


if __name__ == "__main__":
    unittest.main()
