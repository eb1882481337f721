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


def page_html(tool: str) -> str:
    """The whole page, with the anchor "method". Links lead to pages that are not shipped, so they become text."""
    from markdown_it import MarkdownIt

    html = MarkdownIt("js-default").render(page_path(tool).read_text(encoding="utf-8"))
    return re.sub(r"</?a\b[^>]*>", "", html).replace("<h2>Method</h2>", '<h2><a name="method"></a>Method</h2>')
