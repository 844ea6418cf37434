"""Reduces NumPy, pandas and datetime objects to what JSON can hold. The program's reader gives them meaning."""

import csv
import datetime
import decimal
import io
import numbers
import os
import re
import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, NamedTuple

import numpy as np

from ._labels import aligned, is_pandas, labels_of
from ._table import field_of

MAX_DEPTH = 32


class Record(NamedTuple):
    """One trade, as the reader takes it."""

    fields: dict[str, Any]
    fault: str = ""
    doubtful: dict[str, Any] = {}  # Columns that count only on the trades that their field bears on.
    misspelt: Sequence[str] = ()  # Filled columns whose titles are near a field of notes or barriers.
    warning: str = ""


def plain_fields(fields: Mapping[Any, Any]) -> dict[str, Any]:
    return {str(key): _plain(value, str(key), 0) for key, value in aligned(fields).items()}


def plain_value(value: Any, field: str) -> Any:
    return _plain(value, field, 0)


def overridden(fields: Mapping[Any, Any], overrides: Mapping[str, Any]) -> dict[Any, Any]:
    """An override replaces its field in any spelling."""
    if not fields or not overrides:
        return {**fields, **overrides}
    replaced = {field_of(key) for key in overrides}
    return {**{key: value for key, value in fields.items() if field_of(key) not in replaced}, **overrides}


def _correlations(table: Any, field: str) -> object:
    rows, columns = labels_of(table.index), labels_of(table.columns)
    if rows is None or columns is None or rows == columns:
        names = rows or columns
        return table.to_numpy() if names is None else {"names": names, "matrix": table.to_numpy()}
    if len(set(rows)) < len(rows) or len(set(columns)) < len(columns):
        raise ValueError(f"{field}: the table has a label twice")
    return {row: dict(zip(columns, cells)) for row, cells in zip(rows, table.to_numpy())}


def _quotes(table: Any, field: str) -> bytes:
    """As a CSV file, whose reader finds which way round it is. The names of the axes make its corner cell."""
    if labels_of(table.index) is None or labels_of(table.columns) is None:
        raise ValueError(f"{field}: a DataFrame of quotes needs times and strikes or moneyness as its labels")
    if table.index.name is None and table.columns.name is not None:
        table = table.T

    def cells(entries: Any) -> list[Any]:
        return [f"{entry.days}D" if isinstance(entry, datetime.timedelta) else _plain(entry, field, 1)
                for entry in entries]

    corner = "/".join(str(axis.name) for axis in table.axes if axis.name is not None)
    text = io.StringIO()
    csv.writer(text).writerows([[corner, *cells(table.columns)], *map(cells, table.itertuples(name=None))])
    return text.getvalue().encode()


def _moment(value: datetime.date | np.datetime64) -> str:
    """Midnight is how NumPy and pandas hold a plain date."""
    text = str(value.astype("datetime64[us]") if isinstance(value, np.datetime64) else value)
    return re.sub(r"[T ]00:00:00(\.0+)?([+-].*)?$", "", text)


def _plain(value: Any, field: str, depth: int) -> Any:
    if depth > MAX_DEPTH:
        raise ValueError(f"{field}: is nested deeper than {MAX_DEPTH}")
    if value is None or isinstance(value, (bool, str, float)):
        return value
    if isinstance(value, (datetime.date, np.datetime64)):
        return _moment(value)
    if isinstance(value, np.bool_):
        return bool(value)
    if isinstance(value, (numbers.Real, decimal.Decimal)) and not isinstance(value, np.timedelta64):
        # A long integer is an id, whose digits a float would lose.
        return str(value) if isinstance(value, numbers.Integral) and abs(int(value)) > 2**53 else float(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, np.ndarray) and value.dtype.kind != "m":
        if value.dtype.kind == "M":  # With tolist(), nanoseconds would be integers.
            return _plain(list(value) if value.ndim else value[()], field, depth + 1)
        return _plain(value.tolist(), field, depth + 1)
    if is_pandas(value, "DataFrame"):
        name = field_of(field).name
        if name == "vols":
            return _quotes(value, field)
        return _plain(_correlations(value, field) if name == "correlation" else value.to_dict("list"), field, depth + 1)
    if is_pandas(value, "Series") and value.index.inferred_type in ("floating", "date", "datetime", "datetime64"):
        return _plain({"times": value.index, "values": list(value)}, field, depth + 1)
    if isinstance(value, Mapping):
        return {str(key): _plain(entry, field, depth + 1) for key, entry in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, (Set, bytes, bytearray)):
        return [_plain(entry, field, depth + 1) for entry in value]
    if "pandas" in sys.modules and value is sys.modules["pandas"].NA:
        return float("nan")
    raise ValueError(f"{field}: cannot take a value of type {type(value).__name__}")
