"""wicker converge."""
import csv
import json
import math
import subprocess
import unittest
from typing import Any

from subcommand import wicker
from support import ENDLESS, PUT, Json, ProgramTest

EXCHANGE = PUT | {"type": "call", "strike": 0, "spots": [100, 96], "weights": [1, -1], "vols": [0.2, 0.1],
                  "correlation": 0.5}
KNOCK_OUT = PUT | {"type": "call", "lower_barrier": 90, "knock": "out"}
NOTE = PUT | {"type": "note", "initial_spots": 100, "strike": 1, "observation_times": [0.5, 1], "autocall_levels": 1,
              "coupons": 0.03, "coupon_barriers": 0.8, "lower_barrier": 0.7, "monitoring": "maturity"}
BEST_OF_SEVEN = PUT | {"type": "call", "payoff": "max", "spots": [100] * 7, "correlation": 0.3}


def converge(trade: Json, *arguments: Any) -> "subprocess.CompletedProcess[str]":
    tolerance = () if "--tol" in arguments else ("--tol", "1e-3")
    return wicker("converge", "-", *tolerance, *arguments, input=json.dumps(trade))


def runs(study: Json, refinement: str) -> list[Json]:
    return [run for run in study["runs"] if run["refinement"] == refinement]


class ConvergeTest(ProgramTest):
    def test_the_orders_are_those_of_the_method(self) -> None:
        for order in (2, 4):
            study = json.loads(converge(PUT, "--order", order, "--levels", 6, "--json").stdout)
            self.assertEqual(study["reference"]["source"], "Black-Scholes")
            self.assertAlmostEqual(runs(study, "space")[-1]["order"], order, delta=0.3)
            self.assertAlmostEqual(runs(study, "time")[-1]["order"], 2, delta=0.3)
            errors = [abs(run["error"]) for run in runs(study, "together")]
            self.assertLess(errors[-1], errors[0] / 100)
            residuals = runs(study, "together")[-1]["residuals"]
            self.assertLess(residuals[-1], residuals[0] / 1000)

    def test_margrabe_is_the_reference_unless_one_is_given(self) -> None:
        spread = math.sqrt(0.03)
        exact = sum(spot * math.erfc(-(math.log(100 / 96) / spread + side * spread / 2) / math.sqrt(2)) / 2
                    for spot, side in ((100, 1), (-96, -1)))
        study = json.loads(converge(EXCHANGE, "--levels", 3, "--json").stdout)
        self.assertAlmostEqual(study["reference"]["price"], exact, places=10)
        for run in runs(study, "tolerance"):
            self.assertLessEqual(abs(run["error"]), run["error_estimate"])
        self.assertIn("OUTSIDE", converge(EXCHANGE, "--levels", 3, "--reference", exact + 1).stdout)

    def test_every_axis_of_a_large_basket_is_refined(self) -> None:
        trade = PUT | {"spots": [100] * 30, "vols": [0.2 + k / 100 for k in range(30)], "correlation": 0.4}
        run = converge(trade, "--levels", 3, "--json", "--max-seconds", 100)
        study = json.loads(run.stdout)
        self.assertEqual([row["axis"] for row in runs(study, "axis")], [None, *range(2, 31)])
        self.assertFalse(study["reference"]["independent"])
        self.assertEqual(run.returncode, 0)

    def test_the_simulation_stands_beside_the_grid_wherever_nobody_exercises(self) -> None:
        for words, trade in {
            "a knock-out at 90 watched on 2 dates": KNOCK_OUT | {"monitoring": [0.5, 1]},
            "Note on one asset, with 2 observations": NOTE,
            "discrete dividends": PUT | {"cash_dividends": [{"times": [0.5], "values": [3]}]},
            "a smile": PUT | {"vols": [{"atm": 0.2, "rho": -0.5, "eta": 0.8, "gamma": 0.4}]},
            "ranked basket": PUT | {"payoff": "ranked", "rank_weights": [0, 1], "spots": [100] * 2, "correlation": 0},
        }.items():
            with self.subTest(words):
                run = converge(trade, "--levels", 3, "--tol", "1e-2")
                self.assertEqual(run.returncode, 0, run.stderr)
                self.assertIn(words, run.stdout)
                self.assertIn("they agree within their estimates", run.stdout)
                self.assertNotRegex(run.stdout, "OUTSIDE|(long|short) ax")

    def test_a_choice_or_the_method_leaves_the_simulation_out(self) -> None:
        for trade, flags in ((PUT | {"exercise": "american"}, ()), (NOTE | {"issuer_call_times": [0.5]}, ()),
                             (PUT, ("--method", "grid"))):
            study = json.loads(converge(trade, "--levels", 3, "--json", *flags).stdout)
            self.assertEqual((study["simulation"], runs(study, "simulation")), (None, []))
            self.assertEqual(len(runs(study, "space")), 3)

    def test_a_vanilla_is_never_the_reference_for_a_barrier(self) -> None:
        def call(spot: float) -> float:
            high = math.log(spot / 100) / 0.3 + 0.15
            return (spot * math.erfc(-high / math.sqrt(2)) - 100 * math.erfc((0.3 - high) / math.sqrt(2))) / 2

        study = json.loads(converge(KNOCK_OUT | {"rate": 0}, "--levels", 3, "--json").stdout)
        self.assertAlmostEqual(study["reference"]["price"], call(100) - call(81) / 0.9, places=9)  # By reflection.
        self.assertTrue(study["simulation"]["agrees"])
        for terms in ({"monitoring": [0.5, 1]}, {"spots": [100] * 2, "correlation": 0.5}):
            study = json.loads(converge(KNOCK_OUT | terms, "--levels", 3, "--json", "--method", "grid").stdout)
            self.assertFalse(study["reference"]["independent"])

    def test_a_trade_that_no_grid_takes_is_simulated_or_refused(self) -> None:
        run = converge(BEST_OF_SEVEN, "--tol", "3e-3", "--json")
        study = json.loads(run.stdout)
        self.assertEqual([row["refinement"] for row in study["runs"]], ["simulation"] * 2)
        self.assertIn("6 independent factors", study["warnings"][0])
        self.assertEqual(run.returncode, 0)
        self.assert_refused(converge(BEST_OF_SEVEN | {"exercise": "american"}), "6 independent factors")
        self.assert_refused(converge(BEST_OF_SEVEN, "--method", "grid"), "6 independent factors")

    def test_the_start_can_be_chosen(self) -> None:
        rows = csv.DictReader(converge(PUT, "--grid", 24, "--steps", 6, "--levels", 3, "--csv").stdout.splitlines())
        self.assertEqual([(row["grid"], row["steps"]) for row in rows if row["refinement"] == "together"],
                         [("24", "6"), ("48", "12"), ("96", "24")])

    def test_the_limits_cut_a_study_short(self) -> None:
        run = converge(ENDLESS, "--max-seconds", 0.005)
        self.assertIn("would pass --max-seconds", run.stdout)
        self.assertEqual(run.returncode, 3)
        run = converge(ENDLESS | {"spots": [100] * 3, "exercise": "european"}, "--max-memory", "2MiB", "--levels", 4,
                       "--steps", 2)
        self.assertIn("too large", run.stdout)

    def test_a_trade_with_nothing_random(self) -> None:
        run = converge(PUT | {"strike": 120, "maturity": 0}, "--json")
        self.assertEqual([row["price"] for row in json.loads(run.stdout)["runs"]], [20])

    def test_the_page_stands_alone_and_keeps_text_as_text(self) -> None:
        path = self.folder / "study.html"
        self.assertEqual(converge(PUT | {"id": "<script>x</script>"}, "--levels", 3, "--report", path).returncode, 0)
        page = path.read_text(encoding="utf-8")
        self.assertEqual(page.count("role='img'"), 4)
        self.assertNotRegex(page, r"<script|src=|href=|\bnan\b")

    def test_bad_usage_loses_nothing(self) -> None:
        trade = self.save("trade.json", json.dumps(PUT))
        old = self.save("old.html", "kept")
        self.assert_refused(wicker("converge", trade, "--report", trade), "overwrite")
        self.assert_refused(wicker("converge", trade, "--report", old, "--spots", -1), "spots")
        self.assert_refused(wicker("converge", trade, "--levels", 2), "levels")
        self.assert_refused(wicker("converge", trade, "--grid", "8x8"), "grid")
        self.assert_refused(wicker("converge"), "give a trade")
        self.assertEqual((json.loads(trade.read_text()), old.read_text()), (PUT, "kept"))


if __name__ == "__main__":
    unittest.main()
