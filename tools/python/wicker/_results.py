"""What a call returns."""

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
    error: ClassVar[None] = None


@dataclass(frozen=True)
class Failure:
    """A trade of a book that has no price, with the reason."""

    id: str
    error: str
    converged: bool = False

    @property
    def price(self) -> float:
        raise ValueError(f"trade {self.id} has no price: {self.error}")


def to_result(raw: dict[str, Any]) -> Result:
    def array(name: str) -> Array | None:
        return np.array(raw[name], dtype=np.float64) if raw[name] else None

    greeks = Greeks(array("delta"), array("gamma"), array("vega"), array("correlation"), raw["rho"],
                    array("dividend_rho"), raw["theta"])
    return Result(raw["id"], raw["price"], raw["error_estimate"], raw["converged"], raw["seconds"],
                  raw["warnings"], raw["names"], greeks)
