"""Write docs/inputs.md from the tools' input declarations: python -m tools.reference"""

from collections.abc import Iterator
from pathlib import Path

from core.base.inputs.fields import Field, fields_of
from core.base.inputs.form_text import shown_text
from core.base.inputs.validation import Inputs
from core.design import TITLE_BLOCK, TitleBlock
from core.tools import TOOLS

PAGE = Path(__file__).parent.parent / "docs" / "inputs.md"
_PREFACE = """# Every key of a design file

`python -m tools.reference` makes this page from the declarations that the form and the validation use.
[files-and-commands.md](files-and-commands.md) describes the format.
"""


def page_text() -> str:
    """The page."""
    models = {key: (tool.title, tool.model.input_type) for key, tool in TOOLS.items()} | {
        TITLE_BLOCK: ("Title block", TitleBlock)
    }
    sections = (f"\n## {title}\n" + "".join(_tables(model, key, f"[{key}]")) for key, (title, model) in models.items())
    return _PREFACE + "".join(sections)


def _tables(model: type[Inputs], path: str, heading: str) -> Iterator[str]:
    yield f"\n### `{heading}`\n\n| Key | Meaning | Values | Default |\n|---|---|---|---|\n"
    for key, field in fields_of(model).items():
        name = field.label + (f" {field.symbol}" if field.symbol else "")
        when = (
            f" Used when `{field.when[0]}` is {' or '.join(str(v).lower() for v in field.when[1])}."
            if field.when
            else ""
        )
        cells = [f"`{key}`", f"{name}. {field.help}{when}", _values(field), _default(field)]
        yield "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |\n"
    for key, field in fields_of(model).items():
        if field.model:
            inner = f"{path}.{key}"
            yield from _tables(field.model, inner, f"[[{inner}]]" if field.kind == "rows" else f"[{inner}]")


def _values(field: Field) -> str:
    single = {
        "number": field.limits,
        "whole": f"whole, {field.limits}",
        "switch": "true, false",
        "choice": ", ".join(f"`{choice}`" for choice in field.choices),
        "text": "text",
        "file": "a file's name",
        "table": "a table",
        "rows": f"{field.rows[0]} to {field.rows[1]} rows",
    }[field.kind]
    if field.shared:
        return f"one value or [{', '.join(field.parts)}], each {single}"
    return f"[{', '.join(field.parts)}], each {single}" if field.size else single


def _default(field: Field) -> str:
    if field.required:
        return "required"
    if field.default is None or field.default in ("", ()):
        return field.blank or "none"
    if field.model:
        tables = field.default if field.kind == "rows" else [field.default]
        given = (", ".join(f"{k} = {v}" for k, v in table.model_dump(exclude_unset=True).items()) for table in tables)
        return "; ".join(filter(None, given)) or "its own defaults"
    if isinstance(field.default, tuple):
        return f"[{', '.join(map(shown_text, field.default))}]"
    return str(field.default).lower() if field.kind == "switch" else shown_text(field.default)


if __name__ == "__main__":
    PAGE.write_text(page_text(), encoding="utf-8")
