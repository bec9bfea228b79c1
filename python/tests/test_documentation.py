"""The examples of the docstrings and the manual are run, and the stubs are checked."""

import doctest
import re
import subprocess
import sys

import pytest
import uniterp

OBJECTS = [getattr(uniterp, name) for name in [*uniterp.__all__, "eval"] if name != "LOGICS"]
MEMBERS = [
    getattr(uniterp.Formula, name) for name in vars(uniterp.Formula) if not name.startswith("_")
]


def examples_run(text, name):
    test = doctest.DocTestParser().get_doctest(
        text, {"uniterp": uniterp, "Formula": uniterp.Formula}, name, None, 0
    )
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
    assert failed == 0
    return attempted


@pytest.mark.parametrize("documented", [uniterp, *OBJECTS, *MEMBERS], ids=lambda it: it.__name__)
def test_a_docstring_shows_what_happens(documented):
    assert documented.__doc__
    is_question = callable(documented) and documented in OBJECTS and documented.__name__.islower()
    assert examples_run(documented.__doc__, documented.__name__) >= is_question


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual_shows_what_happens(page, project, tmp_path, monkeypatch):
    blocks = re.findall(r"```pycon\n(.*?)```", (project / page).read_text("utf-8"), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    assert examples_run("\n".join(blocks), page) > 0


def test_the_stubs_fit_the_compiled_module(tmp_path):
    command = [sys.executable, "-m", "mypy.stubtest", "uniterp._native"]
    checked = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout


def test_a_type_checker_sees_options_and_results(tmp_path):
    lines = [
        "import uniterp",
        "size: int = uniterp.exists('p', 'p', logic='k', check=True).size",
        "uniterp.eval(~uniterp.Formula('p') >> 'q', logic='k', chek=True)",
        "text: str = uniterp.prove('p', logic='k').countermodel",
    ]
    command = [sys.executable, "-m", "mypy", "--strict", "-c", "\n".join(lines)]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert re.findall(r":(\d+): error", output) == ["3", "4"], output
