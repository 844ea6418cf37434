"""Runs any subcommand of the program."""
import subprocess
from typing import Any

from support import PATIENCE, WICKER


def wicker(*arguments: Any, **settings: Any) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([WICKER, *map(str, arguments)], capture_output=True, encoding="utf-8", timeout=PATIENCE,
                          check=False, **settings)
