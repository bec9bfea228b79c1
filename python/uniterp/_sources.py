"""What a question can be about, and how that is handed to the compiled module."""

import os
import re
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from typing import TypeAlias

from ._answers import Answer, View
from ._native import Formula, helper_mark


@dataclass(frozen=True)
class File:
    """A file in any format that the command reads. Its formulas are taken together.

    A ``pathlib.Path`` does as well, unless the format has to be named.
    """

    path: str | os.PathLike[str]
    format: str | None = None
    """As for ``--from``, such as "lines" or "tptp". By default it is told from the content."""


@dataclass(frozen=True)
class Text:
    """The content of such a file.

    >>> clauses = uniterp.Text("p cnf 3 2\\n-1 2 0\\n-2 3 0")
    >>> print(uniterp.exists([2], clauses, logic="cpc"))
    x1 -> x3
    """

    content: str
    format: str | None = None


Single: TypeAlias = str | Formula | Answer | View | Text | File | os.PathLike[str]
Source: TypeAlias = Single | Iterable[Single]
"""A formula or its text, a file, or several of those, whose conjunction is meant."""

Names: TypeAlias = str | Formula | Iterable[str | int | Formula]
"""Names in one text with commas, or one by one. Numbers are the variables of a DIMACS file."""

TermList: TypeAlias = Text | File | os.PathLike[str]
Terms: TypeAlias = Names | TermList | Iterable[str | int | Formula | TermList]
"""Names, or files and Texts with one term a line, as ROBOT takes them."""

# No formula ends so, unless it has a quantifier's dot there.
_FILE_NAME = re.compile(r"(?!.*((exists|forall)\s|[∃∀]))[^\n&|<>%#\"]*\.[A-Za-z]\w{0,4}")


def existing(path: str | os.PathLike[str]) -> str:
    """The path, once Python has had the chance to raise its usual errors about it."""
    os.stat(name := os.fspath(path))
    return os.path.join(os.curdir, name) if name == "-" else name


def paths(given: Iterable[str | os.PathLike[str]]) -> list[str]:
    return [existing(path) for path in ([given] if isinstance(given, str) else given)]


def formulas(source: Source) -> object:
    """The source of a question about one formula."""
    if isinstance(source, Iterable) and not isinstance(source, str | bytes | Mapping):
        return [_single(part) for part in _in_order(source)]
    return _single(source)


def axioms(source: Source) -> object:
    """The source of global axioms. Here a str is a file's name, or else its content."""
    if isinstance(source, str):
        source = File(source) if _FILE_NAME.fullmatch(source) else Text(source)
    if isinstance(source, Iterable) and not isinstance(source, bytes | Mapping):
        return [_single(_with_marks(part)) for part in _in_order(source)]
    return _single(Text(source.text) if isinstance(source, View) else source)


def _with_marks(part: object) -> object:
    """A view's helpers must be known as such, or those of two views would be taken for one."""
    if not isinstance(part, View) or not part.helpers:
        return part
    marks = filter(None, map(helper_mark, part.helpers))
    return Text("\n".join([*map(str, part.theory), *marks]), "lines")


def _single(source: object) -> object:
    match source:
        case str() | Text(str()):
            # This names the place of a lone surrogate, which Rust cannot be given.
            (source if isinstance(source, str) else source.content).encode()
            return source
        case Formula():
            return source
        case Answer():
            return source.formula
        case View():
            return list(source.theory)
        case File():
            return File(existing(source.path), source.format)
        case os.PathLike():
            return File(existing(source))
    raise TypeError(f"expected a formula, its text or a file, not {type(source).__name__}")


def _in_order(items: Iterable[object]) -> Iterable[object]:
    """A set's own order differs from run to run, and so would the answer."""
    return sorted(items, key=str) if isinstance(items, Set) else items


def names(given: Names | None) -> str | list[str] | None:
    if given is None or isinstance(given, str):
        return given
    return [str(name) for name in ([given] if isinstance(given, Formula) else _in_order(given))]


def variable_options(given: Names | TermList | None) -> dict[str, object]:
    """The options for the variables of a formula, which a file or a Text has one a line."""
    if isinstance(given, Text | File | os.PathLike):
        return {"term_lists": [_single(given)]}
    return {"variables": names(given)}


def terms(given: Terms | None) -> dict[str, object]:
    """The options for the names that are listed, and for the files with more."""
    if given is None or isinstance(given, str):
        return {"names": given}
    parts = list(_in_order(given if isinstance(given, Iterable) else [given]))
    lists = [part for part in parts if isinstance(part, Text | File | os.PathLike)]
    own = [str(part) for part in parts if not isinstance(part, Text | File | os.PathLike)]
    return {"names": own, "term_lists": [_single(part) for part in lists]}


def each(given: str | Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)
