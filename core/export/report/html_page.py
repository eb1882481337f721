"""The report as one HTML file, with its pictures inside."""

import base64
import html
from collections.abc import Sequence

from core.export.report.content import STATUS_COLOURS, Block, Formulas, Grid, Heading, Paragraph

_STYLE = """
body { font: 14px/1.45 "Segoe UI", "DejaVu Sans", sans-serif; color: #20242a; background: #fff;
       max-width: 860px; margin: 2em auto; padding: 0 1em }
h2 { border-bottom: 1px solid #8c939b; margin-top: 1.6em }
table { border-collapse: collapse; width: 100%; margin: .8em 0 }
th, td { border: 1px solid #c8cdd3; padding: 3px 8px; text-align: left; vertical-align: top; overflow-wrap: break-word }
th { background: #e9edf1 } th[colspan] { background: #f5f7f9 }
pre { background: #f5f7f9; padding: .6em; overflow-x: auto }
figure { margin: 1.2em 0; text-align: center; break-inside: avoid } img { max-width: 100% }
figcaption { color: #555c66 } .banner { padding: .7em } .item { margin: .3em 0 .3em 1.4em; text-indent: -1em }
"""


def html_report(blocks: Sequence[Block], title: str) -> bytes:
    """The file."""
    head = f'<meta charset="utf-8"><title>{html.escape(title)}</title><style>{_STYLE}</style>'
    body = "\n".join(map(_block, blocks))
    return f'<!DOCTYPE html>\n<html lang="en"><head>{head}</head>\n<body>\n{body}\n</body></html>\n'.encode()


def _block(block: Block) -> str:
    if isinstance(block, Heading):
        return f"<h{block.level}>{block.text}</h{block.level}>"
    if isinstance(block, Paragraph):
        if block.status:
            return f'<p class="banner" style="background:{STATUS_COLOURS[block.status]}">{block.text}</p>'
        return f'<p class="item">{block.bullet} {block.text}</p>' if block.bullet else f"<p>{block.text}</p>"
    if isinstance(block, Formulas):
        return f"<pre>{html.escape(block.text)}</pre>"
    if isinstance(block, Grid):
        return _grid(block)
    source = "data:image/png;base64," + base64.b64encode(block.png).decode()
    return f'<figure><img alt="" src="{source}"><figcaption>{block.caption}</figcaption></figure>'


def _grid(grid: Grid) -> str:
    lines = ["".join(f"<th>{cell}</th>" for cell in grid.heading)]
    for index, (first, *rest) in enumerate(grid.rows):
        if not rest and len(grid.heading) > 1:
            lines.append(f'<th colspan="{len(grid.heading)}">{first}</th>')
            continue
        style = f' style="background:{STATUS_COLOURS[grid.statuses[index]]}"' if grid.statuses else ""
        lines.append(f"<td{style}>{first}</td>" + "".join(f"<td>{cell}</td>" for cell in rest))
    return "<table>\n" + "\n".join(f"<tr>{line}</tr>" for line in lines) + "\n</table>"
