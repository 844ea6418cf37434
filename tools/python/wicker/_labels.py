"""Matches pandas objects by their labels, so that every per-asset field has one order."""

import numbers
import sys
from collections.abc import Mapping
from typing import Any

from ._table import field_of


def is_pandas(value: object, kind: str) -> bool:
    """Whoever holds such an object has imported pandas, so nobody else pays for it."""
    return "pandas" in sys.modules and isinstance(value, getattr(sys.modules["pandas"], kind))


def labels_of(index: Any) -> list[str] | None:
    """None for the positions that pandas uses where there are no labels."""
    return None if list(index) == list(range(len(index))) else _texts(index)


def is_by_asset(key: object, value: Any) -> bool:
    """Whether the value is a Series with an entry for each asset, and no curve."""
    return (is_pandas(value, "Series") and field_of(key).per_asset
            and all(isinstance(label, (str, numbers.Integral)) for label in value.index))


def aligned(fields: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """Turns each Series by asset into a list, in the order of the names, or else of the spots."""
    kind = sys.modules["pandas"].Series if "pandas" in sys.modules else ()
    series = {key: value for key, value in fields.items() if isinstance(value, kind) and is_by_asset(key, value)}
    if not series:
        return fields
    keys = {name: name for name in ("names", "spots", "correlation")} | {field_of(key).name: key for key in fields}
    names: Any = fields.get(keys["names"])
    table: Any = fields.get(keys["correlation"])
    known = (labels_of(table.index) or labels_of(table.columns) or []) if is_pandas(table, "DataFrame") else []
    given = [] if names is None or isinstance(names, (str, numbers.Real)) else _texts(names)

    def names_assets(index: Any) -> bool:
        """Integers are names only where the trade uses them as such. Otherwise they number the rows of a frame."""
        if any(isinstance(label, str) for label in index):
            return True
        if keys["names"] in series and index.equals(series[keys["names"]].index):
            return False
        labels = set(_texts(index))
        if labels_of(index) is None:
            return labels <= set(known) or (bool(given) and labels >= set(given))
        return not labels.isdisjoint(known + given)

    named = {key: value for key, value in series.items() if names_assets(value.index)}
    result = {**fields, **_by_row({key: value for key, value in series.items() if key not in named}, keys, table)}
    if not named:
        return result
    if keys["names"] in named:  # Its labels give the order, and its values the names.
        order = _texts(named[keys["names"]].index)
    elif isinstance(names, str):
        raise ValueError(f"{keys['names']}: must be a list, to pick from a labelled Series")
    elif names is not None:
        order = given or [str(names)]
    elif keys["spots"] in named:
        order = _texts(named[keys["spots"]].index)
    else:
        order = known or _texts(next(iter(named.values())).index)
    return {**result, keys["names"]: order, **{key: _picked(key, value, order) for key, value in named.items()}}


def _by_row(series: dict[Any, Any], keys: dict[str, Any], table: Any) -> dict[Any, Any]:
    """Aligns Series with integer labels as pandas would. One without labels may also stand beside any others."""
    if not series:
        return {}
    first = next(series[key] for key in (keys["names"], keys["spots"], *series) if key in series).index
    order = _texts(first)
    result: dict[Any, Any] = {}
    for key, value in series.items():
        labels = _texts(value.index)
        unlabelled = labels_of(first) is None or labels_of(value.index) is None
        by_position = labels == order or (unlabelled and len(labels) == len(order) and set(labels) != set(order))
        result[key] = list(value) if by_position else _picked(key, value, order)
    is_bare = is_pandas(table, "DataFrame") and labels_of(table.index) is None and labels_of(table.columns) is None
    if is_bare and labels_of(first) and first.is_unique and all(0 <= row < min(table.shape) for row in first):
        result[keys["correlation"]] = table.to_numpy()[list(first)][:, list(first)]
    return result


def _picked(key: object, series: Any, order: list[str]) -> list[Any]:
    found: dict[str, list[Any]] = {name: [] for name in order}
    for label, entry in zip(_texts(series.index), series):
        found.get(label, []).append(entry)
    for name, entries in found.items():
        if len(entries) != 1:
            raise ValueError(f'{key}: needs one entry for "{name}", but has {len(entries)}')
    return [found[name][0] for name in order]


def _texts(labels: Any) -> list[str]:
    return [str(label) for label in labels]
