"""Random trades, by family. A trade depends only on the seed, its family and its number."""

import random

from ..program import Json
from . import plain, structured
from .parts import Family

GROUPS: dict[str, dict[str, Family]] = {"plain": plain.FAMILIES, **structured.GROUPS}


def families(groups: list[str], prefix: str) -> dict[str, Family]:
    """"structured" stands for every group but "plain"."""
    chosen = [group for group in GROUPS
              if group in groups or "all" in groups or ("structured" in groups and group != "plain")]
    return {name: family for group in chosen for name, family in GROUPS[group].items() if name.startswith(prefix)}


def draw(chosen: dict[str, Family], count: int, seed: int) -> list[Json]:
    """About `count` rows, each with its family, trade and tolerance."""
    whole = sum(family.share for family in chosen.values())
    rows = []
    for name, family in chosen.items():
        for number in range(max(1, round(count * family.share / whole))):
            label = f"{name}-{seed}-{number}"
            rng = random.Random(label)
            trade = {"id": label} | family.draw(rng)
            rows.append({"family": name, "trade": trade, "tol": rng.choice(family.tolerances)})
    return rows
