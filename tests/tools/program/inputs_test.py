"""Books and matrices in the layouts that people keep them in, and the files that a run must not harm."""
import json
import os
import pathlib
import unittest
from typing import Any

from subcommand import wicker
from support import PUT, Json, ProgramTest, lines, price, results

SAVED = pathlib.Path(__file__).resolve().parent / "saved"
PAIR = "--names Ash,Oak --spots 100,100 --vols 0.2,0.3 --rate 0.03 --strike 100 --maturity 1 --type put".split()


class InputsTest(ProgramTest):
    def assert_prices(self, expected: list[float], *arguments: Any) -> list[Json]:
        """Each expected price is right to its last digit, of which it has at least five."""
        run = price(*arguments, "--json")
        self.assertEqual(run.returncode, 0, run.stderr)
        found = results(run.stdout)
        for result, value in zip(found, expected, strict=True):
            self.assertAlmostEqual(result["price"], value, delta=result["error_estimate"] + 1e-5 * value)
        return found

    def test_books_that_price(self) -> None:
        for name, expected in {"spread-without-weights": [13.696464], "column-per-asset": [13.696464],
                               "time-of-day": [8.2246, 11.2113], "textbook-headings": [10.7854],
                               "written-by-r": [5.5735], "maturity-in-days": [2.0833]}.items():
            with self.subTest(name):
                self.assert_prices(expected, SAVED / f"{name}.csv")

    def test_dates_are_those_that_were_meant(self) -> None:
        for name, dates in {"dates-month-first": ["2027-06-18", "2027-03-05"],
                            "tenor-and-serial-date": ["2027-06-21", "2027-06-18"]}.items():
            plain = lines([PUT | {"vols": 0.2, "valuation_date": "2026-12-21", "maturity": date} for date in dates])
            expected = [result["price"] for result in results(price("-", "--json", book=plain).stdout)]
            self.assert_prices(expected, SAVED / f"{name}.csv")
        ambiguous = [SAVED / "written-by-r.csv", "--valuation-date", "01/02/2026", "--maturity", "2027-02-01"]
        self.assert_refused(price(*ambiguous), "--date-order")
        self.assert_prices([5.5735], *ambiguous, "--date-order", "dmy")

    def test_books_that_are_refused_with_their_cause(self) -> None:
        self.assert_refused(price(SAVED / "strike-in-percent.csv"), "strike: the percentage 100% is the level 1")
        self.assert_refused(price(SAVED / "currency-in-a-yield.csv"), "cash_dividends")
        three = ["--spots", "110,100,90", "--vols", "0.2"]
        self.assert_refused(price(SAVED / "spread-without-weights.csv", *three), "weights: is required")

    def test_a_currency_option_is_told_where_its_foreign_rate_goes(self) -> None:
        (result,) = self.assert_prices([0.045566], SAVED / "fx-option.csv")
        self.assertIn("dividends", result["warnings"][0])
        (result,) = self.assert_prices([0.048933], SAVED / "fx-option.csv", "--column", "foreign_rate=dividends")
        self.assertEqual(result["warnings"], [])

    def test_a_row_per_leg_warns_until_the_rows_are_joined(self) -> None:
        _, second = results(price(SAVED / "row-per-leg.csv", "--json").stdout)
        self.assertIn("--join-rows", " ".join(second["warnings"]))
        (result,) = self.assert_prices([5.707415], SAVED / "row-per-leg.csv", "--join-rows")
        self.assertEqual((result["names"], result["warnings"]), (["Ash", "Oak"], []))

    def test_ignored_columns_show_in_every_format(self) -> None:
        book = SAVED / "unknown-columns.csv"
        self.assertIn('"q", "is_american"', results(price(book, "--json").stdout)[0]["warnings"][0])
        self.assertIn("is_american", price(book, "--csv").stdout)
        self.assertEqual(price(book).stderr.count("is_american"), 1)
        (result,) = self.assert_prices([12.7457], book, "--column", "q=dividends", "--column", "is_american=ignore",
                                       "--exercise", "american")
        self.assertEqual(result["warnings"], [])

    def test_matrices(self) -> None:
        for name in ("hash-heading.txt", "long-format.csv", "pandas-two-level-labels.csv", "in-percent-points.csv"):
            with self.subTest(name):
                self.assert_prices([7.405706], *PAIR, "--correlation", SAVED / f"corr-{name}")
        for name, content in {"beside-price-history": "history", "is-returns-history": "history",
                              "is-covariance": "covariances"}.items():
            run = price(*PAIR, "--correlation", SAVED / f"corr-{name}.csv")
            self.assert_refused(run, f"corr-{name}.csv: ")
            self.assertRegex(run.stderr, f"seems to hold (a )?{content}")

    def test_output_replaces_no_input(self) -> None:
        inputs = {"c.csv": "1,0.5\n0.5,1\n", "v.csv": "strike,1\n100,0.2\n"}
        paths = [self.save(name, text) for name, text in inputs.items()]
        os.link(paths[0], self.folder / "link.csv")
        last = PUT | {"spots": [1, 1], "correlation": "c.csv", "vols": [0.2, "v.csv"], "strike": "unreadable"}
        book = self.save("book.jsonl", lines([PUT] * 1500 + [last]))
        for output in (*paths, self.folder / "link.csv"):
            self.assert_refused(price(book, "--output", output), "would be lost")
        self.assert_refused(price("-", "--output", "c.csv", book=lines([last]), cwd=self.folder), "would be lost")
        self.assert_refused(price(*PAIR, "--correlation", paths[0], "--output", paths[0]), "would be lost")
        self.assert_refused(wicker("converge", *PAIR, "--correlation", paths[0], "--report", paths[0]), "would be lost")
        self.assertEqual([path.read_text(encoding="utf-8") for path in paths], list(inputs.values()))
        other = self.save("other.jsonl", "something else\n")
        self.assertEqual(price("-", "--output", other, book=lines([PUT])).returncode, 0)
        self.assertIn("price", json.loads(other.read_text(encoding="utf-8")))

    def test_a_flag_takes_its_value_after_a_space(self) -> None:
        book = self.save("put.json", json.dumps(PUT))
        (result,) = results(price("--greeks", "delta,vega", book, "--json").stdout)
        self.assertEqual(list(result["greeks"]), ["delta", "vega"])
        self.assertIn("theta", results(price("--greeks", book, "--json").stdout)[0]["greeks"])
        self.assertEqual(price("--memory", "no", book).returncode, 0)
        self.assert_refused(price("--memory", book), "memory")
        self.assert_refused(price(book, "--method", "tree"), "--method: must be grid or simulation")


if __name__ == "__main__":
    unittest.main()
