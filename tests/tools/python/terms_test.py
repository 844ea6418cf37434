"""Notes, dividends, surfaces and simulation give in Python what they give in the program."""
import dataclasses
import pathlib
import tempfile
import unittest

import numpy as np
import pandas as pd

import wicker
from support import PUT, TRIO, program

NOTE = dict(type="note", spots=[100], initial_spots=100, vols=0.25, rate=0.03, maturity=1, strike=1,
            observation_times=[0.5, 0.75, 1], autocall_levels=[None, 1, 0.9], coupons=0.02, coupon_barriers=0.7,
            memory=True, lower_barrier=0.6, monitoring="maturity")
QUOTES = dict(times=[0.5, 1], strikes=[70, 85, 100, 115, 130],
              values=[[None, 0.245, 0.21, 0.19, 0.185], [0.27, 0.238, 0.212, 0.195, 0.187]])


class Terms(unittest.TestCase):
    def assert_all_agree(self, trade, *variants):
        """Each variant says the same as the trade in another way. Returns the results of Python and the program."""
        printed = program(trade, "--tol", "1e-2")
        self.assertNotIn("error", printed)
        for variant in (*variants, {}):
            result = wicker.price(trade | variant, tol=1e-2)
            self.assertEqual((result.price, result.method), (printed["price"], printed["method"]), variant)
        return result, printed

    def test_a_note_has_an_outlook(self):
        levels = NOTE["autocall_levels"]
        result, printed = self.assert_all_agree(NOTE, dict(autocall_levels=np.array(levels, dtype=float)),
                                                dict(autocall_levels=pd.Series(levels, dtype="Float64")))
        self.assertEqual(dataclasses.asdict(result.outlook), printed["outlook"])
        self.assertIsNone(wicker.price(PUT).outlook)
        row = wicker.price_book(pd.DataFrame([NOTE]), tol=1e-2).to_frame().iloc[0]
        self.assertEqual((row.price, row.expected_life), (result.price, result.outlook.expected_life))

    def test_dividends_and_null_entries(self):
        paid = dict(times=[0.25, 0.75], values=[2, 3])
        trade = TRIO | dict(cash_dividends=[None, paid, None], foreign_rates=[0.01, None, None])
        self.assert_all_agree(trade, dict(cash_dividends=[None, pd.Series(paid["values"], paid["times"]), None]),
                              dict(cash_dividends=[None, pd.DataFrame(paid), None]))

    def test_ssvi(self):
        self.assert_all_agree(PUT | dict(vols=dict(atm=0.2, rho=-0.5, eta=0.8, gamma=0.4)))

    def test_quotes_as_a_frame_either_way_round_or_a_file(self):
        frame = pd.DataFrame(QUOTES["values"], QUOTES["times"], QUOTES["strikes"])
        named = frame.rename_axis(columns="strike")
        with tempfile.TemporaryDirectory() as folder:
            named.T.to_csv(path := pathlib.Path(folder, "vols.csv"))
            result, printed = self.assert_all_agree(
                PUT | dict(vols=QUOTES), *(dict(vols=vols) for vols in (frame, frame.T, [named], named.T, path)))
            (book := pathlib.Path(folder, "book.csv")).write_text("type,strike,spot,rate,maturity\nput,100,100,5%,1")
            self.assertEqual(wicker.price_book(book, vols=named, tol=1e-2)[0].price, result.price)
        self.assertEqual([dataclasses.asdict(fit) for fit in result.surface_fits], printed["surface_fits"])
        self.assertIn("times down the side", wicker.price(PUT, vols=frame, tol=1e-2).warnings[0])
        self.assertEqual(wicker.price(PUT, vols=named, tol=1e-2).warnings, result.warnings)
        with self.assertRaisesRegex(ValueError, "^vols: a DataFrame of quotes needs"):
            wicker.price(PUT, vols=frame.reset_index(drop=True))

    def test_quotes_by_date_and_moneyness(self):
        dates, moneyness = ["2027-07-15", "2028-01-15"], [strike / 100 for strike in QUOTES["strikes"]]
        frame = pd.DataFrame(QUOTES["values"], pd.to_datetime(dates), pd.Index(moneyness, name="moneyness"))
        quotes = dict(times=dates, moneyness=moneyness, values=QUOTES["values"])
        self.assert_all_agree(PUT | dict(valuation_date="2027-01-15", vols=quotes), dict(vols=frame),
                              dict(vols=frame.T), dict(vols=frame.set_index(frame.index - pd.Timestamp("2027-01-15"))))

    def test_method(self):
        result = wicker.price(TRIO, method="simulation", tol=1e-2)
        self.assertEqual((result.method, result.price),
                         ("simulation", program(TRIO, "--method", "simulation", "--tol", "1e-2")["price"]))
        self.assertEqual(wicker.price(TRIO, method="grid").method, "grid")


if __name__ == "__main__":
    unittest.main()
