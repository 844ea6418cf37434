"""The prices and Greeks of data/references. validate_test.py covers the published ones."""
import json
import math
import unittest

from support import DATA, SANITIZED, lines, price, results

# The aims of docs/accuracy.md, as shares of the largest entry of the same Greek.
GREEK_AIMS = {"delta": 1.2e-3, "vega": 3e-3, "rho": 3e-3, "dividend_rho": 3e-3, "correlation": 5e-3, "gamma": 1.5e-2,
              "theta": 1.5e-2}


def rows_of(name):
    return [json.loads(line) for line in (DATA / "references" / name).read_text(encoding="utf-8").splitlines()]


def entries(value):
    return [entry for part in value for entry in entries(part)] if isinstance(value, list) else [value]


def scale(trade):
    if trade["type"] == "note" or "digital" in trade:
        return trade.get("digital", 1)
    count, payoff = len(trade["spots"]), trade.get("payoff", "basket")
    weights = entries(trade.get("weights", 1 / count if payoff in ("basket", "geometric") else 1)) * count
    spots = [spot / initial for spot, initial in zip(trade["spots"], entries(trade.get("initial_spots", 1)) * count)]
    if payoff == "geometric":
        return math.prod(spot ** weight for spot, weight in zip(spots, weights))
    return (sum if payoff == "basket" else max)(abs(spot * weight) for spot, weight in zip(spots, weights))


def target(row):
    return row.get("tol", 1e-4) * max(row["price"], 0.01 * scale(row["trade"]))


def quick_structured_rows():
    """Those on one or two assets, or under the sanitizers on one."""
    return [row for row in rows_of("structured.jsonl")
            if not row["family"].startswith("published") and len(row["trade"]["spots"]) <= (1 if SANITIZED else 2)]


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

    def test_hard(self):
        self.check_prices([row for row in rows_of("hard.jsonl") if not SANITIZED or len(row["trade"]["spots"]) == 1])

    @unittest.skipIf(SANITIZED, "the other files run the same code on smaller grids")
    def test_rainbow(self):
        self.check_prices(rows_of("rainbow.jsonl"))

    def test_structured(self):
        self.check_prices(quick_structured_rows())

    @unittest.skipIf(SANITIZED, "the other files run the same code on smaller grids")
    def test_benchmark(self):
        """The note under a smile takes seconds, and is left to the benchmark."""
        self.check_prices([row for row in rows_of("benchmark.jsonl") if row["trade"]["id"] != "note-3-smile"])

    def check_greeks(self, rows):
        for row, result in self.priced([row for row in rows if "greeks" in row], "--greeks"):
            for name, values in row["greeks"].items():
                expected = entries(values)
                allowed = GREEK_AIMS[name] * max(map(abs, expected)) + 1e-9
                with self.subTest(trade=result["id"], greek=name):
                    for got, wanted in zip(entries(result["greeks"][name]), expected, strict=True):
                        self.assertLessEqual(abs(got - wanted), allowed)

    def test_greeks(self):
        self.check_greeks(rows_of("generated.jsonl") + rows_of("hard.jsonl"))

    @unittest.skipIf(SANITIZED, "the ladders of the library's tests run the same code on one asset")
    def test_the_greeks_of_notes(self):
        self.check_greeks(rows_of("structured.jsonl"))


if __name__ == "__main__":
    unittest.main()
