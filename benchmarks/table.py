"""A benchmark's rows as a Markdown table."""

import importlib


def table_of(name: str) -> str:
    """Run one benchmark module."""
    lines = ["| What | Measured | Target | Peer or baseline |", "|---|---|---|---|"]
    for row in importlib.import_module(f"benchmarks.{name}").rows():
        target = row.target + ("" if row.met is None else ": met" if row.met else ": **missed**")
        lines.append(f"| {row.what} | {row.measured} | {target} | {row.baseline} |")
    return "\n".join(lines)
