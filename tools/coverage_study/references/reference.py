from dataclasses import dataclass


@dataclass(frozen=True)
class Reference:
    price: float
    accuracy: float  # Absolute, and meant as a bound.
    source: str


def from_two_resolutions(fine: float, coarse: float, scale: float, source: str) -> Reference:
    """For a method that converges so fast that the change is more than the finer one's error."""
    return Reference(float(fine), float(abs(fine - coarse) + 1e-10 * max(scale, abs(fine))), f"computed: {source}")
