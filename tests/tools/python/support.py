"""Trades for the tests of the module, and the program that the environment variable WICKER names."""
import json
import os
import pathlib
import subprocess

DATA = pathlib.Path(__file__).resolve().parents[3] / "data"
PUT = dict(spots=[100], vols=0.3, rate=0.05, strike=100, maturity=1, type="put")
TRIO = PUT | dict(spots=[100, 90, 110], vols=[0.2, 0.3, 0.4], weights=[0.5, 0.3, 0.2],
                  correlation=[[1, 0.1, 0.5], [0.1, 1, -0.2], [0.5, -0.2, 1]])
NAMES = ["Ash", "Birch", "Cedar"]


def program(trade, *flags):
    run = subprocess.run([os.environ["WICKER"], "price", "-", "--json", *flags], input=json.dumps(trade),
                         capture_output=True, text=True, check=False)
    return json.loads(run.stdout)
