"""A tool's page of the manual, which F1 shows and the report quotes."""

import re
from pathlib import Path

import resources


def page_path(tool: str) -> Path:
    """The tool's page, in Markdown."""
    return resources.MANUAL / "tools" / f"{tool}.md"


def method_text(tool: str) -> str:
    """The page from its "Method" heading on: the method, its source and its limits."""
    page = page_path(tool).read_text(encoding="utf-8")
    start = re.search(r"^## Method$", page, re.MULTILINE)
    return page[start.start() :] if start else page
