"""A Python user of release 1.0.0. Each pair of numbers is that release's price and error estimate."""
import dataclasses
import datetime
import pathlib
import pickle
import unittest

import numpy as np
import pandas as pd

import wicker

BOOKS = pathlib.Path(__file__).resolve().parent / "books"
PUT = dict(spots=[100, 100], vols=[0.2, 0.3], correlation=0.3, rate=0.05, strike=100, maturity=1, type="put")


class Script(unittest.TestCase):
    def assert_price(self, result, price, estimate):
        self.assertAlmostEqual(result.price, price, delta=estimate + result.error_estimate)

    def test_keywords_and_results(self):
        result = wicker.price(**PUT, id="first", exercise="american", greeks=True, tol=1e-3, threads=1, max_seconds=100,
                              max_memory=1 << 30, order=4, repair_correlation=True)
        self.assert_price(result, 6.229255, 0.005223)
        self.assertEqual((result.id, result.converged, result.error, result.names), ("first", True, None, []))
        self.assertEqual((type(result.seconds), type(result.warnings)), (float, list))
        shapes = {name: np.shape(value) for name, value in dataclasses.asdict(result.greeks).items()}
        self.assertLessEqual(dict(delta=(2,), gamma=(2, 2), vega=(2,), correlation=(2, 2), rho=(), dividend_rho=(2,),
                                  theta=()).items(), shapes.items())
        self.assertEqual(pickle.loads(pickle.dumps(result)).price, result.price)
        fields = [getattr(result, name) for name in
                  ("id", "price", "error_estimate", "converged", "seconds", "warnings", "names", "greeks")]
        self.assertEqual(wicker.Result(*fields).price, result.price)
        self.assertIsInstance(result.greeks, wicker.Greeks)
        self.assertTrue(wicker.__version__.startswith("1."))

    def test_a_mapping_and_a_fixed_grid(self):
        self.assert_price(wicker.price(PUT, strike=np.float64(90), grid=[32, 16], steps=24), 2.383453, 0.000130)

    def test_pandas_and_dates(self):
        result = wicker.price(spots=pd.Series({"Cedar": 95, "Alder": 105}),
                              vols=pd.Series({"Alder": 0.2, "Birch": 0.25, "Cedar": 0.3}),
                              correlation=pd.read_csv(BOOKS / "correlations.csv", index_col=0),
                              rate=pd.Series({0.5: 0.03, 2.0: 0.04}), type="call", strike=100, greeks=["delta"],
                              valuation_date=datetime.date(2027, 1, 15), maturity=datetime.date(2028, 1, 14))
        self.assert_price(result, 10.441963, 0.000725)
        self.assertEqual((result.names, result.greeks.vega), (["Cedar", "Alder"], None))

    def test_books(self):
        trades = [PUT | {"strike": strike} for strike in (90, "high")]
        for book in (trades, iter(trades), pd.DataFrame(trades)):
            results = wicker.price_book(book, rate=0.03)
            self.assertIsInstance(results, list)
            self.assertEqual([result.id for result in results], ["1", "2"])
            self.assert_price(results[0], 2.853749, 0.000227)
            self.assertIsInstance(results[1], wicker.Failure)
            self.assertIn("strike", results[1].error)
        self.assert_price(wicker.price_book(BOOKS / "book.csv", tolerance=1e-3)[1], 4.070839, 0.003722)

    def test_bad_input(self):
        with self.assertRaisesRegex(ValueError, "^correlation"):
            wicker.price(PUT, correlation=1.5)


if __name__ == "__main__":
    unittest.main()
