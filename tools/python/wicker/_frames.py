"""A DataFrame as a book. Its columns mean what they would in a CSV file."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ._fields import Record
from ._labels import labels_of
from ._table import field_of, heading_of


class Source(NamedTuple):
    """The columns that give one field."""

    key: str
    columns: list[int]
    numbered: bool
    doubtful: bool


class Frame:
    def __init__(self, frame: Any) -> None:
        titles = [str(title) for title in frame.columns]
        sources, ignored, misspelt = heading_of(titles)
        self._frame = frame
        self._sources = [Source(*source) for source in sources]
        self._misspelt = {column: titles[column] for column in misspelt}
        quoted = ", ".join(f'"{titles[column]}"' for column in ignored)
        self.warning = f"ignoring columns that are not trade fields: {quoted}" if ignored else ""

    def records(self) -> Iterator[Record]:
        """With the cells as they are. An empty one is a field that was not given."""
        frame = self._frame
        has_ids = any(field_of(source.key).name == "id" for source in self._sources)
        ids_from_index = not has_ids and labels_of(frame.index) is not None
        for (label, *cells), filled in zip(frame.itertuples(name=None), frame.notna().to_numpy()):
            row = [cell if is_filled else None for cell, is_filled in zip(cells, filled)]
            fields: dict[str, Any] = {}
            doubtful: dict[str, Any] = {}
            if ids_from_index:
                fields["id"] = "/".join(map(str, label)) if isinstance(label, tuple) else str(label)
            for source in self._sources:
                value = _entries(source, row, fields) if source.numbered else row[source.columns[0]]
                if value is not None:
                    (doubtful if source.doubtful else fields)[source.key] = value
            misspelt = [title for column, title in self._misspelt.items() if filled[column]]
            yield Record(fields, doubtful=doubtful, misspelt=misspelt, warning=self.warning)


def _entries(source: Source, row: list[Any], earlier: dict[str, Any]) -> list[Any] | None:
    """Numbered columns up to the last that is filled, since baskets differ in size. Where None is an entry, all."""
    entries = [row[column] for column in source.columns]
    length = max((k + 1 for k, entry in enumerate(entries) if entry is not None), default=0)
    field = field_of(source.key)
    if length > 0 and field.null_entries:
        spots = next((value for key, value in earlier.items() if field_of(key).name == "spots"), None)
        length = max(length, len(spots) if field.per_asset and isinstance(spots, list) else len(entries))
    return entries[:length] or None
