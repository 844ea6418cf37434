"""Runs the program that the environment variable WICKER names."""
import json
import os
import pathlib
import subprocess
import tempfile
import time
import unittest
from typing import Any

WICKER = os.environ["WICKER"]
DATA = pathlib.Path(__file__).resolve().parents[3] / "data"
SANITIZED = b"__asan_init" in pathlib.Path(WICKER).read_bytes()
PATIENCE = 60

Json = dict[str, Any]

PUT: Json = {"type": "put", "strike": 100, "spots": [100], "vols": 0.3, "rate": 0.05, "maturity": 1}
# It converges so slowly that a tight tolerance takes longer than any test waits.
ENDLESS: Json = PUT | {"payoff": "max", "spots": [100] * 3, "correlation": 0.2, "exercise": "american"}


def lines(trades: list[Json]) -> str:
    return "".join(json.dumps(trade) + "\n" for trade in trades)


def ladder(count: int, **fields: Any) -> list[Json]:
    """Trades that differ in strike, and in the time that they take."""
    return [PUT | {"id": f"t{k}", "strike": 90 + k % 21, "spots": [100] * (1 + k % 2), "correlation": 0.3} | fields
            for k in range(count)]


def results(text: str) -> list[Json]:
    """Without the timings, which differ from run to run."""
    return [{key: value for key, value in json.loads(line).items() if key != "seconds"}
            for line in text.splitlines()]


def wicker(*arguments: Any, book: str = "", **settings: Any) -> "subprocess.CompletedProcess[str]":
    settings.setdefault("stdout", subprocess.PIPE)
    return subprocess.run([WICKER, *map(str, arguments)], input=book, stderr=subprocess.PIPE,
                          encoding="utf-8", timeout=PATIENCE, check=False, **settings)


def price(*arguments: Any, book: str = "", **settings: Any) -> "subprocess.CompletedProcess[str]":
    return wicker("price", *arguments, book=book, **settings)


class ProgramTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def save(self, name: str, text: str, encoding: str = "utf-8") -> pathlib.Path:
        path = self.folder / name
        path.write_text(text, encoding=encoding)
        return path

    def start(self, command: list[Any], **settings: Any) -> "subprocess.Popen[str]":
        process = subprocess.Popen(list(map(str, command)), encoding="utf-8", **settings)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.terminate)
        return process

    def wait_for_lines(self, path: pathlib.Path, count: int) -> None:
        deadline = time.monotonic() + PATIENCE
        while not path.exists() or path.read_bytes().count(b"\n") < count:
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.005)

    def assert_refused(self, run: "subprocess.CompletedProcess[str]", words: str) -> None:
        self.assertIn(words, run.stderr)
        self.assertEqual(run.returncode, 2)
