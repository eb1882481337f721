"""Symbols with subscripts, written `h_a`, for the places that can show them. All other text is escaped."""

import html
import re

# One letter that stands alone, so that a key such as tip_radius_mm is left as it is.
_SYMBOL = re.compile(r"(?<![\w])([^\W\d_])_([^\W_]{1,6})(?![\w])")


def to_html(text: str, *, subscripts: bool = True) -> str:
    """Text as HTML that shows it literally, but for the subscripts."""
    escaped = html.escape(text, quote=False).replace("\n", "<br/>")
    return _SYMBOL.sub(r"\1<sub>\2</sub>", escaped) if subscripts else escaped


def to_mathtext(text: str) -> str:
    """The same for matplotlib."""
    return _SYMBOL.sub(r"\1$_{\\mathdefault{\2}}$", text.replace("$", r"\$"))
