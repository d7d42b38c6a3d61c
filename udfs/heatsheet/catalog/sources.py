"""Full citations of the sources that functions name by author and year."""

import re
import tomllib
from functools import cache
from importlib.resources import files

from heatsheet.catalog.declaration import REGISTRY, Function


@cache
def _references() -> dict[str, str]:
    return tomllib.loads((files("heatsheet.catalog") / "sources.toml").read_text(encoding="utf-8"))


def citations(function: Function) -> list[str]:
    """Its own, and those of the functions that its source names."""
    borrowed = re.findall(r"[A-Z]+_[A-Z_]*", function.source)
    texts = [function.source, *(each.source for name, each in REGISTRY.items() if name.startswith(tuple(borrowed)))]
    return [citation for key, citation in _references().items() if any(key in text for text in texts)]
