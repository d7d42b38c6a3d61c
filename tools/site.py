"""MkDocs hooks that make a site of pages which also read well as plain Markdown."""

import re
from pathlib import Path
from typing import Any

from latex2mathml.converter import convert
from mkdocs.structure.files import File

ROOT = Path(__file__).parents[1]


def on_files(files: Any, config: Any) -> Any:
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    files.append(File.generated(config, "index.md", content=readme.replace("](docs/", "](")))
    return files


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    """Equations become MathML, which needs no script. A link to the repository, outside the site, becomes its path."""
    above = "../" * (page.file.src_uri.count("/") + 1)
    markdown = re.sub(rf"\[([^]]+)\]\({re.escape(above)}([^)]+)\)", r"\1 (`\2`)", markdown)
    return re.sub(r"(?m)^\$\$(.+)\$\$$", lambda found: f"<div>{convert(found[1], display='block')}</div>", markdown)
