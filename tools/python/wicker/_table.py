"""The program's table of a trade's fields."""

import functools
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
