"""Fuzz campaigns, against the engine or against your own interpolator."""

import json
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from . import _native
from ._answers import Answer
from ._native import Formula
from ._options import Campaigning, Testing, Unpack, checked
from ._sources import names

Subject: TypeAlias = Callable[[str, tuple[str, ...], Formula, str], str | Formula | Answer] | str
"""A function of the quantifier, the variables, the formula and the logic; or a command line."""


@dataclass(frozen=True, kw_only=True)
class Failure:
    """A case on which a property fails. It prints as the file that ``--replay`` reads."""

    property: str
    logic: str
    quantifier: str
    variables: tuple[str, ...]
    formula: Formula
    detail: str
    """What went wrong, in words."""
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, kw_only=True)
class Campaign:
    """What a campaign found. It is true if nothing failed, and some property was seen to hold."""

    seed: int
    cases: int
    """How many were run, in all logics together."""
    failures: tuple[Failure, ...]
    """The first three, shrunk."""
    seconds: float = field(repr=False, compare=False)
    logics: dict[str, dict[str, Any]] = field(repr=False, hash=False)
    """For each logic, the counts of the command's report, such as ``passed`` and ``undecided``."""

    def __bool__(self) -> bool:
        return not self.failures and any(counts["passed"] for counts in self.logics.values())


def fuzz(
    subject: Subject | None = None,
    *,
    logic: str | Iterable[str] | None = None,
    properties: str | Iterable[str] | None = None,
    **options: Unpack[Campaigning],
) -> Campaign:
    """Tests the engine, or another ``subject``, on cases that follow from a seed.

    >>> uniterp.fuzz(logic="k, gl", cases=20)
    Campaign(seed=0, cases=40, failures=())

    A function is called as ``subject(quantifier, variables, formula, logic)``, always on the
    calling thread, and returns the interpolant or its text. To give up on a case it raises
    TimeoutError or LimitError; any other exception is a failure. A str is a command line, as for
    ``uniterp fuzz --command``. Without ``logic``, such a subject gets K, GL, IL and iSL.

    >>> def trivial(quantifier, variables, formula, logic):
    ...     return "T" if quantifier == "exists" else "F"
    >>> campaign = uniterp.fuzz(trivial, logic="il", cases=20)
    >>> bool(campaign), campaign.failures[0].property
    (False, 'interpolant')
    """
    if options.get("cases") is not None and options.get("duration") is not None:
        raise TypeError("give cases or duration, not both")
    lists = {"logic": names(logic), "properties": names(properties)}
    report = json.loads(_native.fuzz(subject, checked(options, Campaigning, **lists)))
    return Campaign(
        seed=report["seed"],
        cases=sum(counts["cases"] for counts in report["logics"].values()),
        failures=tuple(map(_failure, report["failures"])),
        seconds=report["seconds"],
        logics=report["logics"],
    )


def replay(
    failure: Failure | str | os.PathLike[str],
    subject: Subject | None = None,
    **options: Unpack[Testing],
) -> Failure | None:
    """Tests a failure again, or the file that one was saved in. None means that it now passes.

    If a limit leaves that open, this raises LimitError.

    >>> failure = uniterp.fuzz(lambda *problem: "T", logic="k", cases=20).failures[0]
    >>> uniterp.replay(failure, lambda *problem: "T") == failure, uniterp.replay(failure)
    (True, None)
    """
    text = failure.text if isinstance(failure, Failure) else Path(failure).read_text("utf-8-sig")
    again = _native.replay(text, subject, checked(options, Testing))
    return None if again is None else _failure(json.loads(again))


def _failure(fields: dict[str, Any]) -> Failure:
    fields.update(variables=tuple(fields["variables"]), formula=Formula(fields["formula"]))
    return Failure(**fields)
