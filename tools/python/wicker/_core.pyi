from typing import Any

version: str

def price_trades(
    trades: list[tuple[dict[str, Any], str]], overrides: dict[str, Any], options: dict[str, Any], /
) -> list[dict[str, Any]]: ...
def price_file(path: bytes, overrides: dict[str, Any], options: dict[str, Any], /) -> list[dict[str, Any]]: ...
