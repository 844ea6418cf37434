"""What is known of each asset, stated once for all the trades of a book."""
import os
import warnings
from collections.abc import Mapping
from typing import Any

from . import _core
from ._fields import overridden, plain_value
from ._labels import is_pandas
from ._table import field_of, heading_of


class Market:
    """Trades pick from it by their names, and their own fields win over it.

    >>> Market(rate=0.03, correlation=0.5, spots={"Ash": 100, "Birch": 96}, vols={"Ash": 0.2, "Birch": 0.3})
    <Market: Ash, Birch>

    `source` is the path of a market's file, a mapping of the same form, or a DataFrame with one asset a row, under
    its name. The keywords add to a mapping or a DataFrame: valuation_date, rate, correlation, assets, and any field
    of the assets as a Series or mapping by name. Raises ValueError for bad input.
    """

    def __init__(self, source: Any = None, /, **fields: Any) -> None:
        if isinstance(source, (str, os.PathLike)):
            if fields:
                raise ValueError("market: a file takes no keywords; give them to the call that prices")
            self._source: bytes | dict[str, Any] = os.fsencode(os.path.abspath(source))
        elif is_pandas(source, "DataFrame"):
            self._source = _plain_market({"assets": source, **fields})
        elif source is None or isinstance(source, Mapping):
            self._source = _plain_market({**(source or {}), **fields})
        else:
            raise ValueError(f"market: must be a path, a mapping or a DataFrame, not a {type(source).__name__}")
        self.core = _core.Market(self._source)

    @property
    def names(self) -> list[str]:
        return self.core.names

    def __repr__(self) -> str:
        names = self.names
        return f"<Market: {', '.join(names[:8])}{f' and {len(names) - 8} more' * (len(names) > 8)}>"

    def __getstate__(self) -> bytes | dict[str, Any]:
        """A copy reads the source again."""
        return self._source

    def __setstate__(self, source: bytes | dict[str, Any]) -> None:
        self._source, self.core = source, _core.Market(source)


def _plain_market(fields: dict[str, Any]) -> dict[str, Any]:
    if is_pandas(fields.get("assets"), "DataFrame"):
        fields = overridden(_table(fields.pop("assets")), fields)
    assets = {name: dict(_items(asset, f"assets.{name}")) for name, asset in _items(fields.pop("assets", {}), "assets")}
    for key in [key for key in fields if field_of(key).per_asset]:
        for name, entry in _items(fields.pop(key), key):
            assets.setdefault(name, {})[key] = entry
    plain_assets = {name: {str(key): plain_value(entry, str(key)) for key, entry in asset.items()}
                    for name, asset in assets.items()}
    return {str(key): plain_value(value, str(key)) for key, value in fields.items()} | {"assets": plain_assets}


def _table(frame: Any) -> dict[str, Any]:
    """The assets, and the columns that hold for all of them, as in a market's CSV file."""
    heading_of([str(title) for title in frame.columns])
    named = [title for title in frame.columns if field_of(title).name == "names"]
    table = frame.set_index(named[0]) if named else frame
    if not table.index.is_unique:
        raise ValueError(f'assets: "{table.index[table.index.duplicated()][0]}" is listed twice')
    shared, own, ignored = {}, [], []
    for title in table.columns:
        field = field_of(title)
        if field.name in ("valuation_date", "rate", "correlation"):
            cells = [plain_value(cell, str(title)) for cell in table[title].dropna()]
            if any(cell != cells[0] for cell in cells):
                raise ValueError(f"{title}: holds for the whole market, but the rows differ")
            shared[str(title)] = cells[0] if cells else None
        elif field.per_asset and field.name not in ("weights", "initial_spots"):
            own.append(title)
        else:
            ignored.append(f'"{title}"')
    if ignored:
        warnings.warn(f"ignoring columns that are no part of a market: {', '.join(ignored)}", stacklevel=4)
    return shared | {"assets": table[own].to_dict("index")}


def _items(labelled: Any, field: str) -> list[tuple[str, Any]]:
    if not isinstance(labelled, Mapping) and not is_pandas(labelled, "Series"):
        raise ValueError(f"{field}: in a market it must be a mapping or a Series, not a {type(labelled).__name__}")
    items = [(str(label), entry) for label, entry in labelled.items()]
    if len(dict(items)) < len(items):
        raise ValueError(f"{field}: has a label twice")
    return items
