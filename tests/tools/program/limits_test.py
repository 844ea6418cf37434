"""Each limit is refused under a cap on memory and CPU time, and a book's memory is flat."""
import json
import pathlib
import re
import resource
import subprocess
import unittest

from support import PUT, SANITIZED, WICKER, ProgramTest, lines, price, results

BEST_OF_SEVEN = PUT | {"spots": [100] * 7, "correlation": 0.1, "payoff": "max"}


def cap() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30) if SANITIZED else (10, 10))
    if not SANITIZED:  # The address sanitizer reserves terabytes.
        resource.setrlimit(resource.RLIMIT_AS, (512 << 20, 512 << 20))


class LimitsTest(ProgramTest):
    def test_each_limit_is_refused_and_the_next_trade_priced(self) -> None:
        for trade, words in [
            (json.dumps(PUT | {"spots": [100] * 100_000, "correlation": 0.1}), "limit of 100"),
            (json.dumps(BEST_OF_SEVEN | {"exercise": "american"}), "6 independent factors"),
            (json.dumps(PUT | {"exercise": "bermudan", "exercise_times": [0.5] * 10_001}), "limit of 10000"),
            (json.dumps(PUT | {"vols": 5.1}), "percentage"),
            ('{"vols": ' + "[" * 100_000 + "]" * 100_000 + "}", "deeper than the limit of 32"),
            (json.dumps(PUT | {"id": "x" * (16 << 20)}), "16 MiB"),
        ]:
            with self.subTest(words):
                run = price("-", "--json", "--threads", 2, book=trade + "\n" + lines([PUT]), preexec_fn=cap)
                self.assert_refused(run, words)
                self.assertEqual(["price" in result for result in results(run.stdout)], [False, True])

    def test_more_than_six_factors_are_simulated_unless_a_grid_is_asked_for(self) -> None:
        book = lines([BEST_OF_SEVEN])
        run = price("-", "--json", "--tol", 1e-2, "--threads", 2, book=book, preexec_fn=cap)
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertEqual(results(run.stdout)[0]["method"], "simulation")
        self.assert_refused(price("-", "--method", "grid", book=book, preexec_fn=cap), "6 independent factors")

    def test_a_row_above_16_mib(self) -> None:
        self.assert_refused(price("-", "--threads", 2, book="id,strike\n" + "x" * (17 << 20), preexec_fn=cap), "16 MiB")

    def test_a_fixed_grid_above_the_memory_limit(self) -> None:
        trade = lines([PUT | {"spots": [100] * 3, "correlation": 0.3}])
        for grid in ("2048x2048x2048", "2000000000x2000000000x2000000000"):
            self.assert_refused(price("-", "--grid", grid, book=trade, preexec_fn=cap), "memory")

    def peak_kilobytes(self, count: int) -> int:
        output = self.folder / f"{count}.jsonl"
        process = self.start([WICKER, "price", "-", "--threads", 2, "--output", output], stdin=subprocess.PIPE)
        print(lines([PUT | {"maturity": 0}]) * count, file=process.stdin, flush=True)
        self.wait_for_lines(output, count)
        peak = re.search(r"VmHWM:\s*(\d+)", pathlib.Path(f"/proc/{process.pid}/status").read_text())
        assert peak
        return int(peak[1])

    @unittest.skipIf(SANITIZED, "the address sanitizer holds on to freed memory")
    def test_memory_is_flat(self) -> None:
        self.assertLess(self.peak_kilobytes(100_000), self.peak_kilobytes(10_000) + 8192)


if __name__ == "__main__":
    unittest.main()
