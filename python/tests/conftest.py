import json
import subprocess
import sys
from pathlib import Path

import pytest

PROJECT = Path(__file__).parents[2]


@pytest.fixture
def project():
    return PROJECT


@pytest.fixture
def command():
    """Runs the command that the package installs."""

    def run(*arguments, **options):
        program = Path(sys.executable).with_name("uniterp")
        return subprocess.run([program, *arguments], capture_output=True, text=True, **options)

    return run


@pytest.fixture
def records(command):
    return lambda *arguments: list(
        map(json.loads, command("batch", *arguments).stdout.splitlines())
    )


@pytest.fixture
def hard():
    """The pigeonhole principle, which no limit of a test lets ``prove`` decide."""
    holes = range(14)
    somewhere = (" | ".join(f"a{p}_{h}" for h in holes) for p in range(15))
    clashes = (f"a{p}_{h} & a{q}_{h}" for p in range(15) for q in range(p) for h in holes)
    return f"({') & ('.join(somewhere)}) -> {' | '.join(clashes)}"
