import datetime
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

from ._desk import Implied as Implied, Risk as Risk, Scenario as Scenario, implied as implied, risk as risk
from ._market import Market as Market
from ._results import Failure as Failure, Greeks as Greeks, Outlook as Outlook, Result as Result
from ._results import Results as Results, SurfaceFit as SurfaceFit

__version__: str

class _Array(Protocol):
    """A NumPy array or scalar, or a pandas Series, Index or DataFrame."""
    def __array__(self) -> Any: ...

_Number: TypeAlias = float | str
_Numbers: TypeAlias = _Number | Sequence[_Number] | _Array
_Time: TypeAlias = float | str | datetime.date | _Array
_Curve: TypeAlias = _Number | Mapping[str, Any] | _Array
_Curves: TypeAlias = _Curve | Sequence[_Curve]

def price(
    trade: Mapping[str, Any] | None = ...,
    /,
    *,
    # The fields, which the target describe_fields writes.
    id: str | int = ...,
    payoff: str = ...,
    type: str = ...,
    strike: _Number = ...,
    spots: _Numbers = ...,
    names: Sequence[str] | _Array = ...,
    weights: _Numbers = ...,
    vols: _Curve | os.PathLike[str] | Sequence[_Curve | os.PathLike[str]] = ...,
    dividends: _Curves = ...,
    rate: _Curve = ...,
    correlation: _Number | Sequence[_Numbers] | Mapping[str, Any] | _Array | os.PathLike[str] = ...,
    maturity: _Time = ...,
    valuation_date: str | datetime.date | _Array = ...,
    exercise: str = ...,
    exercise_times: Sequence[_Time] | _Array = ...,
    exercise_start: _Time = ...,
    fx_vols: _Numbers = ...,
    fx_correlations: _Numbers = ...,
    foreign_rates: _Curve | Sequence[_Curve | None] = ...,
    initial_spots: _Numbers = ...,
    rank_weights: _Numbers = ...,
    averaging_times: Sequence[_Time] | _Array = ...,
    average_so_far: _Number = ...,
    digital: _Number = ...,
    lower_barrier: _Number = ...,
    upper_barrier: _Number = ...,
    knock: str = ...,
    monitoring: str | Sequence[_Time] | _Array = ...,
    rebate: _Number = ...,
    knocked: bool = ...,
    observation_times: Sequence[_Time] | _Array = ...,
    coupons: _Numbers = ...,
    coupon_barriers: _Numbers = ...,
    memory: bool = ...,
    unpaid_coupons: _Number = ...,
    autocall_levels: _Numbers | Sequence[_Number | None] = ...,
    autocall_coupons: _Numbers = ...,
    issuer_call_times: Sequence[_Time] | _Array = ...,
    final_coupon: _Number = ...,
    gearing: _Number = ...,
    payment_times: _Time | Sequence[_Time] = ...,
    credit_spread: _Number = ...,
    cash_dividends: Mapping[str, Any] | Sequence[Mapping[str, Any] | None] | _Array = ...,
    proportional_dividends: Mapping[str, Any] | Sequence[Mapping[str, Any] | None] | _Array = ...,
    quantity: _Number = ...,
    # The options.
    tol: float = ...,
    tolerance: float = ...,
    greeks: bool | str | Iterable[str] = ...,
    market: Market | Mapping[str, Any] | _Array | str | os.PathLike[str] | None = ...,
    method: str | None = ...,
    threads: int = ...,
    max_seconds: float = ...,
    max_memory: int = ...,
    grid: Sequence[int] = ...,
    steps: int = ...,
    order: int = ...,
    repair_correlation: bool = ...,
) -> Result: ...
def price_book(
    trades: Iterable[Mapping[str, Any]] | _Array | str | os.PathLike[str], /, **keywords: Any
) -> Results: ...
