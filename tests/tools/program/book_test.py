"""Books: order, bad trades, streaming, interrupts, failed writes and resuming."""
import csv
import io
import json
import resource
import signal
import subprocess
import unittest

from support import PATIENCE, PUT, WICKER, ProgramTest, ladder, lines, price, results


class BookTest(ProgramTest):
    def test_results_keep_their_order_and_bits_on_any_threads(self) -> None:
        trades = ladder(40, exercise="american")
        one, three = (results(price("-", "--json", "--threads", count, book=lines(trades)).stdout) for count in (1, 3))
        self.assertEqual([result["id"] for result in one], [trade["id"] for trade in trades])
        self.assertEqual(one, three)
        self.assertEqual(one[7:8], results(price("-", "--json", book=lines(trades[7:8])).stdout))

    def test_a_trade_too_large_for_its_share_of_memory_gets_all_of_it(self) -> None:
        book = lines(ladder(2, spots=[100, 100]))
        one, many = (price("-", "--json", "--grid", "256x64", "--steps", "4", "--max-memory", "16MiB",
                           "--threads", count, book=book) for count in (1, 64))
        self.assertEqual(many.returncode, 0)
        self.assertEqual(results(one.stdout), results(many.stdout))

    def test_a_bad_trade_reports_its_line_and_field(self) -> None:
        run = price("-", "--json", book=lines([PUT, PUT | {"id": "b", "spots": [-1]}]) + "{oops\n" + lines([PUT]))
        first, bad, broken, last = results(run.stdout)
        self.assertEqual(bad, {"id": "b", "error": "line 2: spots[0]: must be positive, but is -1"})
        self.assertIn("line 3", broken["error"])
        self.assertEqual((last["id"], last["price"]), ("4", first["price"]))
        self.assert_refused(run, "trade b: line 2")

    def test_saved_as_files_give_the_clean_result(self) -> None:
        trade = PUT | {"id": "Müller", "spots": [1250.5, 96], "correlation": 0.5, "names": ["Å", "B"]}
        (clean,) = results(price("-", "--json", book=lines([trade])).stdout)
        table = ("Book\r\n\r\nID;Type;Strike;Spot;Vol;Rate;Expiry;Corr;Desk\r\n"
                 "Müller;Put;100;1.250,5|96;30%;0,05;1;c.csv;FX")
        for encoding in ("utf-8-sig", "utf-16", "cp1252"):
            self.save("c.csv", "\tÅ\tB\nÅ\t1\nB\t0,5\t1\n", encoding)
            run = price(self.save("book.csv", table, encoding), "--json")
            (result,) = results(run.stdout)
            self.assertEqual(result | {"warnings": []}, clean)
            self.assertIn("Desk", result["warnings"][0])
            self.assertEqual(run.stderr.count("Desk"), 1)

    def test_csv_has_columns_for_the_widest_trade_and_no_formulas(self) -> None:
        trades = ladder(2) + [PUT | {"id": "=1+1", "vols": 30}]
        rows = list(csv.DictReader(io.StringIO(price("-", "--csv", "--greeks=delta", book=lines(trades)).stdout)))
        self.assertEqual(rows[0]["delta_2"], "")
        self.assertLess(float(rows[1]["delta_2"]), 0)
        self.assertEqual((rows[2]["id"], rows[2]["price"]), ("'=1+1", ""))
        self.assertIn("percentage", rows[2]["error"])

    def test_a_pipe_is_answered_trade_by_trade(self) -> None:
        process = self.start([WICKER, "price", "-", "--json"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert process.stdin and process.stdout
        for trade in ladder(4):
            print(json.dumps(trade), file=process.stdin, flush=True)
            self.assertEqual(json.loads(process.stdout.readline())["id"], trade["id"])
        process.stdin.close()
        self.assertEqual(process.wait(PATIENCE), 0)

    def test_an_interrupt_leaves_whole_lines(self) -> None:
        book, output = self.save("book.jsonl", lines(ladder(20_000))), self.folder / "out.jsonl"
        process = self.start([WICKER, "price", book, "--output", output])
        self.wait_for_lines(output, 10)
        process.terminate()
        self.assertEqual(process.wait(PATIENCE), -signal.SIGTERM)
        self.assertTrue(output.read_text().endswith("}\n"))
        self.assertTrue(all(result["converged"] for result in results(output.read_text())))

    def test_a_failed_write_is_a_failure_and_leaves_whole_lines(self) -> None:
        with open("/dev/full", "w", encoding="utf-8") as full:
            run = price("-", book=lines([PUT]), stdout=full)
        self.assertEqual(run.returncode, 1)
        self.assertIn("cannot write", run.stderr)
        output = self.folder / "out.jsonl"
        run = price("-", "--output", output, book=lines(ladder(20)),
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
        self.assertEqual(run.returncode, 1)
        self.assertTrue(output.read_text().endswith("}\n"))

    def test_resume_prices_only_what_is_missing(self) -> None:
        book = self.save("book.jsonl", lines([PUT | {"vols": -1}] + ladder(7)))
        for output in (self.folder / "out.jsonl", self.folder / "out.csv"):
            self.assertEqual(price(book, "--output", output, "--resume").returncode, 2)
            whole = output.read_text().splitlines(keepends=True)
            output.write_text("".join(whole[:4]) + whole[4][:30])
            run = price(book, "--output", output, "--resume", "--threads", 1)
            self.assertEqual((run.returncode, run.stderr), (2, ""))  # The bad trade still counts.
            resumed = output.read_text().splitlines(keepends=True)
            self.assertEqual(resumed[:4], whole[:4])  # Timings and all.
            self.assertEqual([line.split(",")[:2] for line in resumed], [line.split(",")[:2] for line in whole])

    def test_resume_refuses_another_book_or_options_and_loses_nothing(self) -> None:
        output, trades = self.folder / "out.jsonl", ladder(3)
        price("-", "--output", output, book=lines(trades))
        before = output.read_text()
        resume = ["-", "--output", output, "--resume"]
        self.assert_refused(price(*resume, "--tol", "1e-3", book=lines(trades)), "other options")
        self.assert_refused(price(*resume, "--csv", book=lines(trades)), "other options")
        self.assert_refused(price(*resume, book=lines(trades[:2])), "different book")
        self.assert_refused(price(*resume, book=lines(ladder(3, rate=0.04))), "different book")
        self.assertEqual(price(*resume, book=lines(trades)).returncode, 0)
        self.assertEqual(output.read_text(), before)
        notes = self.save("notes.txt", "my notes")
        self.assert_refused(price("-", "--output", notes, "--resume", book=lines(trades)), "not written by --output")
        book = self.save("book.jsonl", lines(trades))
        self.assert_refused(price(book, "--output", book), "the book itself")
        self.assertEqual((notes.read_text(), book.read_text()), ("my notes", lines(trades)))


if __name__ == "__main__":
    unittest.main()
