"""Prints the folder, relative to an installation prefix, in which this Python looks for packages."""

import site
import sys
from pathlib import Path


def site_folder(prefix: Path) -> str:
    versioned = f"lib/python{sys.version_info.major}.{sys.version_info.minor}"
    system, local, plain = "lib/python3/dist-packages", f"{versioned}/dist-packages", f"{versioned}/site-packages"
    if (prefix / "pyvenv.cfg").exists():
        return plain
    searched = [Path(folder).resolve() for folder in (*site.getsitepackages(), site.getusersitepackages())]
    return next((folder for folder in (system, local, plain) if (prefix / folder).resolve() in searched), system)


if __name__ == "__main__":
    print(site_folder(Path(sys.argv[1])))
