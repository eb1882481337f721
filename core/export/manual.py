"""A tool's page of the manual, which F1 shows, the report quotes and the gallery searches."""

import functools
import re
from pathlib import Path

import resources
from core.tools import Tool, groups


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


@functools.cache
def _subject(tool: Tool) -> str:
    """What the list of tools and the head of the tool's page say of it."""
    head = page_path(tool.key).read_text(encoding="utf-8").partition("\n## ")[0]
    return f"{tool.key} {tool.title} {tool.group} {tool.answers} {head}".casefold()


def tools_about(words: str) -> list[str]:
    """The keys of the tools in whose subject a word begins with each of these. Those with them in the title lead."""
    wanted = [
        re.compile(rf"(?<![^\W_]){re.escape(word.removesuffix('s') or word)}") for word in words.casefold().split()
    ]
    found = [tool for tools in groups().values() for tool in tools if all(w.search(_subject(tool)) for w in wanted)]
    return [
        tool.key for tool in sorted(found, key=lambda tool: not all(w.search(tool.title.casefold()) for w in wanted))
    ]
