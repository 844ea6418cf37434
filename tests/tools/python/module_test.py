"""The Python module, beside the program that the environment variable WICKER names."""
import ast
import dataclasses
import datetime
import json
import math
import multiprocessing
import os
import pathlib
import pydoc
import signal
import statistics
import subprocess
import sys
import threading
import unittest

import numpy as np
import pandas as pd

import wicker
from support import DATA, NAMES, PUT, TRIO, program

# Far from its tolerance for longer than any test waits.
ENDLESS = PUT | dict(payoff="max", spots=[100] * 5, correlation=0.2, exercise="american")


def python(script):
    """All that a script prints. It must succeed."""
    return subprocess.check_output([sys.executable, "-c", script], stderr=subprocess.STDOUT, text=True, timeout=100)


def price_of(trade):
    return wicker.price(trade, exercise="american", threads=2).price


class Prices(unittest.TestCase):
    def test_black_scholes(self):
        result = wicker.price(**PUT, greeks=["delta"])
        cdf = statistics.NormalDist().cdf
        d1 = (0.05 + 0.3**2 / 2) / 0.3
        self.assertTrue(result.converged)
        self.assertAlmostEqual(result.price, 100 * (math.exp(-0.05) * cdf(0.3 - d1) - cdf(-d1)),
                               delta=result.error_estimate)
        np.testing.assert_allclose(result.greeks.delta, [-cdf(-d1)], rtol=1e-3)
        self.assertIsNone(result.greeks.vega)

    def test_the_program_gives_the_same_numbers(self):
        trade = TRIO | dict(exercise="american")
        result, printed = wicker.price(**trade, greeks=True, tol=1e-3), program(trade, "--greeks", "--tol", "1e-3")
        self.assertEqual((result.price, result.error_estimate), (printed["price"], printed["error_estimate"]))
        for name, expected in printed["greeks"].items():
            np.testing.assert_array_equal(getattr(result.greeks, name), expected)
        self.assertEqual(result.greeks.gamma.shape, (3, 3))

    def test_the_program_gives_the_same_messages(self):
        for fault in (dict(correlation=1.5), dict(vols=[0.2, 0.3]), dict(spots=[1, -1, 1]), dict(strkie=1),
                      dict(vols=20), dict(type=None), dict(strike=True), dict(maturity="2027-01-15")):
            with self.subTest(fault), self.assertRaises(ValueError) as raised:
                wicker.price(**TRIO | fault)
            self.assertIn(str(raised.exception), program(TRIO | fault)["error"])

    def test_bad_values_name_their_field(self):
        endless = []
        endless.append(endless)
        for field, value in dict(spots={100, 90, 110}, vols=endless, strike=math.nan, rate=1j, tolerance=2,
                                 maturity=np.timedelta64(30, "D"), threads="two", greeks=["vanna"],
                                 method="tree").items():
            with self.subTest(field), self.assertRaisesRegex(ValueError, "^" + field):
                wicker.price(**TRIO | {field: value})

    def test_a_repr_is_short(self):
        result = wicker.price(PUT, id="p", greeks=["delta", "rho"])
        shown = dataclasses.replace(result, price=9.354197, error_estimate=0.00062)
        self.assertEqual(repr(shown), "<Result p: 9.3542 +/- 0.0006, with delta rho>")
        shown = dataclasses.replace(shown, error_estimate=math.inf, converged=False, warnings=["stopped"])
        self.assertEqual(repr(shown), "<Result p: 9.354197 +/- inf, not converged, with delta rho, 1 warning>")
        self.assertNotIn("None", repr(result.greeks))
        self.assertLess(len(repr(wicker.price_book([PUT] * 100))), 300)

    def test_a_missed_tolerance_warns(self):
        with self.assertWarnsRegex(RuntimeWarning, "tolerance was not reached"):
            self.assertFalse(wicker.price(**PUT, grid=[8], tol=1e-6).converged)


class Inputs(unittest.TestCase):
    def assert_same(self, given, plain):
        self.assertEqual(wicker.price(**given).price, wicker.price(**plain).price)

    def test_numpy(self):
        self.assert_same({key: np.array(value) for key, value in TRIO.items()}, TRIO)
        self.assert_same(TRIO | dict(strike=np.int32(100), maturity=np.float32(1), spots=(100, 90, 110)), TRIO)

    def test_labels_are_matched_by_name(self):
        table = pd.DataFrame(TRIO["correlation"], index=NAMES, columns=NAMES)
        shuffled = table.iloc[[2, 0, 1], [1, 2, 0]]
        spots, vols = pd.Series(TRIO["spots"], NAMES), pd.Series(TRIO["vols"], NAMES)
        self.assert_same(TRIO | dict(correlation=table), TRIO)
        self.assert_same(TRIO | dict(correlation=table, vols=vols[::-1]), TRIO)
        self.assert_same(TRIO | dict(correlation=shuffled, names=NAMES, spots=spots[::-1]), TRIO)
        self.assert_same(TRIO | dict(correlation=shuffled, spots=spots, vols=vols[::-1]), TRIO)
        self.assert_same(TRIO | dict(correlation=pd.DataFrame(TRIO["correlation"])), TRIO)
        self.assertEqual(wicker.price(TRIO, spots=spots).names, NAMES)
        with self.assertRaisesRegex(ValueError, "vols.*Cedar"):
            wicker.price(TRIO, spots=spots, vols=vols[:2])
        with self.assertRaisesRegex(ValueError, "correlation.*Elm"):
            wicker.price(TRIO, names=["Ash", "Birch", "Elm"], correlation=table)

    def test_dates_and_curves(self):
        dates = pd.to_datetime(["2027-03-29", "2028-01-15"])
        plain = PUT | dict(exercise="bermudan", exercise_times=[0.2, 1], rate=dict(times=[0.2, 1], values=[0.02, 0.05]))
        for times in (dates, dates.to_numpy(), list(dates.date), pd.Series(dates, index=[4, 7])):
            self.assert_same(plain | dict(valuation_date=datetime.date(2027, 1, 15), maturity=dates[1],
                                          exercise_times=times, rate=pd.Series([0.02, 0.05], dates)), plain)

    def test_times_of_day_count_as_they_do_in_text(self):
        texts = dict(valuation_date="2027-01-15 09:30", maturity="2027-01-15 16:00")
        self.assertGreater(wicker.price(PUT | texts).price, 0)
        for kind in (datetime.datetime.fromisoformat, pd.Timestamp, np.datetime64, lambda t: np.array(t, "M8[ns]")):
            self.assert_same(PUT | {field: kind(text) for field, text in texts.items()}, PUT | texts)
        self.assert_same(PUT | texts | dict(maturity=pd.Timestamp("2028-01-15")), PUT)

    def test_the_stubs_name_every_field(self):
        stubs = ast.parse(pathlib.Path(wicker.__file__).with_suffix(".pyi").read_text())
        (price,) = (node for node in stubs.body if getattr(node, "name", "") == "price")
        fields = json.loads((DATA / "trade.schema.json").read_text())["properties"]
        self.assertLessEqual({*fields, *wicker._pricing.OPTIONS}, {keyword.arg for keyword in price.args.kwonlyargs})
        for name in (*fields, *wicker._pricing.OPTIONS):
            self.assertRegex(pydoc.render_doc(wicker.price), rf"\n +{name}  +\w")


class Books(unittest.TestCase):
    def test_a_bad_trade_loses_no_other(self):
        book = wicker.price_book([TRIO, PUT | dict(id="bad", vols=-1), PUT | dict(rate=object()), 7, PUT], strike=95)
        self.assertEqual([result.id for result in book], ["1", "bad", "3", "4", "5"])
        self.assertEqual([result.error is None for result in book], [True, False, False, False, True])
        self.assertEqual([book[0].price, book[4].price], [wicker.price(t, strike=95).price for t in (TRIO, PUT)])
        with self.assertRaisesRegex(ValueError, "negative"):
            book[1].price

    def test_frames_and_files(self):
        trades = [PUT | dict(dividends=0.02), TRIO]
        self.assertEqual([result.price for result in wicker.price_book(pd.DataFrame(trades))],
                         [wicker.price(trade).price for trade in trades])
        path = DATA / "examples" / "spread.json"
        self.assertEqual(wicker.price_book(path)[0].price, program(json.loads(path.read_text()))["price"])
        self.assertEqual(wicker.price_book([]), [])
        with self.assertRaisesRegex(ValueError, "absent.csv"):
            wicker.price_book("absent.csv")


class Processes(unittest.TestCase):
    def test_another_thread_runs_and_interrupts(self):
        # The timer can send its signal only if the call has released the GIL.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        for call, trades in ((wicker.price, ENDLESS), (wicker.price_book, [ENDLESS] * 100)):
            threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
            with self.assertRaises(KeyboardInterrupt):
                call(trades, tol=1e-8, max_seconds=3600)

    def test_a_forked_child_prices_too(self):
        expected = price_of(TRIO)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            self.assertEqual(pool.apply_async(price_of, [TRIO]).get(timeout=100), expected)

    def test_the_interpreter_exits_while_daemon_threads_price(self):
        script = f"""
import threading, time, wicker
def again_and_again():
    while True:
        wicker.price({PUT})
threading.Thread(target=again_and_again, daemon=True).start()
threading.Thread(target=lambda: wicker.price({ENDLESS}, tol=1e-8, max_seconds=3600), daemon=True).start()
time.sleep(0.2)"""
        self.assertEqual(python(script), "")

    def test_a_process_that_is_refused_threads_still_prices_and_answers_ctrl_c(self):
        # No address space holds a stack of the size that this makes the default.
        script = f"""
import ctypes, signal, wicker
libc, attributes = ctypes.CDLL(None), ctypes.create_string_buffer(256)
libc.pthread_attr_init(attributes)
libc.pthread_attr_setstacksize(attributes, ctypes.c_size_t(1 << 60))
assert libc.pthread_setattr_default_np(attributes) == 0
print(*(result.price for result in wicker.price_book([{TRIO}] * 2, exercise="american", threads=2)))
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.2)
try:
    wicker.price({ENDLESS}, tol=1e-8, max_seconds=3600, threads=2)
except KeyboardInterrupt:
    print("interrupted")"""
        self.assertEqual(python(script).split(), [str(price_of(TRIO))] * 2 + ["interrupted"])


if __name__ == "__main__":
    unittest.main()
