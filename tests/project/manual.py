"""Run the examples of one page of the manual, top to bottom, in the current folder.

    python -m tests.project.manual docs/input.md

Its `python` blocks share one namespace. In `sh` blocks, each line that starts with `pqcr-explore`
is run by the shell. A block that needs what a test cannot have, such as a cluster, stands under a
line `<!-- not run: REASON -->`. It is still compiled, and its commands are still parsed.
"""

import os
import re
import shlex
import subprocess
import sys
import sysconfig
import tomllib
from dataclasses import dataclass
from pathlib import Path

import typer

from pqcr_explore.cli.main import _minus_signs_kept, app

_BLOCK = re.compile(
    r"(?P<excuse><!-- not run: .+ -->\n+)?^(?P<indent> *)```(?P<language>\w*)\n"
    r"(?P<code>(?s:.*?))^ *```$",
    re.MULTILINE,
)
_SHELL_WORDS = {"&&", "&", "|", ">", ";"}


@dataclass(frozen=True)
class Block:
    language: str
    code: str
    line: int
    excused: bool


def blocks(page):
    text = page.read_text(encoding="utf-8")
    return [
        Block(
            found["language"],
            re.sub(f"(?m)^{found['indent']}", "", found["code"]),
            text.count("\n", 0, found.start("code")),
            bool(found["excuse"]),
        )
        for found in _BLOCK.finditer(text)
    ]


def prose(page):
    return _BLOCK.sub("", page.read_text(encoding="utf-8"))


def run(page):
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    namespace = {"__name__": "__main__"}
    for block in blocks(page):
        if block.language == "python":
            # The blank lines make a traceback name the line of the page.
            code = compile("\n" * block.line + block.code, page, "exec")
            if not block.excused:
                exec(code, namespace)
        elif block.language == "toml":
            tomllib.loads(block.code)
        elif block.language in ("sh", "bash"):
            for line in block.code.replace("\\\n", " ").splitlines():
                if line.startswith("pqcr-explore") and _stands_alone(line) and not block.excused:
                    subprocess.run(line, shell=True, check=True, stdin=subprocess.DEVNULL)


def _stands_alone(line):
    """Parse a command, and tell whether it is or needs no server. Those have their own tests."""
    words = shlex.split(line, comments=True)[1:]
    words = words[: next((k for k, word in enumerate(words) if word in _SHELL_WORDS), None)]
    if {"--help", "--version"} & set(words):
        return True
    command = typer.main.get_command(app)
    name = words[0] if words and not words[0].startswith("-") else None
    if name:
        command, words = command.commands[name], _minus_signs_kept(words)[1:]
    command.make_context(name, words)
    return name not in (None, "lab") and "--scheduler" not in words


if __name__ == "__main__":
    run(Path(sys.argv[1]).resolve())
