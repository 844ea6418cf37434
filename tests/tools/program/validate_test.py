"""wicker validate, from a folder that holds none of the project's data."""
import collections
import csv
import json
import unittest

from subcommand import wicker
from support import DATA, SANITIZED, ProgramTest


class ValidateTest(ProgramTest):
    def verdicts(self, tables: str) -> "collections.Counter[str]":
        run = wicker("validate", "--only", tables, "--json", cwd=self.folder)
        figures = [json.loads(line) for line in run.stdout.splitlines()]
        self.assertEqual([figure for figure in figures if figure["verdict"] == "disagrees"], [])
        self.assertEqual(run.returncode, 0)
        return collections.Counter(figure["verdict"] for figure in figures)

    def test_the_smoothing_tables(self) -> None:
        self.assertEqual(self.verdicts("5.1,5.2"), {"agrees": 200})

    @unittest.skipIf(SANITIZED, "slow; the library's tests cover the same code")
    def test_livne_and_brandt(self) -> None:
        self.assertEqual(self.verdicts("lb1,lb2,lb3"), {"agrees": 455, "erratum": 18, "not reproduced": 11})

    @unittest.skipIf(SANITIZED, "slow; the library's tests cover the same code")
    def test_the_solver_on_stretched_grids(self) -> None:
        self.assertEqual(self.verdicts("6.2"), {"agrees": 87, "erratum": 1, "skipped": 24})

    @unittest.skipIf(SANITIZED, "slow; the other references cover the same code")
    def test_the_published_prices(self) -> None:
        published = (DATA / "references" / "published.jsonl").read_text(encoding="utf-8").splitlines()
        self.assertEqual(self.verdicts("prices"), {"agrees": len(published)})

    @unittest.skipIf(SANITIZED, "slow; the other references cover the same code")
    def test_the_published_prices_of_structured_trades(self) -> None:
        rows = (DATA / "references" / "structured.jsonl").read_text(encoding="utf-8").splitlines()
        published = sum(json.loads(row)["family"].startswith("published") for row in rows)
        self.assertEqual(self.verdicts("barriers,asians,dividends,notes"), {"agrees": published - 4, "skipped": 4})

    def test_each_format_has_every_figure(self) -> None:
        page = self.folder / "page.html"
        text = wicker("validate", "--only", "5.1", "--report", page).stdout
        self.assertRegex(text, r"omega_opt +1\.049 +1\.0491 +0\.001 +agrees")
        self.assertIn("Passed", text)
        self.assertEqual(page.read_text(encoding="utf-8").count(">agrees<"), 80)
        rows = list(csv.DictReader(wicker("validate", "--only", "5.1,5.2", "--csv").stdout.splitlines()))
        self.assertEqual([row["verdict"] for row in rows], ["agrees"] * 200)

    def test_bad_usage_is_refused_before_any_work(self) -> None:
        self.assert_refused(wicker("validate", "--only", "7.1"), "--only")
        self.assert_refused(wicker("validate", "--threads", "-1"), "--threads")
        run = wicker("validate", "--report", self.folder / "missing" / "page.html")
        self.assert_refused(run, "--report")
        self.assertEqual(run.stdout, "")


if __name__ == "__main__":
    unittest.main()
