"""Reduces NumPy, pandas and datetime objects to what JSON can hold. The program's reader gives them meaning."""

import datetime
import decimal
import numbers
import os
import sys
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

MAX_DEPTH = 32


def is_pandas(value: object, kind: str) -> bool:
    """Whoever holds such an object has imported pandas, so nobody else pays for it."""
    return "pandas" in sys.modules and isinstance(value, getattr(sys.modules["pandas"], kind))


def rows_of(frame: Any) -> list[dict[str, Any]]:
    """The trades of a DataFrame. An empty cell is a field that was not given, as in a CSV file."""
    if not frame.columns.is_unique:
        raise ValueError("the book has two columns of the same name")
    return [{key: cell for (key, cell), is_given in zip(row.items(), given) if is_given}
            for row, given in zip(frame.to_dict("records"), frame.notna().to_numpy())]


def plain_fields(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {str(key): _plain(value, str(key), 0) for key, value in _aligned(fields).items()}


def _labels(index: Any) -> list[str] | None:
    """None for the positions that pandas uses where there are no labels."""
    return None if list(index) == list(range(len(index))) else [str(label) for label in index]


def _aligned(fields: Mapping[str, Any]) -> Mapping[str, Any]:
    """Puts every Series that is labelled by asset in one order: that of the names, or else of the spots."""
    table = next((value for value in fields.values() if is_pandas(value, "DataFrame")), None)
    known = [] if table is None else _labels(table.index) or _labels(table.columns) or []
    labelled = {key: [str(label) for label in value.index] for key, value in fields.items()
                if is_pandas(value, "Series") and all(isinstance(x, str) or str(x) in known for x in value.index)}
    if not labelled:
        return fields
    names_key = next((key for key in fields if str(key).lower().rstrip("s") in ("name", "ticker")), "names")
    spots_key = next((key for key in labelled if str(key).lower().startswith("spot")), None)
    if names_key in labelled:  # Its labels give the order, and its values the names.
        order = labelled[names_key]
    elif fields.get(names_key) is not None:
        if isinstance(fields[names_key], str):
            raise ValueError(f"{names_key}: must be a list, to pick from a labelled Series")
        order = [str(name) for name in fields[names_key]]
    else:
        order = labelled[spots_key] if spots_key else known or next(iter(labelled.values()))
    result = {**fields, names_key: order}
    for key, labels in labelled.items():
        by_label = dict(zip(labels, fields[key]))
        for name in order:
            if labels.count(name) != 1:
                raise ValueError(f'{key}: needs one entry for "{name}", but has {labels.count(name)}')
        result[key] = [by_label[name] for name in order]
    return result


def _plain_table(table: Any, field: str) -> object:
    rows, columns = _labels(table.index), _labels(table.columns)
    if rows is None or columns is None or rows == columns:
        names = rows or columns
        return table.to_numpy() if names is None else {"names": names, "matrix": table.to_numpy()}
    if len(set(rows)) < len(rows) or len(set(columns)) < len(columns):
        raise ValueError(f"{field}: the table has a label twice")
    return {row: dict(zip(columns, cells)) for row, cells in zip(rows, table.to_numpy())}


def _plain(value: Any, field: str, depth: int) -> Any:
    if depth > MAX_DEPTH:
        raise ValueError(f"{field}: is nested deeper than {MAX_DEPTH}")
    if value is None or isinstance(value, (bool, str, float)):
        return value
    if isinstance(value, (datetime.date, np.datetime64)):
        return str(value)[:10]
    if isinstance(value, np.bool_):
        return bool(value)
    if isinstance(value, (numbers.Real, decimal.Decimal)) and not isinstance(value, np.timedelta64):
        # A long integer is an id, whose digits a float would lose.
        return str(value) if isinstance(value, numbers.Integral) and abs(int(value)) > 2**53 else float(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, np.ndarray):
        entries = value.astype("datetime64[D]").astype(str) if value.dtype.kind == "M" else value
        if value.dtype.kind != "m":
            return _plain(entries.tolist(), field, depth + 1)
    if is_pandas(value, "DataFrame"):
        return _plain(_plain_table(value, field), field, depth + 1)
    if is_pandas(value, "Series") and value.index.inferred_type in ("floating", "date", "datetime", "datetime64"):
        return _plain({"times": value.index, "values": list(value)}, field, depth + 1)
    if isinstance(value, Mapping):
        return {str(key): _plain(entry, field, depth + 1) for key, entry in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, (Set, bytes, bytearray)):
        return [_plain(entry, field, depth + 1) for entry in value]
    raise ValueError(f"{field}: cannot take a value of type {type(value).__name__}")
