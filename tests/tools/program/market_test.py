"""--market gives the prices of the same trades spelt out."""
import json
import unittest
from typing import Any

from support import Json, ProgramTest, lines, price, results

CASH = {"times": ["2027-05-14"], "values": [1.5]}
MARKET: Json = {"valuation_date": "2027-01-15", "rate": 0.03, "correlation": {"Ash": {"Red Oak": 0.4, "Elm": 0.1}},
                "assets": {"Ash": {"spot": 100, "vol": 0.2, "dividend": "2%"},
                           "Red Oak": {"spot": 1250.5, "vol": 0.3, "cash_dividends": CASH},
                           "Elm": {"spot": 80, "vol": "high"}}}
TERMS: Json = {"type": "call", "strike": 25, "maturity": "6M", "names": ["Red Oak", "Ash"], "weights": [0.1, -1]}
SPELT_OUT = TERMS | {"valuation_date": "2027-01-15", "rate": 0.03, "correlation": 0.4, "spots": [1250.5, 100],
                     "vols": [0.3, 0.2], "dividends": [0, 0.02], "cash_dividends": [CASH, None]}


def priced(trades: list[Json], *arguments: Any) -> list[Json]:
    return results(price("-", "--json", "--tol", "1e-2", *arguments, book=lines(trades)).stdout)


class MarketTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.market = self.save("market.json", json.dumps(MARKET))

    def test_a_trade_wins_over_the_market_and_a_flag_over_both(self) -> None:
        changes: list[Json] = [{}, {"vols": 0.5}, {"spots": [1000, 90], "correlation": -0.5}, {"rate": 0.1}]
        for flags in [[], ["--vols", "0.1", "--valuation-date", "2027-02-01"]]:
            found = priced([TERMS | change for change in changes], "--market", self.market, *flags)
            self.assertEqual(found, priced([SPELT_OUT | change for change in changes], *flags))
            self.assertIn("price", found[0])

    def test_a_table_is_the_same_market(self) -> None:
        cash = json.dumps(CASH).replace('"', '""')
        table = self.save("market.csv", "Ticker;Spot;Vol (%);Dividend;cash_dividends;Rate;Valuation date\n"
                          f'Ash;100;20;0,02;;3%;15.01.2027\nRed Oak;1 250,5;30;;"{cash}";;\n', "utf-16")
        self.assertEqual(priced([TERMS], "--market", table, "--correlation", 0.4), priced([SPELT_OUT]))

    def test_a_lone_name_is_an_asset_in_any_letter_case(self) -> None:
        run = price("-", "--json", "--market", self.market, book="name,type,strike,maturity\nred oak,put,1200,1\n")
        self.assertEqual(results(run.stdout)[0]["names"], ["Red Oak"])

    def test_a_gap_stops_only_the_trades_that_need_it(self) -> None:
        book = [TERMS | {"names": names} for names in (["Ash", "Red Oaks"], ["Ash", "Elm"], None)] + [TERMS]
        unknown, broken, unnamed, good = priced(book, "--market", self.market)
        self.assertIn('the market has no asset "Red Oaks"; the nearest is "Red Oak"', unknown["error"])
        self.assertIn('the market\'s "Elm": vols: "high"', broken["error"])
        self.assertIn("names: is required", unnamed["error"])
        self.assertIn("price", good)

    def test_a_bad_market_is_refused(self) -> None:
        for text, words in [('{"rates ": 0.03, "asets": {}}', 'unknown key "asets"'), ('{"assets": 3}', "assets: must"),
                            ("spot,vol,rate\n1,0.2,0\n", "no column headed name"), ('{"rate": 0.03', "--market"),
                            ("name,spot,rate\nA,1,1%\nB,1,2%\n", "the rows differ"),
                            ("", "such as name,spot,vol,dividend\n"),
                            ("name,spot,vol,divdend\nA,1,1,1\n", '"dividends"; rename it or drop it'),
                            ('{"correlation": [[1]], "assets": {"A": {}, "B": {}}}', "each of the 2 assets")]:
            with self.subTest(text):
                self.assert_refused(price("-", "--market", self.save("bad", text), book=lines([TERMS])), words)

    def test_a_checkpoint_knows_the_market_and_no_output_replaces_it(self) -> None:
        arguments = [self.save("book.jsonl", lines([TERMS])), "--market", self.market, "--tol", "1e-2", "--output"]
        self.assert_refused(price(*arguments, self.market), "would be lost")
        for _ in range(2):
            self.assertEqual(price(*arguments, self.folder / "out", "--resume").returncode, 0)
        self.save("market.json", json.dumps(MARKET).replace("1250.5", "1251"))
        self.assert_refused(price(*arguments, self.folder / "out", "--resume"), "came from a different book")


if __name__ == "__main__":
    unittest.main()
