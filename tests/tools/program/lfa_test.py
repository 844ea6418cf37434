"""wicker lfa."""
import json
import unittest

from subcommand import wicker
from support import DATA, SANITIZED, Json, ProgramTest


def findings(*arguments: str) -> Json:
    found: Json = json.loads(wicker("lfa", *arguments, "--json").stdout)
    return found


class LfaTest(ProgramTest):
    def test_smoothing_gives_a_row_of_table_5_2(self) -> None:
        found = findings("smoothing", "--coefficients", "4,1,1", "--coarsening", "2,1,1", "--sweeps", "2",
                         "--omega", "1")
        self.assertAlmostEqual(found["mu_1"], 0.23, delta=0.005)
        self.assertAlmostEqual(found["omega_opt"], 0.9581, delta=1e-4)
        self.assertAlmostEqual(found["mu_opt"], 0.22, delta=0.005)
        self.assertEqual(found["mu"], found["mu_1"])

    def test_every_way_to_write_a_stencil_gives_the_same(self) -> None:
        for ways in (["laplace", "0,-1,0; -1,4,-1; 0,-1,0", "0 -1/4 0; -1/4 1 -1/4; 0 -1/4 0;",
                      "0,0=4; 1,0=-1; -1,0=-1; 0,1=-1; 0,-1=-1"],
                     ["0,-1,0; -3,7,-1; 0,-2,0", "0,0=7; -1,0=-3; 1,0=-1; 0,1=-1; 0,-1=-2"],
                     ["0,-2,0 | -1,6,-2 | 0,-1,0", "0,0,0=6; -1,0,0=-1; 1,0,0=-2; 0,0,-1=-2; 0,0,1=-1"]):
            factors = [findings("multicolour", "--stencil", way, "--relaxation", "lex", "--samples", "8")
                       for way in ways]
            for other in factors[1:]:
                self.assertAlmostEqual(other["smoothing_factor"], factors[0]["smoothing_factor"], places=12)

    def test_a_two_grid_cycle_runs_as_predicted(self) -> None:
        found = findings("two-grid", "--stencil", "-1,2,-1", "--relaxation", "jacobi", "--omega", str(2 / 3),
                         "--sweeps", "2", "--samples", "32", "--run", "--symbol", "1")
        self.assertAlmostEqual(found["two_grid_factor"], 1 / 9)
        self.assertAlmostEqual(found["observed_two_grid_factor"], 1 / 9)
        self.assertEqual(len(found["symbol"]["real"]), 2)

    def test_relaxations_act_from_left_to_right(self) -> None:
        for methods, bound in (("lex,red-black", 1.054), ("red-black,lex", 1.414)):  # Livne and Brandt, Table 1
            found = findings("multicolour", "--relaxation", methods, "--samples", "32")
            self.assertAlmostEqual(found["l2_convergence_factor"], bound, delta=1e-3)

    def test_composite_gives_the_best_row_of_livne_and_brandt(self) -> None:
        found = findings("composite", "--factor-sweeps", "3,2", "--samples", "32")
        self.assertAlmostEqual(found["smoothing_factor_per_work"], 0.361, delta=1e-3)
        self.assertAlmostEqual(found["two_grid_factor_per_work"], 0.374, delta=1e-3)

    @unittest.skipIf(SANITIZED, "slow; the library's tests cover the same code")
    def test_the_table_is_regenerated(self) -> None:
        path = self.folder / "table.csv"
        self.assertEqual(wicker("lfa", "table", "--output", path).returncode, 0)
        made, kept = (file.read_text(encoding="utf-8").splitlines() for file in (path, DATA / "omega_table.csv"))
        self.assertEqual((made[0], len(made)), (kept[0], len(kept)))
        for new, old in zip(",".join(made[1:]).split(","), ",".join(kept[1:]).split(",")):
            self.assertAlmostEqual(float(new), float(old), delta=1.5e-4)

    def test_bad_input_names_its_cause(self) -> None:
        for arguments, words in (
                ("smoothing", "coefficients"),
                ("smoothing --coefficients 1,0", "coefficients[1]"),
                ("smoothing --coefficients 1,1 --coarsening 3,1", "1, 2 or 4"),
                ("multicolour --stencil 1,2", "odd"),
                ("multicolour --stencil 1,2,1;1,2;1,2,1", "differ in length"),
                ("multicolour --stencil 1,0,1", "centre"),
                ("multicolour --stencil 1,1/0,1", "finite"),
                ("multicolour --stencil 0=1;0,1=1", "dimensions"),
                ("multicolour --stencil 0.5=1", "whole"),
                ("multicolour --stencil poisson", "laplace"),
                ("multicolour --stencil 1,2,1 --coefficients 1", "--coefficients"),
                ("multicolour --relaxation blue", "red-black"),
                ("multicolour --relaxation lex,rb --omega 1,1,1", "--omega"),
                ("multicolour --samples 30", "multiple of 4"),
                ("two-grid --transfer quintic", "cubic"),
                ("two-grid --coarse 1,2,1", "dimensions"),
                ("two-grid --samples 8 --symbol 0,0", "singular"),
                ("composite --factor-sweeps 1,2,3", "--factor-sweeps")):
            with self.subTest(arguments):
                self.assert_refused(wicker("lfa", *arguments.split()), words)


if __name__ == "__main__":
    unittest.main()
