"""Uniform interpolants in modal and intuitionistic logics, and forgetting in ontologies.

>>> answer = uniterp.exists("p", "(a -> p) & (p -> b)", logic="il", check=True)
>>> str(answer), answer.check
('a -> b', 'proved')

Every call releases the GIL, and Ctrl-C stops it. The keyword options of the questions are:

timeout, max_memory, jobs, strict   everywhere; seconds and bytes
check, construction, shrink         wherever the engine computes
certificate, standalone             for a formula, ``prove`` and ``sat``
minimal, explain                    for a formula
form, dimacs                        for ``exists``, ``forall`` and ``eval``
proof                               for ``prove`` and ``sat``
catalog, ignore_imports, progress   wherever there is an ontology
ignore_unknown                      for ``forget`` and ``compare``
explain                             also for ``compare``, and with ``axioms``
worlds, seed                        for a check
"""

from . import _native
from ._answers import (
    Answer,
    Change,
    Decision,
    Difference,
    Finding,
    Justification,
    NotImpliedError,
    Report,
    Result,
    Stats,
    Term,
    UnfinishedError,
    Verification,
    View,
)
from ._batch import Record, batch
from ._errors import (
    AmbiguityWarning,
    Error,
    InputError,
    InternalError,
    LimitError,
    ParseError,
    Place,
    StrictError,
    TimeLimitError,
    UniterpWarning,
)
from ._evidence import Certificate, Derivation, Edge, Model, World
from ._fuzz import Campaign, Failure, fuzz, replay
from ._native import Formula
from ._questions import check, craig, exists, fixpoint, forall, parse, prove, sat, verify
from ._questions import eval as eval
from ._sources import File, Text
from ._theories import compare, diff, forget

__version__ = _native.VERSION

LOGICS = tuple(_native.logics())
"""The usual name of each logic."""

# Without ``eval``, which would hide Python's own.
__all__ = [
    "AmbiguityWarning",
    "Answer",
    "Campaign",
    "Certificate",
    "Change",
    "Decision",
    "Derivation",
    "Difference",
    "Edge",
    "Error",
    "Failure",
    "File",
    "Finding",
    "Formula",
    "InputError",
    "InternalError",
    "Justification",
    "LOGICS",
    "LimitError",
    "Model",
    "NotImpliedError",
    "ParseError",
    "Place",
    "Record",
    "Report",
    "Result",
    "Stats",
    "StrictError",
    "Term",
    "Text",
    "TimeLimitError",
    "UnfinishedError",
    "UniterpWarning",
    "Verification",
    "View",
    "World",
    "batch",
    "check",
    "compare",
    "craig",
    "diff",
    "exists",
    "fixpoint",
    "forall",
    "forget",
    "fuzz",
    "parse",
    "prove",
    "replay",
    "sat",
    "verify",
]

# Pickles and tracebacks then name the package, and outlive a change of its files.
for _name in __all__:
    if isinstance(_class := globals()[_name], type) and _class.__module__ != __name__:
        _class.__module__ = __name__
