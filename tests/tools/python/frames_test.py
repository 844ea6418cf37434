"""pandas objects in, and DataFrames out."""
import pathlib
import pickle
import tempfile
import unittest

import numpy as np
import pandas as pd

import wicker
from support import NAMES, PUT, TRIO

LISTS = ("spots", "vols", "weights")


def price(trade, **keywords):
    return wicker.price(trade, **keywords).price


class IntegerLabels(unittest.TestCase):
    def assert_is_trio(self, **fields):
        self.assertAlmostEqual(price(TRIO, tol=1e-5, **fields), price(TRIO, tol=1e-5), delta=1e-4)

    def test_series_are_aligned_with_each_other(self):
        for labels in ([7203, 6758, 9984], [0, 1, 2], [4, 7, 8]):
            with self.subTest(labels):
                spots, vols, weights = (pd.Series(TRIO[name], labels) for name in LISTS)
                self.assert_is_trio(spots=spots, vols=vols[::-1], weights=weights.iloc[[1, 2, 0]])
                self.assert_is_trio(spots=spots, vols=pd.concat([pd.Series({99: 0.9}), vols[::-1]]))
                with self.assertRaisesRegex(ValueError, f'vols: needs one entry for "{labels[2]}"'):
                    price(TRIO, spots=spots, vols=vols.iloc[:2])

    def test_they_match_the_names_and_the_correlation(self):
        for labels in ([7203, 6758, 9984], [0, 1, 2]):
            with self.subTest(labels):
                spots, vols, weights = (pd.Series(TRIO[name], labels) for name in LISTS)
                table = pd.DataFrame(TRIO["correlation"], labels, labels)
                self.assert_is_trio(names=labels, vols=vols[::-1])
                self.assert_is_trio(spots=spots.iloc[[2, 0, 1]], vols=vols, weights=weights, correlation=table)
                self.assert_is_trio(spots=spots, vols=vols, correlation=table.iloc[::-1, ::-1])

    def test_the_row_numbers_of_a_frame_are_no_names(self):
        table = pd.DataFrame(TRIO["correlation"], NAMES, NAMES)
        for labels in ([4, 7, 8], [0, 0, 1]):
            rows = pd.DataFrame({"ticker": NAMES} | {name: TRIO[name] for name in LISTS}, labels)
            self.assert_is_trio(spots=rows.spots, vols=rows.vols, correlation=table)
            self.assert_is_trio(spots=rows.spots, vols=pd.Series(TRIO["vols"]), names=NAMES)
            self.assert_is_trio(spots=rows.spots, vols=pd.Series(TRIO["vols"], NAMES)[::-1], names=rows.ticker,
                                correlation=table.iloc[::-1, ::-1])


class Books(unittest.TestCase):
    def test_the_index_gives_the_ids_unless_a_column_does(self):
        book = pd.DataFrame([PUT, TRIO], index=["a", "b"])
        for frame, ids in ((book, ["a", "b"]), (book.reset_index(drop=True), ["1", "2"]),
                           (book.assign(trade_id=[7, 8]), ["7", "8"]),
                           (pd.concat({"x": book}), ["x/a", "x/b"])):
            results = wicker.price_book(frame)
            self.assertEqual([result.id for result in results], ids)
            self.assertEqual(list(frame.join(results.to_frame().price).price), [price(PUT), price(TRIO)])

    def test_columns_of_the_desk_are_ignored_with_a_warning(self):
        book = pd.DataFrame([PUT | dict(trader=object(), memo="roll", coupon="semi-annual")])
        with self.assertWarnsRegex(UserWarning, '"trader", "memo"'):
            (result,) = wicker.price_book(book)
        self.assertEqual(result.price, price(PUT))
        self.assertRegex("; ".join(result.warnings), "trader.*coupon")
        with self.assertRaisesRegex(ValueError, '"divdends" looks like the field "dividends"; rename it'):
            wicker.price_book(book.assign(divdends=0.02))
        with self.assertRaisesRegex(ValueError, "strike is given twice"):
            wicker.price_book(pd.concat([book, book.strike], axis=1))

    def test_numbered_columns(self):
        book = pd.DataFrame({"Spot 1": 100, "Spot 2": [90, np.nan], "Vol1 (%)": 25, "Vol2 (%)": [50, np.nan]})
        terms = dict(type="put", strike=100, rate=0.05, maturity=1, correlation=0.3)
        self.assertEqual([result.price for result in wicker.price_book(book, **terms)],
                         [price(terms, spots=[100, 90], vols=[0.25, 0.5]), price(terms, spots=[100], vols=0.25)])

    def test_each_trade_picks_from_a_series_by_its_names(self):
        spots, vols = (pd.Series(TRIO[name], NAMES) for name in ("spots", "vols"))
        book = [PUT | dict(names=names, correlation=0.3) for names in (["Cedar", "Ash"], ["Birch"], ["Elm"])]
        results = wicker.price_book(book, spots=spots, volatility=vols)
        self.assertEqual([result.price for result in results[:2]],
                         [price(book[0], spots=[110, 100], vols=[0.4, 0.2]), price(book[1], spots=[90], vols=0.3)])
        self.assertIn('"Elm"', results[2].error)
        (result,) = wicker.price_book([book[0] | dict(spots=spots, vols=vols, names=None)], names=["Cedar", "Ash"])
        self.assertEqual(result.price, results[0].price)

    def test_so_does_each_trade_of_a_file(self):
        terms = dict(type="put", strike=100, rate=0.05, maturity=1, correlation=0.3)
        expected = [price(terms, spots=[110, 100], vols=[0.4, 0.2]), price(terms, spots=[110], vols=0.4)]
        with tempfile.TemporaryDirectory() as folder:
            path = pathlib.Path(folder, "book.csv")
            for first, second, heading in ((7203, 6758, "names"), ("Ash", "Red Oak", "ticker")):
                path.write_text(f"{heading},spots\n{second}|{first},110|100\n{second},110\n{first}|Elm,1|2\n,100\n")
                results = wicker.price_book(path, vols=pd.Series({first: 0.2, second: 0.4}), **terms)
                self.assertEqual([result.price for result in results[:2]], expected)
                self.assertEqual(results[2].error, 'vols: needs one entry for "Elm", but has 0')
        self.assertIn("names: is required", results[3].error)

    def test_results_as_a_flat_frame(self):
        pair = PUT | dict(id="pair", names=["Cedar", "Ash"], spots=[110, 100], correlation=0.3)
        book = [TRIO | dict(id="trio", names=NAMES), pair, PUT | dict(id="bad", vols=-1), PUT | dict(id="bare")]
        results = pickle.loads(pickle.dumps(wicker.price_book(book, greeks=True, tol=1e-3)))
        frame, greeks = results.to_frame(), results[1].greeks
        self.assertEqual(list(frame.index), ["trio", "pair", "bad", "bare"])
        self.assertEqual(list(frame.filter(like="delta")), ["delta_Ash", "delta_Birch", "delta_Cedar", "delta_1"])
        self.assertEqual(list(frame.filter(like="correlation")),
                         ["correlation_Ash_Birch", "correlation_Ash_Cedar", "correlation_Birch_Cedar"])
        self.assertEqual(list(frame.loc["pair", ["price", "delta_Ash", "gamma_Cedar_Cedar", "gamma_Ash_Cedar", "rho"]]),
                         [results[1].price, greeks.delta[1], greeks.gamma[0, 0], greeks.gamma[1, 0], greeks.rho])
        self.assertEqual(list(frame.delta_Birch.notna()), [True, False, False, False])
        self.assertEqual((frame.price.dtype, list(frame.converged)), (float, [True, True, False, True]))
        self.assertEqual(list(frame.error.dropna()), [results[2].error])
        self.assertIn("price", wicker.price_book([]).to_frame())

    def test_sorted_results_keep_their_labels(self):
        results = wicker.price_book(pd.DataFrame([PUT, PUT | dict(strike=90)], index=[5, 6]))
        results.sort(key=lambda result: result.price)
        self.assertEqual(results.to_frame().price.to_dict(), {6: price(PUT, strike=90), 5: price(PUT)})


if __name__ == "__main__":
    unittest.main()
