"""The two calls of the package."""

import dataclasses
import os
import warnings
from collections.abc import Mapping
from typing import Any

from . import _core
from ._fields import is_pandas, plain_fields, rows_of
from ._results import Failure, Greeks, Result, to_result

GREEKS = [field.name for field in dataclasses.fields(Greeks)]
OPTIONS = ["tolerance", "threads", "max_seconds", "max_memory", "grid", "steps", "order", "repair_correlation"]


def price(trade: Mapping[str, Any] | None = None, /, **keywords: Any) -> Result:
    """Prices one trade, given as keywords, as a mapping, or as a mapping that keywords override.

    >>> price(spots=[100], vols=0.3, rate=0.05, strike=100, maturity=1, type="put").converged
    True

    The fields are those of a trade file. The options are tol, greeks (True, or their names), threads,
    max_seconds, max_memory, grid, steps, order and repair_correlation. Raises ValueError for bad input. A
    missed tolerance gives a RuntimeWarning, and the best price with converged=False.
    """
    options = _take_options(keywords)
    fields = {} if trade is None else dict(trade)
    # The two are aligned together, so that a labelled keyword follows the trade's names.
    kept = plain_fields({**fields, **keywords})
    overrides = {key: kept.pop(key) for key in keywords} if fields else {}
    (raw,) = _core.price_trades([(kept, "")], overrides, options)
    if "error" in raw:
        raise (ValueError if raw["bad_input"] else RuntimeError)(raw["error"])
    result = to_result(raw)
    if not result.converged and _must_converge(options):
        warnings.warn("; ".join(result.warnings), RuntimeWarning, stacklevel=2)
    return result


def price_book(trades: Any, /, **keywords: Any) -> list[Result | Failure]:
    """Prices many trades on all cores, and returns their results in order.

    `trades` is an iterable of mappings, a DataFrame with one trade a row, or the path of a JSON, JSON Lines or
    CSV file. The keywords are those of price(), and a field among them applies to every trade. A bad trade
    gives a Failure, and the others are still priced.
    """
    options = _take_options(keywords)
    if any(is_pandas(value, "Series") and value.index.inferred_type == "string" for value in keywords.values()):
        raise ValueError("a Series that is labelled by asset belongs in each trade, not among a book's keywords")
    overrides = plain_fields(keywords)
    if isinstance(trades, (str, os.PathLike)):
        raws = _core.price_file(os.fsencode(trades), overrides, options)
    elif isinstance(trades, Mapping):
        raise ValueError("a book is a list of trades; price() takes a single one")
    else:
        rows = rows_of(trades) if is_pandas(trades, "DataFrame") else trades
        raws = _core.price_trades([_fields_or_fault(trade) for trade in rows], overrides, options)
    missed = sum("error" not in raw and not raw["converged"] for raw in raws)
    if missed and _must_converge(options):
        warnings.warn(f"{missed} of {len(raws)} trades did not reach the tolerance", RuntimeWarning, stacklevel=2)
    return [Failure(raw["id"], raw["error"]) if "error" in raw else to_result(raw) for raw in raws]


def _take_options(keywords: dict[str, Any]) -> dict[str, Any]:
    """Removes the options from the keywords, which leaves the fields."""
    if "tol" in keywords:
        if "tolerance" in keywords:
            raise ValueError("tolerance: is given twice")
        keywords["tolerance"] = keywords.pop("tol")
    options = {name: value for name in OPTIONS if (value := keywords.pop(name, None)) is not None}
    wanted = keywords.pop("greeks", None)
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


def _fields_or_fault(trade: Any) -> tuple[dict[str, Any], str]:
    if not hasattr(trade, "keys"):
        return {}, f"a trade must be a mapping, not a {type(trade).__name__}"
    try:
        return plain_fields(dict(trade)), ""
    except ValueError as error:
        return {"id": str(trade["id"])} if "id" in trade else {}, str(error)
