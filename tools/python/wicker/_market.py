"""What is known of each asset, stated once for all the trades of a book."""
import os
from collections.abc import Mapping
from typing import Any

from . import _core
from ._fields import plain_value
from ._labels import is_pandas
from ._table import field_of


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
    assets = _by_name(fields.pop("assets", {}))
    for key in [key for key in fields if field_of(key).per_asset]:
        for name, entry in _items(fields.pop(key), key):
            assets.setdefault(name, {})[key] = entry
    plain_assets = {name: {str(key): plain_value(entry, str(key)) for key, entry in asset.items()}
                    for name, asset in assets.items()}
    return {str(key): plain_value(value, str(key)) for key, value in fields.items()} | {"assets": plain_assets}


def _by_name(assets: Any) -> dict[str, dict[Any, Any]]:
    if is_pandas(assets, "DataFrame"):
        named = [title for title in assets.columns if field_of(title).name == "names"]
        table = assets.set_index(named[0]) if named else assets
        if not table.index.is_unique:
            raise ValueError(f'assets: "{table.index[table.index.duplicated()][0]}" is listed twice')
        assets = table.to_dict("index")
    return {name: dict(_items(asset, f"assets.{name}")) for name, asset in _items(assets, "assets")}


def _items(labelled: Any, field: str) -> list[tuple[str, Any]]:
    if not isinstance(labelled, Mapping) and not is_pandas(labelled, "Series"):
        raise ValueError(f"{field}: in a market it must be a mapping or a Series, not a {type(labelled).__name__}")
    items = [(str(label), entry) for label, entry in labelled.items()]
    if len(dict(items)) < len(items):
        raise ValueError(f"{field}: has a label twice")
    return items
