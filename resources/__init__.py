"""Files that ship with Mechdesk: examples, material and rack data, the icon and the manual."""

import tomllib
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent

# A wheel or bundle carries a copy of the manual; a checkout reads it where it is written.
MANUAL = FOLDER / "manual" if (FOLDER / "manual").is_dir() else FOLDER.parent / "docs"


def read_data(name: str) -> dict[str, Any]:
    """The TOML file `data/<name>.toml`."""
    return tomllib.loads((FOLDER / "data" / f"{name}.toml").read_text(encoding="utf-8"))
