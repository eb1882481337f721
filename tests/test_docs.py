"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

from core.design import Design
from core.tools import TOOLS
from tools import reference

ROOT = Path(__file__).parent.parent
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8")
    for path in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]
}


def blocks(language):
    return [
        pytest.param(code, id=f"{name}-{number}")
        for name in sorted(PAGES)
        for number, code in enumerate(re.findall(rf"^```{language}\n(.*?)^```", PAGES[name], re.MULTILINE | re.DOTALL))
    ]


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code, {"__name__": "example"})


@pytest.mark.parametrize("text", blocks("toml"))
def test_design_examples(text):
    design = Design.parse(text)
    design.validate()
    assert all(design.compute(tool).checks for tool in design.tools)


@pytest.mark.parametrize("script", blocks("sh"))
def test_command_examples(script, mechdesk, tmp_path):
    for line in script.splitlines():
        command, _, target = line.partition(" > ")
        program, *arguments = shlex.split(command)
        done = mechdesk(*arguments)
        assert (program, done.returncode) == ("mechdesk", 0), done.stderr
        if target:
            (tmp_path / target).write_text(done.stdout, encoding="utf-8")


@pytest.mark.parametrize("name", sorted(PAGES))
def test_links(name):
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", PAGES[name])
    assert [target for target in targets if not (ROOT / name).parent.joinpath(target).exists()] == []


def test_the_reference_matches_the_declarations():
    assert PAGES["docs/inputs.md"] == reference.page_text(), "run: python -m tools.reference"


def test_the_list_of_tools_is_whole():
    rows = re.findall(r"^\| \[(.+)\]\(tools/(\w+)\.md\) \| `\w+` \| (.+) \|$", PAGES["docs/tools.md"], re.MULTILINE)
    assert sorted(rows) == sorted((tool.title, tool.key, tool.answers) for tool in TOOLS.values())
