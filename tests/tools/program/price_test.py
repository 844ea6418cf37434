"""One trade: flags, formats, exit statuses and the terminal."""
import csv
import io
import json
import math
import os
import pty
import signal
import statistics
import subprocess
import unittest

from support import ENDLESS, PATIENCE, PUT, WICKER, ProgramTest, lines, price, results

EXCHANGE = ("--spots 100,96 --vols 0.2,10% --weights 1,-1 --correlation 0.5 --rate 0.1 --strike 0 --maturity 1 "
            "--type call")


def margrabe() -> float:
    deviation = math.sqrt(0.2 ** 2 + 0.1 ** 2 - 2 * 0.5 * 0.2 * 0.1)
    d1 = math.log(100 / 96) / deviation + deviation / 2
    return 100 * statistics.NormalDist().cdf(d1) - 96 * statistics.NormalDist().cdf(d1 - deviation)


class PriceTest(ProgramTest):
    def test_flags_give_the_closed_form(self) -> None:
        run = price(*EXCHANGE.split(), "--json")
        result = json.loads(run.stdout)
        self.assertEqual(list(result),
                         ["id", "price", "error_estimate", "converged", "seconds", "warnings", "names", "method"])
        self.assertAlmostEqual(result["price"], margrabe(), delta=1e-4 * margrabe())
        self.assertEqual((run.returncode, run.stderr, result["id"], result["converged"]), (0, "", "1", True))

    def test_the_table_stops_at_the_digit_of_the_error(self) -> None:
        heading, row = price(*EXCHANGE.split()).stdout.splitlines()
        self.assertEqual(heading.split(), ["id", "price", "error", "time"])
        shown, error = row.split()[1:3]
        self.assertAlmostEqual(float(shown), margrabe(), delta=1.5 * float(error))
        self.assertEqual(len(shown.split(".")[1]), -math.floor(math.log10(float(error)) + 1e-9))

    def test_a_flag_overrides_the_file(self) -> None:
        overridden = price("-", "--json", "--strike", "-5", "--type", "CALL", book=lines([PUT]))
        self.assertAlmostEqual(json.loads(overridden.stdout)["price"], 100 + 5 * math.exp(-0.05), delta=0.01)

    def test_some_or_all_greeks(self) -> None:
        every = json.loads(price(*EXCHANGE.split(), "--json", "--greeks").stdout)["greeks"]
        self.assertEqual(list(every), ["delta", "gamma", "vega", "correlation", "rho", "dividend_rho", "theta"])
        self.assertAlmostEqual(100 * every["delta"][0] + 96 * every["delta"][1], margrabe(), delta=0.05)
        some = json.loads(price(*EXCHANGE.split(), "--json", "--greeks=theta,Delta").stdout)["greeks"]
        self.assertEqual(list(some), ["delta", "theta"])
        row = next(csv.DictReader(io.StringIO(price(*EXCHANGE.split(), "--csv", "--greeks").stdout)))
        self.assertEqual(float(row["gamma_1_2"]), every["gamma"][0][1])
        self.assertEqual(float(row["dividend_rho_2"]), every["dividend_rho"][1])
        self.assertRegex(price(*EXCHANGE.split(), "--greeks", "--names", "Oil,Gas").stdout, r"Gas +-0\.\d+")

    def test_explain(self) -> None:
        fixed = [*EXCHANGE.split(), "--grid", "64x4", "--steps", "16", "--explain"]
        self.assertRegex(price(*fixed).stdout, r"(?s)Rotation.*cycles per step.*64x4.*omega")
        explained = json.loads(price(*fixed, "--json").stdout)["explain"]
        self.assertAlmostEqual(math.hypot(*explained["rotation"][0]), 0.2)
        self.assertIn([64, 4], [grid["cells"] for grid in explained["grids"]])

    def test_a_fixed_grid_misses_only_a_tolerance_that_was_named(self) -> None:
        coarse = [*EXCHANGE.split(), "--grid", "8x2", "--steps", "4", "--json"]
        run = price(*coarse)
        self.assertEqual((run.returncode, json.loads(run.stdout)["converged"]), (0, False))
        self.assertEqual(price(*coarse, "--tol", "1e-4").returncode, 3)

    def test_a_limit_gives_the_best_price_and_status_3(self) -> None:
        run = price("-", "--json", "--tol", "1e-7", "--max-seconds", 0.5, book=lines([ENDLESS]))
        result = json.loads(run.stdout)
        self.assertEqual((run.returncode, result["converged"]), (3, False))
        self.assertGreater(result["price"], 0)
        stopped = price(*EXCHANGE.split(), "--grid", "512x512", "--steps", "10000", "--max-seconds", "0.05")
        self.assertEqual(stopped.returncode, 3)

    def test_bad_usage_is_named(self) -> None:
        for arguments, words in [("--tool 1", "nearest known one is --tol"), ("--tol 3", "--tol: must be"),
                                 ("--grid 7x4", "--grid"), ("--max-memory lots", "not a size"),
                                 ("--json --csv", "not both"), ("--resume", "needs --output"),
                                 ("--greeks=vanna", "vanna"), ("--strike 3", "given twice"),
                                 ("--output= --json", "--output: needs a value"),
                                 ("--dividends nan", "dividends"), ("missing.json", "cannot be opened")]:
            with self.subTest(arguments):
                self.assert_refused(price(*EXCHANGE.split(), *arguments.split()), words)
        self.assert_refused(price(), "give a file of trades")

    def test_help_and_version(self) -> None:
        self.assertIn("Examples:", price("--help").stdout)
        self.assertRegex(subprocess.check_output([WICKER, "--version"], text=True), r"^wicker \d+\.\d+\.\d+\n$")

    def test_the_locale_changes_nothing(self) -> None:
        runs = [price(*EXCHANGE.split(), "--id", "Zürich", "--json", env=os.environ | {"LC_ALL": name})
                for name in ("C", "de_DE.UTF-8")]
        self.assertEqual(results(runs[0].stdout), results(runs[1].stdout))
        self.assertEqual(results(runs[0].stdout)[0]["id"], "Zürich")

    def test_a_terminal_sees_progress_and_ctrl_c_gives_the_best_price(self) -> None:
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        process = self.start([WICKER, "price", self.save("t.json", lines([ENDLESS])), "--json", "--tol", "1e-7"],
                             stdout=subprocess.PIPE, stderr=terminal,
                             preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        os.close(terminal)
        seen = b""
        while b"aiming at" not in seen:
            seen += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=PATIENCE)[0])
        self.assertEqual((process.returncode, result["converged"]), (-signal.SIGINT, False))
        self.assertGreater(result["price"], 0)


if __name__ == "__main__":
    unittest.main()
