"""Market, risk and implied, held against single prices."""
import pickle
import unittest

import pandas as pd
import wicker

from support import DATA, PUT

DESK = DATA / "examples" / "desk"
ASSETS = pd.DataFrame({"spot": [100, 90], "vol": [0.2, 0.3], "dividend": [0.02, None]}, index=["Ash", "Birch"])
TERMS = dict(type="put", strike=100, maturity=1, names=["Birch", "Ash"])
SPELT_OUT = TERMS | dict(spots=[90, 100], vols=[0.3, 0.2], dividends=[0, 0.02], rate=0.03, correlation=0.4)
MARKET = wicker.Market(ASSETS, rate=0.03, correlation=0.4)


class DeskTest(unittest.TestCase):
    def test_every_form_of_a_market_gives_the_price_of_the_trade_spelt_out(self):
        correlation = pd.DataFrame([[1, 0.4], [0.4, 1]], index=ASSETS.index, columns=ASSETS.index)
        markets = [MARKET, pickle.loads(pickle.dumps(MARKET)),
                   wicker.Market(ASSETS.rename_axis("name").reset_index(), rate=0.03, correlation=correlation),
                   wicker.Market(spots=ASSETS.spot, vols=ASSETS.vol, dividends={"Ash": 0.02}, rate=0.03,
                                 correlation=0.4),
                   {"rate": "3%", "correlation": 0.4, "assets": ASSETS.to_dict("index")}]
        expected = wicker.price(SPELT_OUT, tol=1e-2).price
        for market in markets:
            self.assertEqual(wicker.price(TERMS, market=market, tol=1e-2).price, expected)
        self.assertEqual(repr(MARKET), "<Market: Ash, Birch>")
        self.assertRaisesRegex(ValueError, 'no asset "Elm"', wicker.price, TERMS, names=["Elm"], market=MARKET)
        self.assertRaisesRegex(ValueError, "spots: in a market", wicker.Market, spots=[100])

    def test_a_frame_has_the_columns_of_a_table(self):
        with self.assertWarnsRegex(UserWarning, '"sector"'):
            market = wicker.Market(ASSETS.assign(rate=[0.03, None], corr=0.9, sector="timber"), correlation=0.4)
        self.assertEqual(wicker.price(TERMS, market=market, tol=1e-2).price, wicker.price(SPELT_OUT, tol=1e-2).price)
        self.assertRaisesRegex(ValueError, "the rows differ", wicker.Market, ASSETS.assign(rate=[0.03, 0.04]))
        self.assertRaisesRegex(ValueError, "looks like", wicker.Market, ASSETS.rename(columns={"dividend": "divdend"}))

    def test_a_file_of_trades_takes_a_file_of_the_market(self):
        results = wicker.price_book(DESK / "book.csv", market=DESK / "market.json", tol=1e-2)
        self.assertEqual([result.error for result in results], [None] * 6)

    def test_risk_sums_single_prices_and_warns_of_what_it_lacks(self):
        book = pd.DataFrame([TERMS | {"quantity": -3}, TERMS | {"names": ["Elm"]}], index=["good", "bad"])
        with self.assertWarnsRegex(RuntimeWarning, "trade bad"):
            risk = wicker.risk(book, market=MARKET, shift_spots=[0.5], tol=1e-2)
        single = wicker.price(SPELT_OUT, tol=1e-2, greeks="delta,gamma,vega,rho,theta")
        self.assertEqual((risk.trades, risk.failed, risk.value), (2, 1, -3 * single.price))
        self.assertEqual(risk.to_frame().loc["Ash", "vega"], -3 * single.greeks.vega[1])
        self.assertEqual(risk.scenarios[0].value, -3 * wicker.price(SPELT_OUT, spots=[135, 150], tol=1e-2).price)

    def test_a_quantity_that_cannot_be_read_is_in_no_total(self):
        with self.assertWarnsRegex(RuntimeWarning, 'quantity: "10 lots"'):
            risk = wicker.risk(pd.DataFrame([PUT | {"quantity": "10 lots"}]))
        self.assertEqual((risk.failed, risk.value), (1, 0))

    def test_implied_gives_back_the_vol(self):
        found = wicker.implied(PUT, vols=None, price=wicker.price(PUT, tol=1e-6).price)
        self.assertAlmostEqual(found.implied, PUT["vols"], delta=found.error_estimate)
        self.assertRaisesRegex(ValueError, "no strike from", wicker.implied, PUT, price=-1, solve_for="strike")
        self.assertRaisesRegex(ValueError, "price: must be a number", wicker.implied, PUT, price=None)


if __name__ == "__main__":
    unittest.main()
