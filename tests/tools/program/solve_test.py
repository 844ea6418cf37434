"""wicker solve."""
import json
import math
import subprocess
import unittest

from support import PATIENCE, WICKER, Json, ProgramTest


def solve(flags: str) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([WICKER, "solve", *flags.split()], capture_output=True, encoding="utf-8",
                          timeout=PATIENCE, check=False)


def report(flags: str) -> Json:
    found: Json = json.loads(solve(flags + " --json").stdout)
    return found


class SolveTest(ProgramTest):
    def test_the_report_describes_the_run(self) -> None:
        found = report("--grid 128x16x16 --order 2 --cycle W --tol 1e-8")
        self.assertEqual(list(found)[:5], ["cycles", "convergence_factor", "max_error", "converged", "seconds"])
        self.assertTrue(found["converged"])
        self.assertLessEqual(found["residuals"][-1], 1e-8)
        self.assertAlmostEqual(found["convergence_factor"] ** found["cycles"] / found["residuals"][-1], 1)
        self.assertEqual(found["levels"][1]["cells"], [64, 16, 16])
        self.assertRegex(solve("--grid 16x16").stdout, r"status +converged")

    def test_the_error_falls_at_the_stencils_order(self) -> None:
        for order in (2, 4):
            coarse, fine = (report(f"--grid {n}x{n} --order {order} --boundary mixed --tol 1e-13") for n in (32, 64))
            self.assertAlmostEqual(math.log2(coarse["max_error"] / fine["max_error"]), order, delta=0.3)

    def test_every_choice_changes_the_path_and_not_the_solution(self) -> None:
        common = "--grid 64x16 --order 4 --sigma 2 --tol 1e-12 --direct "
        paths = set()
        choices = ["", "--cycle w", "--cycle FMG", "--sweeps 2,1", "--smoother jacobi", "--smoother lexicographic",
                   "--smoother multicolour", "--smoother multicolour --colours 4", "--omega 1", "--omega 0.9,1.1",
                   "--strategy 2", "--coarsening full-quadrupling", "--coarsening all-axes", "--coarsening none",
                   "--coarse-operator C44", "--restriction half-weighting", "--interpolation quadratic",
                   "--interpolation cubic", "--smoother lexicographic --restriction injection", "--guess 1",
                   "--guess random", "--boundary DN,ND", "--coefficients 1,30"]
        for choice in choices:
            with self.subTest(choice):
                found = report(common + choice)
                self.assertTrue(found["converged"])
                self.assertLess(found["direct"]["max_difference"], 1e-8)
                paths.add(tuple(found["residuals"]))
        self.assertEqual(len(paths), len(choices))

    def test_a_miss_exits_with_3_and_says_why(self) -> None:
        for flags, status, words in (("--tol 1e-17", "round_off", "round-off"),
                                     ("--restriction injection", "diverged", "diverges"),
                                     ("--max-cycles 2", "cycle_limit", "after 2 cycles")):
            run = solve("--grid 64x64 --json " + flags)
            self.assertEqual((run.returncode, json.loads(run.stdout)["status"]), (3, status))
            self.assertFalse(json.loads(run.stdout)["converged"])
            self.assertIn(words, run.stderr)
        self.assertEqual(solve("--grid 64x64 --cycles 2").returncode, 0)

    def test_bad_usage_names_the_flag(self) -> None:
        self.assert_refused(solve(""), "--grid")
        self.assert_refused(solve("--grid 64x1"), "--grid")
        self.assert_refused(solve("--grid 2048x2048x2048"), "--max-memory")
        self.assert_refused(solve("--grid 64x64x64 --direct"), "--direct")
        for flags in ("--order 3", "--cycle X", "--omega 2", "--sigma -1", "--tol 0", "--coefficients 1,2,3",
                      "--coefficients 0", "--sweeps 0,0", "--cycles 0", "--coarse-operator C44", "--boundary robin",
                      "--guess 1 --cycle FMG"):
            self.assert_refused(solve("--grid 8x8 " + flags), flags.split()[0] + ":")


if __name__ == "__main__":
    unittest.main()
