"""wicker-mpi on this machine alone: shared memory between ranks, and loopback for the launcher."""
import os
import pathlib
import signal
import subprocess
import unittest
from typing import Any

from support import ENDLESS, PATIENCE, PUT, ProgramTest, ladder, lines, price, results, wicker

WICKER_MPI = os.environ["WICKER_MPI"]
ENVIRONMENT = os.environ | {
    "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_plm": "isolated", "OMPI_MCA_ras": "^slurm,gridengine", "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader", "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "ASAN_OPTIONS": "detect_leaks=0",  # Open MPI keeps what it allocates.
}


def command(ranks: int, *arguments: Any, name: str = "price") -> list[str]:
    return [os.environ["MPIRUN"], "--oversubscribe", "--bind-to", "none", "-np", str(ranks), WICKER_MPI, name,
            *map(str, arguments)]


def cluster(ranks: int, *arguments: Any, book: str = "", name: str = "price") -> "subprocess.CompletedProcess[str]":
    return subprocess.run(command(ranks, *arguments, name=name), input=book, capture_output=True, encoding="utf-8",
                          env=ENVIRONMENT, timeout=PATIENCE, check=False)


def last_rank_started_by(launcher: int) -> int:
    children = pathlib.Path(f"/proc/{launcher}/task").glob("*/children")
    return max(int(child) for listing in children for child in listing.read_text().split())


class ClusterTest(ProgramTest):
    def test_a_book_has_the_results_of_one_process(self) -> None:
        book = lines(ladder(30, exercise="american") + [PUT | {"vols": -1}, {"strke": 1}] + ladder(10))
        expected = price("-", "--json", "--greeks=delta", book=book)
        for ranks, threads in [(1, 2), (2, 1), (4, 2)]:
            run = cluster(ranks, "-", "--json", "--greeks=delta", "--threads", threads, book=book)
            self.assertEqual(results(run.stdout), results(expected.stdout))
            self.assertEqual(run.returncode, 2)

    def test_a_book_has_the_risk_of_one_process(self) -> None:
        book = lines(ladder(8, quantity=-3) + [PUT | {"vols": -1}])
        arguments = ["-", "--json", "--tol", "1e-2", "--shift-spots=-10%,0", "--shift-correlation=0,0.2"]
        run = cluster(3, *arguments, book=book, name="risk")
        self.assertEqual((run.returncode, run.stdout), (2, wicker("risk", *arguments, book=book).stdout))

    def test_a_large_trade_has_the_result_of_one_process(self) -> None:
        fifty = {"spots": [100] * 50, "vols": [0.2 + k / 250 for k in range(50)], "correlation": 0.4}
        trade = self.save("fifty.json", lines([PUT | fifty | {"exercise": "american"}]))
        arguments = [trade, "--json", "--tol", "1e-3", "--explain", "--greeks=delta"]
        expected = results(price(*arguments).stdout)
        self.assertGreater(len(expected[0]["explain"]["grids"]), 4)
        for ranks in (1, 2, 4):
            run = cluster(ranks, *arguments)
            self.assertEqual((run.returncode, results(run.stdout)), (0, expected))

    def test_the_time_limit_stops_every_rank(self) -> None:
        trade = self.save("endless.json", lines([ENDLESS]))
        run = cluster(2, trade, "--json", "--grid", "32x32x32", "--steps", 100_000, "--max-seconds", 0.3)
        self.assertEqual((run.returncode, len(results(run.stdout))), (3, 1))

    def test_a_dead_worker_ends_the_job_and_resume_finishes_it(self) -> None:
        trades, output = ladder(40), self.folder / "out.jsonl"
        # The book comes through a pipe that stays open, so the job cannot finish before the worker dies.
        job = self.start(command(2, "-", "--output", output), env=ENVIRONMENT, stdin=subprocess.PIPE,
                         stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        print(lines(trades[:30]), file=job.stdin, flush=True)
        self.wait_for_lines(output, 3)
        os.kill(last_rank_started_by(job.pid), signal.SIGKILL)
        self.assertNotEqual(job.wait(PATIENCE), 0)
        written = output.read_text()
        self.assertTrue(written.endswith("}\n"))

        self.assertEqual(cluster(2, "-", "--output", output, "--resume", book=lines(trades)).returncode, 0)
        self.assertTrue(output.read_text().startswith(written))
        price("-", "--output", self.folder / "whole.jsonl", book=lines(trades))
        self.assertEqual(results(output.read_text()), results((self.folder / "whole.jsonl").read_text()))


if __name__ == "__main__":
    unittest.main()
