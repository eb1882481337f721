"""Try the installed command line through Windows' pipes. Run it with a Windows Python: windows_pipes.py PROGRAM"""

import ctypes
import json
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

_NAME = "Фреза ä"


def printed(program: str, *arguments: str | Path) -> bytes:
    """Standard output and error."""
    return subprocess.run(
        [program, *arguments], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False
    ).stdout


def faults(program: str, design: Path, code_page: int) -> list[str]:
    """What a reader under a console with this code page would get wrong."""
    summary = printed(program, "run", design).decode(f"cp{code_page}")
    with tempfile.TemporaryFile() as file:
        subprocess.run([program, "run", design], stdin=subprocess.DEVNULL, stdout=file, check=True)
        file.seek(0)
        in_file = file.read().decode("utf-8")
    result = json.loads(printed(program, "run", design, "--json").decode("ascii"))
    solved = printed(program, "solve", design, "--vary=hob.tip_radius_mm=3.8:3.9", "--maximise=hob.tip_radius_mm")
    text = solved.decode(f"cp{code_page}")
    holds = {
        "a file's UTF-8": _NAME in in_file and "°" in in_file,
        "symbols": summary.count("deg") == in_file.count("deg") + in_file.count("°"),
        "a name in the summary": {866: "Фреза", 850: "ä"}[code_page] in summary,
        "a name in JSON": _NAME in json.dumps(result, ensure_ascii=False),
        "a name in a design": tomllib.loads(text[text.index("format") :])["hob"]["gears"][0]["name"] == _NAME,
    }
    return [f"{what} under code page {code_page}" for what, good in holds.items() if not good]


def main(program: str) -> list[str]:
    """The faults."""
    if sys.platform != "win32":
        return ["this needs a Windows Python"]
    with tempfile.TemporaryDirectory() as folder:
        design, found = Path(folder, "hob.toml"), []
        text = printed(program, "examples", "hob").decode().replace("teeth = 22", f'name = "{_NAME}"\r\nteeth = 22')
        design.write_bytes(text.encode())
        with subprocess.Popen([program, "run", design], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
            assert run.stdout
            assert run.stderr
            run.stdout.close()
            if (said := run.stderr.read()) or run.wait():
                found.append(f"a closed pipe gave {run.wait()}, {said!r}")
        console = ctypes.windll.kernel32
        if not console.GetConsoleOutputCP():
            console.FreeConsole()
            console.AllocConsole()
        before = console.GetConsoleOutputCP()
        for code_page in (866, 850):
            console.SetConsoleOutputCP(code_page)
            found += faults(program, design, code_page)
        console.SetConsoleOutputCP(before)
    return found


if __name__ == "__main__":
    sys.exit("; ".join(main(sys.argv[1])) or 0)
