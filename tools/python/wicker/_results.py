"""What a call returns."""

import dataclasses
import itertools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Greeks:
    """Plain derivatives, per unit, in the order of the spots. Those not asked for are None."""

    delta: Array | None
    gamma: Array | None
    vega: Array | None
    correlation: Array | None
    rho: float | None
    dividend_rho: Array | None
    theta: float | None

    def __repr__(self) -> str:
        return f"Greeks({', '.join(f'{name}={value!r}' for name, value in _computed(self).items())})"


GREEKS = [field.name for field in dataclasses.fields(Greeks)]


@dataclass(frozen=True)
class Outlook:
    """What may become of a note, under the pricing measure. Times are in years."""

    call_times: list[float]
    call_probabilities: list[float]
    knock_in_probability: float
    expected_life: float


@dataclass(frozen=True)
class SurfaceFit:
    """How far the fitted surface of an asset, counted from 0, lies from its quotes, in vol."""

    asset: int
    rms_error: float
    max_error: float


@dataclass(frozen=True)
class Result:
    """A price. `error_estimate` is absolute, and `converged` says that it is within the tolerance."""

    id: str
    price: float
    error_estimate: float
    converged: bool
    seconds: float
    warnings: list[str]
    names: list[str]
    greeks: Greeks
    method: str = "grid"
    outlook: Outlook | None = None
    surface_fits: list[SurfaceFit] = dataclasses.field(default_factory=list)
    error: ClassVar[None] = None

    def __repr__(self) -> str:
        """The price is shown down to the leading digit of its error."""
        error = float(f"{self.error_estimate:.1g}")
        places = min(max(-math.floor(math.log10(error)), 0), 12) if 0 < error < math.inf else 6
        parts = [f"{self.price:.{places}f} +/- {error:g}", *([] if self.converged else ["not converged"])]
        if computed := _computed(self.greeks):
            parts.append("with " + " ".join(computed))
        if self.warnings:
            parts.append(f"{len(self.warnings)} warning{'s' * (len(self.warnings) > 1)}")
        return f"<Result {self.id}: {', '.join(parts)}>"


@dataclass(frozen=True)
class Failure:
    """A trade of a book that has no price, with the reason."""

    id: str
    error: str
    converged: bool = False

    @property
    def price(self) -> float:
        raise ValueError(f"trade {self.id} has no price: {self.error}")


class Results(list[Result | Failure]):
    """The results of a book, in its order."""

    def __init__(self, results: Iterable[Result | Failure] = (), index: Any = None) -> None:
        super().__init__(results)
        # By identity, so that the labels follow the results if the list is sorted or cut.
        self._labels = None if index is None else (list(self), index)

    def __repr__(self) -> str:
        shown = [*map(repr, self)] if len(self) <= 10 else [*map(repr, self[:5]), f"... {len(self) - 5} more"]
        return "[" + ",\n ".join(shown) + "]"

    def to_frame(self) -> Any:
        """A pandas DataFrame with one row a trade, under the book's own index if it had one, and else its ids.

        Each Greek has a column for each name or pair of names, such as delta_Ash and gamma_Ash_Birch. Assets
        without names count from 1. What a trade does not have is NaN.
        """
        import pandas

        rows = [dict(_cells(result)) for result in self]
        found = dict.fromkeys([(0, name) for name in _COLUMNS] + [key for row in rows for key in row])
        columns = sorted(found, key=lambda key: key[0])
        frame = pandas.DataFrame([{name: cell for (_, name), cell in row.items()} for row in rows],
                                 columns=[name for _, name in columns])
        if self._labels is not None:
            results, index = self._labels
            positions = {id(result): k for k, result in enumerate(results)}
            if all(id(result) in positions for result in self):
                return frame.set_index(index.take([positions[id(result)] for result in self]))
        return frame.set_index("id")


_COLUMNS = ("id", "price", "error_estimate", "converged", "seconds", "method", "warnings", "error")


def _computed(greeks: Greeks) -> dict[str, Any]:
    return {name: value for name in GREEKS if (value := getattr(greeks, name)) is not None}


def _cells(result: Result | Failure) -> Iterator[tuple[tuple[int, str], Any]]:
    """Each with its column, and a rank that keeps the columns of one Greek together."""
    for name in _COLUMNS if isinstance(result, Result) else ("id", "converged", "error"):
        yield (0, name), "; ".join(getattr(result, name)) if name == "warnings" else getattr(result, name)
    if isinstance(result, Failure):
        return
    for name in ("knock_in_probability", "expected_life") if result.outlook else ():
        yield (1, name), getattr(result.outlook, name)
    for name, value in _computed(result.greeks).items():
        values = np.asarray(value)
        labels = result.names or [str(k + 1) for k in range(max(values.shape, default=0))]
        # A pair has one column, in whatever order the trades list its names.
        order = sorted(range(len(labels)), key=labels.__getitem__) if result.names else range(len(labels))
        picks = itertools.combinations if name == "correlation" else itertools.combinations_with_replacement
        for assets in picks(order, values.ndim):
            yield (2 + GREEKS.index(name), "_".join([name, *(labels[k] for k in assets)])), float(values[assets])


def to_result(raw: dict[str, Any]) -> Result:
    def array(name: str) -> Array | None:
        return np.array(raw[name], dtype=np.float64) if raw[name] else None

    greeks = Greeks(array("delta"), array("gamma"), array("vega"), array("correlation"), raw["rho"],
                    array("dividend_rho"), raw["theta"])
    return Result(raw["id"], raw["price"], raw["error_estimate"], raw["converged"], raw["seconds"], raw["warnings"],
                  raw["names"], greeks, raw["method"], Outlook(*raw["outlook"]) if raw["outlook"] else None,
                  [SurfaceFit(*fit) for fit in raw["surface_fits"]])
