"""The program's table of a trade's fields."""

import functools
import re
from typing import NamedTuple

from . import _core


class Field(NamedTuple):
    name: str
    help: str
    required: bool = False
    per_asset: bool = False
    null_entries: bool = False


FIELDS = {row[0]: Field(*row) for row in _core.fields()}


@functools.lru_cache(maxsize=1024)
def field_of(key: object) -> Field:
    """What a key stands for, in any spelling. An unknown key is a field of its own, which the reader refuses."""
    return FIELDS.get(_core.field_name(str(key)), Field(str(key), ""))


def heading_of(titles: list[str]) -> tuple[list[tuple[str, list[int], bool, bool]], list[int], list[int]]:
    """The columns of each field, the ignored ones, and those of them that may be misspelt."""
    try:
        return _core.heading(titles)
    except ValueError as error:  # The program's remedy is a flag.
        raise ValueError(re.sub("; [^;]*--column.*", "; rename it or drop it", str(error))) from None
