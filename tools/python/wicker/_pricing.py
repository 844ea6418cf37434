"""Prices of one trade and of a book, and the reading of their arguments."""

import os
import warnings
from collections.abc import Mapping
from typing import Any

from . import _core
from ._fields import Record, overridden, plain_fields
from ._frames import Frame
from ._labels import is_by_asset, is_pandas, labels_of
from ._market import Market
from ._results import GREEKS, Failure, Result, Results, to_result
from ._table import FIELDS, field_of

OPTIONS = {
    "tolerance": "Or tol: the relative accuracy of the price (default 1e-4)",
    "greeks": f"True, or some of {', '.join(GREEKS)}",
    "market": "A Market, or what makes one: it gives the fields that a trade leaves out, by its names",
    "method": "grid or simulation (default: the grid, and simulation for what no grid can take)",
    "threads": "No price depends on it (default: every core)",
    "max_seconds": "For each trade (default 60)",
    "max_memory": "In bytes, for all grids at once (default 4 GiB)",
    "grid": "One fixed grid, such as [128, 8, 8]",
    "steps": "Time steps on the fixed grid",
    "order": "Of the differences in space: 2 or 4 (default)",
    "repair_correlation": "Replace an indefinite matrix by the nearest valid one, and warn",
}


def price(trade: Mapping[str, Any] | None = None, /, **keywords: Any) -> Result:
    """Prices one trade, given as keywords, as a mapping, or as a mapping that keywords override.

    >>> price(spots=[100], vols=0.3, rate=0.05, strike=100, maturity=1, type="put").converged
    True

    Raises ValueError for bad input. A missed tolerance gives a RuntimeWarning, and the best price with
    converged=False. "Per asset" and "per date" mean one value for all, or a list. Null is None.
    """
    options = take_options(keywords)
    (raw,) = _core.price(read_trade(trade, keywords, options), options)
    if "error" in raw:
        raise (ValueError if raw["bad_input"] else RuntimeError)(raw["error"])
    result = to_result(raw)
    if not result.converged and _must_converge(options):
        warnings.warn("; ".join(result.warnings), RuntimeWarning, stacklevel=2)
    return result


def price_book(trades: Any, /, **keywords: Any) -> Results:
    """Prices many trades on all cores, and returns a list of their results, which has to_frame().

    `trades` is an iterable of mappings, a DataFrame with one trade a row, or the path of a JSON, JSON Lines or
    CSV file. The keywords are those of price(), and a field among them applies to every trade. A bad trade
    gives a Failure, and the others are still priced.
    """
    options = take_options(keywords)
    book, index = read_book(trades, keywords, options)
    raws = _core.price(book, options)
    missed = sum("error" not in raw and not raw["converged"] for raw in raws)
    if missed and _must_converge(options):
        warnings.warn(f"{missed} of {len(raws)} trades did not reach the tolerance", RuntimeWarning, stacklevel=2)
    return Results((Failure(raw["id"], raw["error"]) if "error" in raw else to_result(raw) for raw in raws), index)


def read_trade(trade: Mapping[str, Any] | None, keywords: dict[str, Any], options: dict[str, Any]) -> _core.Book:
    # The two are aligned together, so that a labelled keyword follows the trade's names.
    kept = plain_fields(overridden({} if trade is None else dict(trade), keywords))
    overrides = {} if trade is None else {key: kept.pop(key) for key in keywords}
    book = _core.read_records([Record(kept)], overrides, _market_of(options), False)
    if book.warning:
        warnings.warn(book.warning, stacklevel=3)
    return book


def read_book(trades: Any, keywords: dict[str, Any], options: dict[str, Any],
              summed: bool = False) -> tuple[_core.Book, Any]:
    """Also the index, if the book is a DataFrame. A trade that is `summed` fails if its quantity cannot be read."""
    market = _market_of(options)
    by_asset = {key: value for key, value in keywords.items() if is_by_asset(key, value)}
    index, warning = None, ""
    if isinstance(trades, (str, os.PathLike)):
        book = _read_file(os.fsencode(trades), keywords, by_asset, market, summed)
    elif isinstance(trades, Mapping):
        raise ValueError("a book is a list of trades; price() takes a single one")
    else:
        if is_pandas(trades, "DataFrame"):
            frame = Frame(trades)
            records, index, warning = frame.records(), trades.index, frame.warning
        else:
            records = map(Record, trades)
        # Series are matched trade by trade, so the keywords that bear on that go into each.
        shared = {key: value for key, value in keywords.items() if by_asset or field_of(key).name == "names"}
        overrides = plain_fields({key: value for key, value in keywords.items() if key not in shared})
        book = _core.read_records([_plain_record(record, shared) for record in records], overrides, market, summed)
    for text in filter(None, (warning, book.warning)):
        warnings.warn(text, stacklevel=3)
    return book, index


def _read_file(path: bytes, keywords: dict[str, Any], by_asset: dict[str, Any], market: _core.Market | None,
               summed: bool) -> _core.Book:
    """Each trade picks from the labelled Series by its own names, unless the keywords give names to all."""
    given = {field_of(key).name: value for key, value in keywords.items() if value is not None}
    labels = {label for series in by_asset.values() for label in labels_of(series.index) or []}
    if not labels or "names" in given:
        return _core.read_file(path, plain_fields(keywords), market, summed)
    has_words = any(isinstance(label, str) for series in by_asset.values() for label in series.index)

    def overrides_for(names: list[str]) -> dict[str, Any]:
        if names and (has_words or not labels.isdisjoint(names)):
            return plain_fields(overridden(keywords, {"names": names}))
        if has_words and not is_by_asset("spots", given.get("spots")):
            raise ValueError("names: is required, to pick from a labelled Series")
        return plain_fields(keywords)

    return _core.read_file_by_names(path, labels, overrides_for, market, summed)


def _market_of(options: dict[str, Any]) -> _core.Market | None:
    market = options.get("market")
    return None if market is None else (market if isinstance(market, Market) else Market(market)).core


def take_options(keywords: dict[str, Any]) -> dict[str, Any]:
    """Removes the options from the keywords, which leaves the fields."""
    if "tol" in keywords:
        if "tolerance" in keywords:
            raise ValueError("tolerance: is given twice")
        keywords["tolerance"] = keywords.pop("tol")
    options = {name: value for name in OPTIONS if (value := keywords.pop(name, None)) is not None}
    wanted = options.pop("greeks", False)
    if isinstance(wanted, str):
        wanted = GREEKS if wanted == "all" else [name.strip() for name in wanted.split(",")]
    elif not hasattr(wanted, "__iter__"):
        wanted = GREEKS if wanted else []
    for name in wanted:
        if name not in GREEKS:
            raise ValueError(f'greeks: "{name}" is not one of {", ".join(GREEKS)}')
        options[name] = True
    return options


def _must_converge(options: dict[str, Any]) -> bool:
    return "grid" not in options or "tolerance" in options


def _plain_record(record: Record, shared: Mapping[str, Any]) -> Record:
    trade = record.fields
    if not hasattr(trade, "keys"):
        return Record({}, f"a trade must be a mapping, not a {type(trade).__name__}")
    try:
        return record._replace(fields=plain_fields(overridden(dict(trade), shared)),
                               doubtful=plain_fields(record.doubtful))
    except ValueError as error:
        return Record({"id": str(trade["id"])} if "id" in trade else {}, str(error))


def _listing(title: str, entries: Mapping[str, str]) -> str:
    return f"\n    {title}:\n" + "".join(f"      {name:<24}{text}\n" for name, text in entries.items())


if price.__doc__:  # python -OO drops it.
    price.__doc__ = price.__doc__.rstrip(" ") + _listing(
        "Fields", {name: field.help + " (required)" * field.required for name, field in FIELDS.items()}
    ) + _listing("Options", OPTIONS)
