"""What all commands share: the help, completion, and how they end."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import golaysets
from golaysets.cli.main import commands

from support import run

NEW_MODULE = '''"""The commands that greet."""
import click
from golaysets.cli.searching import search

@click.command()
def hello():
    """Say hello."""
'''


def test_help_lists_each_command_once_under_a_heading():
    _, *sections = run("--help").stdout.split("\n\nCommand")
    listed = [[line.split()[0] for line in each.splitlines()[1:]] for each in sections]
    assert (len(listed) > 3, listed[0][0]) == (True, "search")
    assert sorted(name for names in listed for name in names) == sorted(commands.commands)


def test_a_new_module_of_commands_is_found():
    shutil.copytree(golaysets.__path__[0], "golaysets")
    Path("golaysets/cli/greeting.py").write_text(NEW_MODULE)
    printed = subprocess.check_output([sys.executable, "-m", "golaysets", "--help"], text=True)
    section = printed.partition("Commands that greet:")[2].split("\n\n")[0]
    assert section.split() == ["hello", "Say", "hello."]


def test_shell_completion():
    asked = {"COMP_WORDS": "golaysets search --time", "COMP_CWORD": "2"}
    environment = os.environ | asked | {"_GOLAYSETS_COMPLETE": "bash_complete"}
    assert run(env=environment).stdout == "plain,--time-limit\n"


def test_latin_1_names_in_a_picture_and_in_messages():
    source, picture = os.fsdecode(b"caf\xe9.txt"), os.fsdecode(b"\xe9t\xe9.svg")
    Path(source).write_text("++\n+-\n")
    assert "caf\\xe9.txt" in run("plot", source, picture).stderr
    assert "café.txt" in Path(picture).read_text(encoding="utf-8")
