"""Run benchmarks, each in a process of its own, and print their tables. `--write` puts them in the manual."""

import argparse
import re

from benchmarks.measure import ROOT, in_new_process
from benchmarks.table import table_of

PAGES = (ROOT / "docs" / "benchmarks.md", ROOT / "docs" / "validation.md")


def main() -> None:
    """Run the benchmarks named, or all."""
    known = sorted(path.stem for path in (ROOT / "benchmarks").glob("*.py") if "\ndef rows(" in path.read_text("utf-8"))
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)}")
    parser.add_argument("--write", action="store_true", help="replace the tables in the manual")
    options = parser.parse_args()
    if unknown := set(options.names) - set(known):
        parser.error(f"no benchmark is named {', '.join(unknown)}")
    for name in options.names or known:
        table = in_new_process(table_of, name)
        print(f"\n{name}\n\n{table}", flush=True)
        if options.write:
            page = next(page for page in PAGES if f"<!-- {name} -->" in page.read_text("utf-8"))
            before, after = re.split(rf"(?<=<!-- {name} -->\n)(?:\|.*\n)*", page.read_text("utf-8"), maxsplit=1)
            page.write_text(f"{before}{table}\n{after}", "utf-8")


if __name__ == "__main__":
    main()
