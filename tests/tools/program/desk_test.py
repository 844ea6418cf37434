"""wicker risk, wicker implied and the reports, held against single prices."""
import collections
import csv
import json
import re
import unittest
from typing import Any
from xml.etree import ElementTree

from support import DATA, ENDLESS, PUT, Json, ProgramTest, lines, price, results, wicker

DESK = DATA / "examples" / "desk"
MARKET = ["--market", DESK / "market.json"]
ROUGH = ["--json", "--tol", "1e-2"]
PAIR = PUT | {"spots": [100, 90], "vols": [0.2, 0.3], "correlation": 0.3}
BOOK = [PAIR | {"names": ["Ash", "Birch"], "quantity": 10}, PAIR | {"names": ["Cedar", "Ash"], "quantity": -4},
        PUT | {"names": ["Birch"], "vols": [0.3], "exercise": "american"}]


def risk(trades: list[Json], *arguments: Any) -> tuple[int, Json]:
    run = wicker("risk", "-", *ROUGH, *arguments, book=lines(trades))
    return run.returncode, json.loads(run.stdout)


def value(trades: list[Json], *arguments: Any) -> float:
    found = results(price("-", *ROUGH, *arguments, book=lines(trades)).stdout)
    return float(sum(trade.get("quantity", 1) * result["price"] for trade, result in zip(trades, found)))


class RiskTest(ProgramTest):
    def test_the_example_book_sums_its_single_prices_by_name(self) -> None:
        with open(DESK / "book.csv", encoding="utf-8") as file:
            quantities = [float(row["quantity"]) for row in csv.DictReader(file)]
        singles = price(DESK / "book.csv", *MARKET, *ROUGH, "--greeks=delta,gamma,vega,rho,theta")
        expected: dict[tuple[str, ...], float] = collections.defaultdict(float)
        for quantity, result in zip(quantities, results(singles.stdout), strict=True):
            greeks = result["greeks"]
            expected["value",] += quantity * result["price"]
            expected["error_estimate",] += abs(quantity) * result["error_estimate"]
            for key in ("rho", "theta"):
                expected[key,] += quantity * greeks[key]
            for i, name in enumerate(result["names"]):
                for key in ("delta", "vega"):
                    expected[key, name] += quantity * greeks[key][i]
                for j, other in enumerate(result["names"]):
                    expected["gamma", name, other] += quantity * greeks["gamma"][i][j]
        run = wicker("risk", DESK / "book.csv", *MARKET, *ROUGH)
        self.assertEqual(run.returncode, 0)
        for keys, amount in expected.items():
            found = json.loads(run.stdout)
            for key in keys:
                found = found[key]
            self.assertAlmostEqual(found, amount, delta=1e-9 * abs(amount), msg=keys)

    def test_scenarios_are_single_prices_in_shifted_markets_on_any_threads(self) -> None:
        shifts = ["--shift-spots=-10%,0", "--shift-vols=0,5%", "--shift-correlation=0,-0.2", "--greeks=delta"]
        status, totals = risk(BOOK, *shifts, "--threads", 1)
        self.assertEqual((status, totals), risk(BOOK, *shifts, "--threads", 3))
        self.assertEqual((status, len(totals["scenarios"])), (0, 8))
        for scenario in totals["scenarios"]:
            moved = [trade | {"spots": [spot * (1 + scenario["spots"]) for spot in trade["spots"]],
                              "vols": [vol + scenario["vols"] for vol in trade["vols"]],
                              "correlation": 0.3 + scenario["correlation"]} for trade in BOOK]
            # A trade that does not move keeps today's price, whose grids also serve the Greeks.
            moves_all = scenario["spots"] or scenario["vols"]
            count = len(BOOK) if moves_all else 2 if scenario["correlation"] else 0
            expected = value(moved[:count]) + value(moved[count:], "--greeks=delta")
            self.assertAlmostEqual(scenario["value"], expected, delta=1e-9)
            self.assertAlmostEqual(scenario["profit"], scenario["value"] - totals["value"], delta=1e-9)

    def test_a_shift_of_vols_moves_a_surface(self) -> None:
        def smiles(shift: float) -> list[Json]:
            quotes = {"times": [1], "strikes": [80, 100, 120], "values": [[vol + shift for vol in (0.25, 0.2, 0.18)]]}
            ssvi = {"atm": 0.2 + shift, "rho": -0.5, "eta": 1, "gamma": 0.4}
            return [PUT | {"vols": quotes}, PUT | {"vols": ssvi}]

        totals = risk(smiles(0), "--shift-vols=0.05", "--greeks=delta")[1]
        self.assertAlmostEqual(totals["scenarios"][0]["value"], value(smiles(0.05)), delta=1e-9)

    def test_a_total_shows_what_failed(self) -> None:
        book = BOOK + [PUT | {"id": "bad", "spots": [-1]}]
        status, totals = risk(book, "--shift-vols=-25%", "--greeks=delta")
        self.assertEqual((status, totals["trades"], totals["failed"], totals["scenarios"][0]["failed"]), (2, 4, 1, 2))
        self.assertAlmostEqual(totals["value"], value(BOOK, "--greeks=delta"), delta=1e-9)
        self.assertEqual(totals["problems"][-1]["id"], "bad")
        self.assertIn("are in no total: 1 of 4", wicker("risk", "-", "--tol", "1e-2", book=lines(book)).stdout)
        self.assertIn("failed,,,,,,1\n", wicker("risk", "-", "--csv", "--tol", "1e-2", book=lines(book)).stdout)

    def test_a_total_shows_a_missed_tolerance_and_an_unread_quantity(self) -> None:
        run = wicker("risk", "-", "--json", "--tol", "1e-8", "--max-seconds", 0.2, book=lines([ENDLESS]))
        totals = json.loads(run.stdout)
        self.assertEqual((run.returncode, totals["not_converged"] + totals["failed"]), (3, 1))
        for cell, kind, status in (("lots", "problems", 2), ("1,000", "problems", 2), ("NA", "warnings", 0)):
            run = wicker("risk", "-", *ROUGH, book=f'type,strike,spot,vol,rate,T,quantity\nput,1,1,20%,0,1,"{cell}"\n')
            self.assertIn(f'quantity: "{cell}"', json.loads(run.stdout)[kind][0]["message"])
            self.assertIn("quantity", run.stderr)
            self.assertEqual(run.returncode, status)

    def test_a_shift_that_was_meant_as_a_percentage_is_refused(self) -> None:
        self.assert_refused(wicker("risk", "-", "--shift-spots=-10,10", book=lines(BOOK)), "write -10%")


class ImpliedTest(ProgramTest):
    def implied(self, trade: Json, target: float, unknown: str, *arguments: Any) -> Any:
        return wicker("implied", "-", "--price", target, "--for", unknown, "--json", "--tol", "1e-3", *arguments,
                      book=json.dumps(trade))

    def test_each_unknown_comes_back_from_its_price(self) -> None:
        note = json.loads((DESK / "phoenix.json").read_text(encoding="utf-8"))
        cases = [(PUT | {"exercise": "american"}, "vol", "vols", 0.27, []), (PAIR, "strike", "strike", 93, []),
                 (PAIR, "correlation", "correlation", 0.43, []), (note, "coupon", "coupons", 0.013, MARKET)]
        for trade, unknown, field, truth, market in cases:
            with self.subTest(unknown):
                target = results(price("-", "--json", *market, book=json.dumps(trade | {field: truth})).stdout)[0]
                found = json.loads(self.implied(trade | {field: None}, target["price"], unknown, *market).stdout)
                self.assertAlmostEqual(found["implied"], truth, delta=found["error_estimate"])
                self.assertLess(found["error_estimate"], 0.05 * truth)
                self.assertEqual(len(found["solutions"]), 1)

    def test_it_says_when_no_value_or_several_give_the_price(self) -> None:
        self.assert_refused(self.implied(PUT, 150, "vol"), "no vol from 0 to 5 gives 150")
        self.assert_refused(self.implied(PUT | {"strike": 150, "exercise": "american"}, 50, "vol"), "more than one vol")
        self.assert_refused(self.implied(PUT, 5, "correlation"), "one asset")
        self.assert_refused(self.implied(PUT, 5, "coupon"), "only when type is note")
        digital = PUT | {"type": "call", "strike": 130, "digital": 1}
        run = self.implied(digital, 0.15, "vol")
        found = json.loads(run.stdout)
        low, high = (solution["implied"] for solution in found["solutions"])
        self.assertEqual(found["implied"], low)
        self.assertIn("more than one vol", run.stderr)
        narrowed = json.loads(self.implied(digital, 0.15, "vol", "--between", "0.7,3").stdout)
        self.assertAlmostEqual(narrowed["implied"], high, delta=2 * narrowed["error_estimate"])

    def test_what_the_reader_assumed_is_in_the_result(self) -> None:
        spread = PAIR | {"payoff": "spread", "strike": 10}
        study = wicker("converge", "-", *ROUGH, "--levels", 3, "--method", "grid", book=json.dumps(spread))
        for run in (self.implied(spread, 10, "strike"), study):
            self.assertIn("the first asset less the second", json.loads(run.stdout)["warnings"][0])
            self.assertEqual(run.stderr.count("the first asset less the second"), 1)


class ReportTest(ProgramTest):
    def page(self, command: str, trades: list[Json], *arguments: Any) -> str:
        """The run prints what it would without a page, whose plots are well formed and fetch nothing."""
        path = self.folder / "page.html"
        run = wicker(command, "-", *ROUGH, *arguments, "--report", path, book=lines(trades))
        plain = wicker(command, "-", *ROUGH, *arguments, book=lines(trades))
        self.assertEqual((run.returncode, results(run.stdout)), (plain.returncode, results(plain.stdout)))
        html = path.read_text(encoding="utf-8")
        for plots in re.findall(r"<div class='plots'>.*?</div>", html, re.DOTALL):
            ElementTree.fromstring(plots)
        self.assertNotRegex(html, r"<script|src=|href=|\bnan\b|\binf\b")
        return html

    def test_the_page_of_a_book(self) -> None:
        book = BOOK + [PUT | {"names": ["<script>"]}, PUT | {"id": "<script>", "vols": -1}]
        html = self.page("risk", book, "--shift-spots=-10%,10%")
        for words in ("are in no total: 1 of 5", "Cedar", "Profit against the spots", "&#60;script&#62;"):
            self.assertIn(words, html)

    def test_the_page_of_an_option(self) -> None:
        option = PAIR | {"names": ["<script>", "B"], "exercise": "bermudan", "exercise_times": [0.5]}
        html = self.page("price", [option])
        for words in ("bermudan", ">strike<", "Exercise region over time", "Exercise region in 0.5 years"):
            self.assertIn(words, html)

    def test_the_page_of_a_note_under_a_smile(self) -> None:
        quotes = {"times": [1], "moneyness": [0.8, 1, 1.2], "values": [[0.25, 0.2, 0.18]]}
        note = PUT | {"type": "note", "strike": 100, "observation_times": [0.5, 1], "autocall_levels": 105,
                      "lower_barrier": 70, "monitoring": "maturity", "vols": quotes}
        html = self.page("price", [note])
        for words in ("called at 0.5", "knocked in", "the fit, and its quotes"):
            self.assertIn(words, html)

    def test_a_page_needs_one_trade_and_a_file_of_its_own(self) -> None:
        self.assert_refused(price("-", "--report", self.folder / "page.html", book=lines(BOOK)), "wicker risk --report")
        book = self.save("book.jsonl", lines([PUT]))
        for command in ("price", "risk"):
            self.assert_refused(wicker(command, book, "--report", book), "is the book itself")


if __name__ == "__main__":
    unittest.main()
