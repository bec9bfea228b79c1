"""Exceptions and warnings. The compiled module makes them through the functions at the end."""

import json
import sys
import warnings
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Place:
    """Where in a question something is."""

    role: str
    """Which input: "formula", "answer", "conclusion", "new" or "axioms"."""
    line: int
    """The line, counted from 1. In a list of formulas, the position in the list."""
    column: int
    """The column in characters, counted from 1."""
    span: tuple[int, int]
    """The slice of the text that is at fault; (0, 0) in an ontology."""


class Error(Exception):
    """Why a question got no answer. All of uniterp's exceptions derive from it.

    >>> try:
    ...     uniterp.craig("p", "q & & r", logic="k")
    ... except uniterp.Error as error:
    ...     print(type(error).__name__, error.place)
    ParseError Place(role='conclusion', line=1, column=5, span=(4, 5))
    """

    place: Place | None = None


class InputError(Error, ValueError):
    """The question, one of its options or one of its files is at fault."""


class ParseError(InputError):
    """A text cannot be read."""


class StrictError(InputError):
    """There would be a warning, and the call has ``strict=True``."""


class LimitError(Error):
    """The limit on time, memory, length or nesting was reached."""


class TimeLimitError(LimitError, TimeoutError):
    """The time limit was reached."""


class InternalError(Error, RuntimeError):
    """A bug in uniterp."""


class UniterpWarning(UserWarning):
    """The question may not be the one that was meant, or a limit kept something from the answer."""

    place: Place | None = None


class AmbiguityWarning(UniterpWarning):
    """A text has another usual reading."""


_BY_KIND: dict[str, type[Error]] = {
    "syntax": ParseError,
    "strict": StrictError,
    "timeout": TimeLimitError,
    "limit": LimitError,
    "internal": InternalError,
}


def _place(about: dict[str, Any]) -> Place | None:
    if not (at := about.get("place")):
        return None
    return Place(at["role"], at["line"], at["column"], (at["span"]["start"], at["span"]["end"]))


def error_of(text: str) -> Error:
    about = json.loads(text)
    error = _BY_KIND.get(about["kind"], InputError)(about["message"])
    error.place = _place(about)
    return error


def warn_of(text: str) -> None:
    about = json.loads(text)
    warning = (AmbiguityWarning if "place" in about else UniterpWarning)(about["message"])
    warning.place = _place(about)
    warn(warning)


def warn(warning: UniterpWarning) -> None:
    """Gives the warning as from the line that called into the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("uniterp._"):
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, stacklevel=level)
