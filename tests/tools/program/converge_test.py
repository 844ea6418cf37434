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


def converge(trade: Json, *arguments: Any) -> "subprocess.CompletedProcess[str]":
    return wicker("converge", "-", "--tol", "1e-3", *arguments, input=json.dumps(trade))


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
