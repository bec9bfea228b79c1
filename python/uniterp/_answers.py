"""The typed results. All are immutable, and can be pickled."""

from dataclasses import dataclass, field, fields
from typing import Literal, NamedTuple

from ._errors import InputError, LimitError
from ._evidence import Certificate, Derivation, Model
from ._native import Formula

Verdict = Literal["proved", "tested", "unknown", "wrong"]


@dataclass(frozen=True)
class Finding:
    """What the checker found out about one property of an answer."""

    property: str
    verdict: Verdict
    text: str
    """The verdict with its grounds, in words."""
    separator: Formula | None = None
    """A formula that shows an interpolant not to be uniform."""
    countermodel: Model | None = None
    """A model that refutes an implication which should hold."""


@dataclass(frozen=True)
class Term:
    """A class or an object property of an ontology."""

    id: str
    """Its OBO id, or else its short name."""
    iri: str
    label: str | None = None


@dataclass(frozen=True)
class Justification:
    """Some axioms from which something follows, and of which none can be spared."""

    axioms: tuple[str, ...]
    """Formulas, or for an ontology, OWL's functional syntax."""
    readings: tuple[str, ...]
    """The same for people. An ontology's are in the Manchester syntax, with labels."""
    smallest: bool
    """Whether it is established that no set with fewer axioms will do."""


@dataclass(frozen=True)
class Change:
    """Something that follows from only one of two versions."""

    version: Literal["old", "new"]
    """The version that it follows from."""
    certain: bool
    """Whether it is certain that it does not follow from the other."""
    consequence: Formula | str
    term: Term | None = None
    """The class or property that it is about."""
    reading: str | None = None
    """The consequence in the Manchester syntax, with labels beside the ids."""
    justification: Justification | None = None


class Stats(NamedTuple):
    """How much work an answer took."""

    nodes: int
    memo_entries: int
    memo_hits: int


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """What all results have."""

    check: Verdict | None = None
    """The worst of the findings; None unless there was a check."""
    findings: tuple[Finding, ...] = ()
    warnings: tuple[str, ...] = ()
    """The warnings about the question, which were also given as Python warnings."""

    def __repr__(self) -> str:
        shown = [own.name for own in fields(self) if own.repr and own.name != "findings"]
        # The answer comes before what is said of it.
        shown.sort(key=Result.__annotations__.__contains__)
        values = ((name, getattr(self, name)) for name in shown)
        given = (f"{name}={value!r}" for name, value in values if not _is_empty(value))
        return f"{type(self).__name__}({', '.join(given)})"


def _is_empty(value: object) -> bool:
    return value is None or value is False or value in ((), {})


@dataclass(frozen=True, kw_only=True, repr=False)
class Answer(Result):
    """A formula that was computed. It prints as that formula, and can stand for it in a question.

    >>> uniterp.exists("p", "(a -> p) & (p -> b)", logic="il", check=True)
    Answer(formula=Formula('a -> b'), size=3, check='proved')
    """

    formula: Formula
    size: int
    cut_short: bool = False
    """A limit ended the shrinking: the formula is right, but could be smaller."""
    minimal: bool | None = None
    """With ``minimal=True``, whether it was established that no equivalent formula is smaller."""
    certificate: Certificate | None = None
    explanation: str | None = field(default=None, repr=False)
    dimacs: str | None = field(default=None, repr=False)
    stats: Stats = field(repr=False, compare=False)

    def __str__(self) -> str:
        return str(self.formula)

    def _repr_latex_(self) -> str | None:
        return self.formula._repr_latex_()


@dataclass(frozen=True, kw_only=True, repr=False)
class Decision(Result):
    """Whether a formula is valid, or satisfiable. It is true if so."""

    result: Literal["valid", "invalid", "satisfiable", "unsatisfiable", "unknown"]
    countermodel: Model | None = None
    model: Model | None = None
    derivation: Derivation | None = None
    certificate: Certificate | None = None
    open: tuple[str, ...] = ()
    """If the result is unknown, the ontology's axioms and missing imports that leave it open."""
    justification: Justification | None = None
    """With ``explain=True``, the axioms that "valid" or "unsatisfiable" follows from."""

    def __bool__(self) -> bool:
        return self.result in ("valid", "satisfiable")

    def __str__(self) -> str:
        return self.result

    def _repr_html_(self) -> str | None:
        model = self.countermodel or self.model
        picture = model._repr_svg_() if model else None
        return picture and f"<p>{self.result}</p>{picture}"


@dataclass(frozen=True, kw_only=True, repr=False)
class Report(Result):
    """The checker's verdict on an answer. It is true only if that is proved."""

    def __bool__(self) -> bool:
        return self.check == "proved"

    def __str__(self) -> str:
        return str(self.check)


@dataclass(frozen=True, kw_only=True, repr=False)
class Verification(Result):
    """Whether a kernel accepts a certificate or a derivation. It is true if so."""

    result: Literal["proved", "wrong"]
    logic: str | None = None
    formula: Formula | None = None
    """What a derivation derives, or a certificate's question."""
    answer: Formula | None = None
    """What a certificate shows that question to be equivalent to."""
    reason: str | None = None
    """Why the kernel rejects the proof, if it does."""

    def __bool__(self) -> bool:
        return self.result == "proved"

    def __str__(self) -> str:
        return self.result


@dataclass(frozen=True, kw_only=True, repr=False)
class Difference(Result):
    """How the consequences of two theories differ."""

    result: Literal["same", "different", "unknown"]
    variables: tuple[str, ...]
    """The names over which the theories were compared."""
    lost: tuple[Formula | str, ...] = ()
    """Consequences of the old theory alone. What no formula says is a str in OWL."""
    gained: tuple[Formula | str, ...] = ()
    partial: bool = False
    """More may differ than ``compare`` has listed."""
    uncertain_lost: tuple[Formula | str, ...] = ()
    """Consequences of the old ontology, which the new one may or may not have."""
    uncertain_gained: tuple[Formula | str, ...] = ()
    open: tuple[str, ...] = ()
    """The axioms and missing imports on which the differences may depend."""
    changes: tuple[Change, ...] = field(default=(), repr=False)
    """For ontologies, or with ``explain=True``, each finding with its term and its grounds."""
    added_terms: tuple[Term, ...] = field(default=(), repr=False)
    removed_terms: tuple[Term, ...] = field(default=(), repr=False)
    obsoleted_terms: tuple[Term, ...] = field(default=(), repr=False)
    markdown: str | None = field(default=None, repr=False, compare=False)
    """The findings of ``compare`` by term, for a pull request."""

    def __str__(self) -> str:
        return self.result

    def _repr_markdown_(self) -> str | None:
        return self.markdown


@dataclass(frozen=True, kw_only=True, repr=False)
class View(Result):
    """What is left of a theory or an ontology. It prints as its file."""

    text: str = field(repr=False)
    extension: str = field(repr=False)
    """The usual extension of a file in the syntax of ``text``, without the dot."""
    theory: tuple[Formula, ...] = field(repr=False)
    """The view's axioms in ALCH, as formulas with short names."""
    axioms: int
    """How many logical axioms were read."""
    removed: int
    """How many names have gone."""
    size: int
    helpers: tuple[str, ...] = ()
    """The helpers, or definers: new names for cycles that no finite formula can replace."""
    remaining: tuple[str, ...] = ()
    """The names that a limit left in; see ``UnfinishedError``."""
    approximated: bool = False
    cut_short: bool = False
    outside: dict[str, dict[str, int]] = field(default_factory=dict, hash=False)
    """By kind, what became of the axioms outside ALCH."""
    exact: bool = field(default=False, repr=False)
    """Whether the view is sure to have all the consequences of the whole input."""
    weakened_names: tuple[str, ...] = field(default=(), repr=False)
    """The names that ``best_effort`` removed with a possible loss."""
    slim: bool = field(default=False, repr=False)
    """Whether just the edges are left of the axioms with a removed name."""

    def __str__(self) -> str:
        return self.text


class NotImpliedError(InputError):
    """A premise does not imply its conclusion, so there is no Craig interpolant."""

    countermodel: Model | None = None


class UnfinishedError(LimitError):
    """A limit ended the forgetting. The view is right, but has the names ``view.remaining``."""

    view: View
