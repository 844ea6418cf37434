"""The study of the estimate: its references must be right, and its verdict must see a wrong price."""
import json
import pathlib
import subprocess
import sys
import unittest

from support import DATA, PUT, WICKER, ProgramTest, lines

TOOLS = DATA.parent / "tools"
sys.path.insert(0, str(TOOLS))
from coverage_study import draws, references  # noqa: E402
from coverage_study.market import scale_of  # noqa: E402


def study(*arguments):
    return subprocess.run([sys.executable, "-B", TOOLS / "coverage.py", WICKER, *map(str, arguments)],
                          capture_output=True, encoding="utf-8", check=False)


class CoverageTest(ProgramTest):
    def test_its_references_agree_with_the_stored_ones(self):
        rows = [json.loads(line) for name in ("hard", "structured")
                for line in (DATA / "references" / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()]
        sources = set()
        with references.reduction.Solver(pathlib.Path(WICKER).with_name("wicker-reference")) as solver:
            for row in rows[::3]:
                if found := references.independent_reference(row["trade"], solver):
                    sources.add(found.source)
                    with self.subTest(row["trade"]["id"]):
                        self.assertLessEqual(abs(found.price - row["price"]), found.accuracy + row["accuracy"])
        self.assertGreaterEqual(len(sources), 4)

    def test_a_trade_depends_only_on_its_seed_and_its_place_in_its_family(self):
        everything = draws.draw(draws.families(["all"], ""), 200, 5)
        alone = draws.draw(draws.families(["notes"], "note-dates"), 3, 5)
        self.assertEqual([row for row in everything if row["family"] == "note-dates"][:3], alone)
        self.assertTrue(all(scale_of(row["trade"]) > 0 for row in everything))

    def test_saved_trades_are_judged_alike(self):
        saved = self.folder / "drawn.jsonl"
        first = study("--family", "quanto", "--trades", 4, "--save", saved)
        second = study("--load", saved)
        self.assertIn("| quanto | 4 | 4 | 4 | 4 | 4 | 4 |", first.stdout)
        self.assertIn("| quanto | 4 | 4 | 4 | 4 | 4 | 4 |", second.stdout)
        self.assertEqual(second.returncode, 0)

    def test_a_price_outside_its_estimate_is_listed(self):
        row = {"family": "f", "trade": PUT | {"id": "wrong"}, "price": 9.36, "accuracy": 0, "source": "a slip"}
        run = study("--load", self.save("wrong.jsonl", lines([row])))
        self.assertIn("- wrong at 1e-04: 9.35", run.stdout)
        self.assertEqual(run.returncode, 1)


if __name__ == "__main__":
    unittest.main()
