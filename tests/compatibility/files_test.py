"""The books and half-finished --output files of release 1.0.0, with the program that WICKER names."""
import csv
import json
import os
import pathlib
import shutil
import subprocess
import tempfile
import unittest
from typing import Any

HERE = pathlib.Path(__file__).resolve().parent
RUNS = json.loads((HERE / "runs.json").read_text())


def records(path: pathlib.Path) -> list[dict[str, Any]]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(lines)) if path.suffix == ".csv" else [json.loads(line) for line in lines]


class Files(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def price(self, run: dict[str, Any], *flags: str) -> "subprocess.CompletedProcess[str]":
        command = [os.environ["WICKER"], "price", f"books/{run['book']}", "--output", self.folder / run["output"]]
        return subprocess.run([*command, *run["flags"], *flags], cwd=HERE, capture_output=True, text=True, check=False)

    def assert_finishes(self, run: dict[str, Any], *flags: str) -> None:
        done = self.price(run, *flags)
        self.assertEqual(done.returncode, run["status"], done.stderr)
        stored, written = records(HERE / "results" / run["output"]), records(self.folder / run["output"])
        self.assertEqual([record["id"] for record in written], [record["id"] for record in stored])
        for old, new in zip(stored, written):
            self.assertLessEqual(set(old), set(new), old["id"])
            self.assertNotIn(None, [*new, *(new[key] for key in old)], "a row does not fit its heading")
            self.assertEqual(bool(new.get("error")), bool(old.get("error")), new)
            for part in ("greeks", "explain"):
                self.assertLessEqual(set(old.get(part, ())), set(new.get(part, ())), old["id"])
            if not old.get("error"):
                self.assertAlmostEqual(float(new["price"]), float(old["price"]), msg=old["id"],
                                       delta=float(new["error_estimate"]) + float(old["error_estimate"]))

    def test_books_keep_their_prices_keys_and_status(self) -> None:
        for run in RUNS:
            with self.subTest(run["output"]):
                self.assert_finishes(run)

    def test_unfinished_files_resume_and_keep_their_whole_lines(self) -> None:
        for run in RUNS:
            with self.subTest(run["output"]):
                output = pathlib.Path(shutil.copy(HERE / "unfinished" / run["output"], self.folder))
                whole_lines = output.read_bytes().rpartition(b"\n")[0]
                self.assert_finishes(run, "--resume")
                finished = output.read_bytes()
                self.assertTrue(finished.startswith(whole_lines))
                self.assert_finishes(run, "--resume")
                self.assertEqual(output.read_bytes(), finished)

    def test_an_unfinished_file_is_still_refused_for_other_trades(self) -> None:
        output = pathlib.Path(shutil.copy(HERE / "unfinished" / RUNS[0]["output"], self.folder))
        before = output.read_bytes()
        self.assertIn("different book", self.price(RUNS[0], "--resume", "--strike", "101").stderr)
        self.assertEqual(output.read_bytes(), before)


if __name__ == "__main__":
    unittest.main()
