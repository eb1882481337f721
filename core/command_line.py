"""The subcommands, none of which needs a display."""

import argparse
import json
import re
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from core import __version__
from core.base.running.console import prepare_streams, write, write_design
from core.base.running.error_log import log_error
from core.base.running.errors import ExportError, InputError, WorkerLost
from core.base.running.job import Job

COMMANDS = ("run", "sweep", "solve", "examples")
COMPUTED, CHECK_FAILED, BAD_INPUT, NOT_DONE, INTERRUPTED = 0, 1, 2, 3, 130
_SEMICOLONS = "write CSV with semicolons and decimal commas"


def opens_window(arguments: Sequence[str]) -> bool:
    """Whether the arguments are nothing, or just a design file."""
    return not arguments or (len(arguments) == 1 and arguments[0] not in COMMANDS and not arguments[0].startswith("-"))


def run_command(arguments: Sequence[str]) -> int:
    """Carry out a subcommand and return the exit status."""
    prepare_streams()
    try:
        options = _parser().parse_args(arguments)
    finally:
        write(sys.stdout, "")  # argparse leaves its help in the buffer, and the reader may have gone
    try:
        status: int = options.command(options)
    except InputError as error:
        for problem in error.problems:
            _say(f"mechdesk: {problem}")
        return BAD_INPUT
    except ExportError as error:
        _say(f"mechdesk: {error}")
        return BAD_INPUT
    except WorkerLost as error:
        _say(f"mechdesk: {error}")
        return NOT_DONE
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        _say(f"mechdesk: {log_error(error)}")
        return NOT_DONE
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="mechdesk",
        usage="mechdesk [FILE] | mechdesk COMMAND ...",
        description="Design tool for mechanical engineers. With no command, it opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"mechdesk {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="mechdesk", required=True)

    run = commands.add_parser("run", help="compute every tool in a design file")
    run.add_argument("file", metavar="FILE", type=Path)
    run.add_argument("--json", action="store_true", help="print one JSON object in place of the summary")
    run.add_argument("--export", metavar="DIR", type=Path, help="write solids, drawings, tables and reports there")
    run.add_argument("--no-step", action="store_true", help="leave out the STEP files, which take the longest")
    run.add_argument("--strict", action="store_true", help="exit with 1 if a check fails")
    run.add_argument("--semicolons", action="store_true", help=_SEMICOLONS)
    run.add_argument("--inches", action="store_true", help="use inch units in the summary and the reports")
    run.set_defaults(command=_run)

    sweep = commands.add_parser("sweep", help="vary one input and write every figure as CSV")
    sweep.add_argument("file", metavar="FILE", type=Path)
    sweep.add_argument("key", metavar="KEY", help="the input, such as hob.tip_radius_mm or hob.gears.0.teeth")
    sweep.add_argument("start", metavar="FROM")
    sweep.add_argument("stop", metavar="TO")
    sweep.add_argument("--steps", metavar="N", type=int, default=21, help="the number of designs (default: 21)")
    sweep.add_argument("--output", metavar="CSV", type=Path, help="write this file in place of standard output")
    sweep.add_argument("--semicolons", action="store_true", help=_SEMICOLONS)
    sweep.set_defaults(command=_sweep)

    solve = commands.add_parser("solve", help="vary inputs to reach a goal with no check failing, and print the design")
    solve.add_argument("file", metavar="FILE", type=Path)
    solve.add_argument("--vary", metavar="KEY=LOW:HIGH", action="append", required=True, help="up to six times")
    goal = solve.add_mutually_exclusive_group(required=True)
    goal.add_argument("--target", metavar="PATH=VALUE", help="a figure of the JSON result, and the value wanted")
    goal.add_argument("--maximise", "--maximize", metavar="PATH", help="the figure to make greatest")
    goal.add_argument("--minimise", "--minimize", metavar="PATH", help="the figure to make least")
    solve.set_defaults(command=_solve)

    examples = commands.add_parser("examples", help="list the examples, or print one as a design file")
    examples.add_argument("name", metavar="NAME", nargs="?")
    examples.set_defaults(command=_examples)
    return parser


def _run(options: argparse.Namespace) -> int:
    from core.design import TITLE_BLOCK, Design
    from core.engine.studies import computed
    from core.export.summary import summary_text
    from core.tools import TOOLS

    design = Design.load(options.file)
    design.validate()
    results = {tool: computed(_reporting_job(tool), design, tool) for tool in design.tools}
    if options.json:
        content = {tool: result.to_json() for tool, result in results.items()}
        text = json.dumps(content, indent=2, allow_nan=False, ensure_ascii=True)  # the same under any code page
    else:
        summaries = [summary_text(TOOLS[tool].title, result, inches=options.inches) for tool, result in results.items()]
        text = "\n\n".join(summaries)
    write(sys.stdout, f"{text}\n")
    if options.export:
        from core.export import export_files, write_all

        title = design.inputs(TITLE_BLOCK)
        files, how = [], {"semicolons": options.semicolons, "inches": options.inches}
        for tool, result in results.items():
            files += export_files(tool, design.inputs(tool), result, title, **how)
        wanted = [file for file in files if not (options.no_step and file.name.endswith(".step"))]
        for path in write_all(wanted, options.export, left_out=lambda reason: _say(f"mechdesk: {reason}")):
            _say(f"wrote {path}")
    failed = any(result.verdict == "fail" for result in results.values())
    return CHECK_FAILED if options.strict and failed else COMPUTED


def _sweep(options: argparse.Namespace) -> int:
    from core.base.formats.files import write_file
    from core.base.formats.text_tables import with_semicolons
    from core.design import Design
    from core.engine.studies import swept

    design = Design.load(options.file)
    table = swept(_reporting_job("sweep"), design, options.key, options.start, options.stop, options.steps).csv()
    table = with_semicolons(table) if options.semicolons else table
    if options.output:
        write_file(options.output, table)
    else:
        write(sys.stdout, table.decode("utf-8-sig"))
    return COMPUTED


def _solve(options: argparse.Namespace) -> int:
    from core.design import Design
    from core.engine.studies import solved
    from core.solve import Goal

    design, ranges = Design.load(options.file), {}
    for typed in options.vary:
        if not (match := re.fullmatch(r"([^=]+)=([^:]+):([^:]+)", typed)) or match[1].strip() in ranges:
            raise InputError("--vary", f"must read KEY=LOW:HIGH, once for each key, not '{typed}'")
        ranges[match[1].strip()] = match[2], match[3]
    if options.target is None:
        goal = Goal("maximise" if options.maximise else "minimise", options.maximise or options.minimise)
    elif "=" in options.target:
        goal = Goal("target", *map(str.strip, options.target.split("=", 1)))
    else:
        raise InputError("--target", f"must read PATH=VALUE, not '{options.target}'")
    solution = solved(_reporting_job("solve"), design, ranges, goal)
    caveat = "" if solution.solved and goal.kind == "target" else "; a better one may exist"
    _say(f"mechdesk: {solution.message} {solution.tried} designs were tried{caveat}.")
    if solution.solved:
        write_design(solution.applied_to(design).text())
    return COMPUTED if solution.solved else CHECK_FAILED


def _examples(options: argparse.Namespace) -> int:
    from core.design.examples import example, examples

    if options.name:
        write_design(example(options.name).text)
    else:
        width = max(map(len, examples()))
        write(sys.stdout, "".join(f"{name:{width}}  {found.description}\n" for name, found in examples().items()))
    return COMPUTED


def _reporting_job(name: str) -> Job:
    """A job that reports to standard error, at most every two seconds."""
    last = time.monotonic()

    def report(fraction: float, text: str) -> None:
        nonlocal last
        if time.monotonic() - last > 2:
            last = time.monotonic()
            _say(f"{name}: {fraction:.0%} {text}")

    return Job(report)


def _say(message: str) -> None:
    write(sys.stderr, f"{message}\n")
