"""Many questions in, one record each out."""

import json
import os
from collections.abc import Generator, Iterable, Iterator, Mapping
from typing import Any, Literal, TypedDict

from . import _native, _sources
from ._answers import Answer, Verdict
from ._errors import UniterpWarning, warn
from ._native import Formula
from ._options import Batching, Unpack, checked
from ._sources import Names, Source, names, paths

_SHOWN_WARNINGS = 20
_FRAME_ROWS = 1024
_READY = (str, dict, Formula)


class _Always(TypedDict):
    id: str
    status: Literal["ok", "error", "timeout", "limit"]


class Record(_Always, total=False):
    """What ``uniterp batch`` writes for a row, as a dict. A certificate is its JSON text."""

    result: str
    size: int
    error: str
    cut_short: bool
    minimal: bool
    check: Verdict
    certificate: str
    nodes: int
    memo_entries: int
    memo_hits: int
    countermodel: dict[str, Any]
    model: dict[str, Any]
    derivation: dict[str, Any]
    exact: bool
    removed: int
    helper_names: list[str]
    remaining: list[str]
    warnings: list[str]
    seconds: float


def batch(
    rows: Iterable[str | Formula | Answer | Mapping[str, Any]],
    *,
    logic: str | None = None,
    question: str | None = None,
    exists: Names | None = None,
    forall: Names | None = None,
    keep: Names | None = None,
    fixpoint: str | None = None,
    axioms: Source | None = None,
    slim: bool = False,
    best_effort: bool = False,
    imports: Iterable[str | os.PathLike[str]] = (),
    **options: Unpack[Batching],
) -> Generator[Record, None, None]:
    """Answers the rows on all cores, and yields one record for each, in order.

    A row is a formula, or a mapping or named tuple with fields such as ``id``, ``logic``,
    ``formula`` and ``variables``; a ``pandas.DataFrame`` gives its rows. Their own fields take
    precedence over the options. A bad row or a limit costs only that row's record. Rows are drawn
    on the calling thread, and only so far ahead. Closing the generator stops the work.

    >>> for record in uniterp.batch(["p & q", "p &"], logic="k", exists="p"):
    ...     print(record)
    {'id': '1', 'status': 'ok', 'result': 'q', 'size': 1}
    {'id': '2', 'status': 'error', 'error': "line 2, column 4: expected a formula after '&'"}

    ``axioms`` is an ontology or a theory, given as for ``forget``, and is read once. A row then has
    names to ``keep`` or to ``remove``, a ``formula`` to decide, or a ``new`` theory to compare.
    ``slim`` and ``best_effort`` are as for ``forget``.

    >>> rows = [{"remove": ["b"]}, {"formula": "a -> <>c"}]
    >>> [it["result"] for it in uniterp.batch(rows, axioms=["a -> <>b", "b -> c"], logic="k")]
    ['a -> <>c\\n', 'valid']
    """
    if isinstance(rows, str | bytes | os.PathLike | Mapping):
        raise TypeError(
            "rows must be an iterable of rows, such as a list, a file or csv.DictReader"
        )
    goal = {
        "exists": names(exists),
        "forall": names(forall),
        "keep": names(keep),
        "fixpoint": fixpoint,
    }
    if sum(value is not None for value in goal.values()) > 1:
        raise TypeError("give only one of exists, forall, keep and fixpoint")
    files = paths(imports)
    if (files or options.get("catalog")) and axioms is None:
        raise TypeError("imports are for the ontology in axioms")
    view = {"slim": slim, "best_effort": best_effort}
    threads = _native.Batch(
        None if axioms is None else _sources.axioms(axioms),
        checked(options, Batching, logic=logic, question=question, imports=files, **goal, **view),
    )
    return _stream(
        threads,
        _frame_rows(rows) if hasattr(rows, "columns") and hasattr(rows, "iloc") else iter(rows),
    )


def _frame_rows(frame: Any) -> Iterator[dict[str, Any]]:
    """Iterating over a DataFrame itself would give the names of its columns."""
    for start in range(0, len(frame), _FRAME_ROWS):
        part = frame.iloc[start : start + _FRAME_ROWS].astype(object)
        yield from part.where(part.notna(), None).to_dict("records")


def _plain(row: Any) -> object:
    if isinstance(row, Answer):
        return row.formula
    if isinstance(row, Mapping):
        return dict(row)
    return row._asdict() if hasattr(row, "_asdict") else row


def _chunks(threads: _native.Batch, rows: Iterator[object]) -> Iterator[str]:
    """The records as JSON lists. If drawing a row fails, those before it are still answered."""
    failure = None
    while True:
        try:
            row = next(rows)
        except StopIteration:
            break
        except Exception as error:
            failure = error
            break
        threads.put(row if isinstance(row, _READY) else _plain(row))
        while chunk := threads.take(False):
            yield chunk
    while chunk := threads.take(True):
        yield chunk
    if failure:
        raise failure


def _stream(threads: _native.Batch, rows: Iterator[object]) -> Generator[Record, None, None]:
    warned = 0
    try:
        for chunk in _chunks(threads, rows):
            for record in json.loads(chunk):
                for warning in record.get("warnings", ()):
                    warned += 1
                    if warned <= _SHOWN_WARNINGS:
                        warn(UniterpWarning(f"row {record['id']}: {warning}"))
                    elif warned == _SHOWN_WARNINGS + 1:
                        warn(UniterpWarning("further warnings are only in their records"))
                yield record
    finally:
        threads.close()
