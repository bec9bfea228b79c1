"""The questions about single formulas."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, overload

from . import _native, _sources
from ._answers import Answer, Decision, NotImpliedError, Report, Verification
from ._evidence import Certificate, Derivation
from ._native import Formula
from ._options import Asking, Checking, Computing, Limits, Shaping, Unpack, checked
from ._replies import make, read
from ._sources import (
    File,
    Names,
    Source,
    TermList,
    Text,
    existing,
    formulas,
    names,
    variable_options,
)


def _ask(kind: str, sources: Iterable[Source], options: Mapping[str, Any]) -> dict[str, Any]:
    return read(_native.ask(kind, [formulas(source) for source in sources], options))


def _removal(
    quantifier: str, arguments: tuple[Any, ...], keep: Names | TermList | None, then: str
) -> tuple[dict[str, Any], tuple[Any, ...]]:
    """The options that say what goes, and the further arguments, which ``then`` names."""
    given = tuple(argument for argument in arguments if argument is not None)
    if len(given) != len(then.split(", ")) + (keep is None):
        raise TypeError(f"expected (variables, {then}), or ({then}, keep=variables)")
    listed, rest = (given[0], given[1:]) if keep is None else (keep, given)
    options = {**variable_options(listed), "are_kept": keep is not None}
    return {"quantifier": quantifier, **options}, rest


def _interpolate(
    quantifier: str,
    arguments: tuple[Any, ...],
    keep: Names | TermList | None,
    logic: str,
    options: Shaping,
) -> Answer:
    removal, sources = _removal(quantifier, arguments, keep, "formula")
    all_options = checked(options, Shaping, logic=logic, **removal)
    return make(Answer, _ask("interpolate", sources, all_options))


@overload
def exists(
    variables: Names, formula: Source, *, logic: str, **options: Unpack[Shaping]
) -> Answer: ...
@overload
def exists(
    formula: Source, /, *, keep: Names | TermList, logic: str, **options: Unpack[Shaping]
) -> Answer: ...
@overload
def exists(
    formula: Text | File | os.PathLike[str], /, *, logic: str, **options: Unpack[Shaping]
) -> Answer: ...
def exists(
    variables: Names | Source | None = None,
    formula: Source | None = None,
    *,
    logic: str,
    keep: Names | TermList | None = None,
    **options: Unpack[Shaping],
) -> Answer:
    """The strongest consequence of a formula without the variables, or with just those to keep.

    >>> print(uniterp.exists("p", "(a -> p) & (p -> b)", logic="il"))
    a -> b
    >>> print(uniterp.exists(["a -> p", "p -> q", "q -> b"], keep=["a", "b"], logic="k"))
    a -> b

    With neither, a DIMACS file keeps the variables of its lines ``c p show`` or ``c ind``.
    """
    if formula is None and keep is None and isinstance(variables, Text | File | os.PathLike):
        all_options = checked(options, Shaping, logic=logic, quantifier="exists")
        return make(Answer, _ask("interpolate", [variables], all_options))
    return _interpolate("exists", (variables, formula), keep, logic, options)


@overload
def forall(
    variables: Names, formula: Source, *, logic: str, **options: Unpack[Shaping]
) -> Answer: ...
@overload
def forall(
    formula: Source, /, *, keep: Names | TermList, logic: str, **options: Unpack[Shaping]
) -> Answer: ...
def forall(
    variables: Names | Source | None = None,
    formula: Source | None = None,
    *,
    logic: str,
    keep: Names | TermList | None = None,
    **options: Unpack[Shaping],
) -> Answer:
    """The weakest formula that implies a formula or sequent, and lacks the variables.

    >>> print(uniterp.forall("p", "[]p -> [][]p", logic="k"))
    [][]F
    """
    return _interpolate("forall", (variables, formula), keep, logic, options)


def eval(formula: Source, *, logic: str, **options: Unpack[Shaping]) -> Answer:
    """A formula or sequent without its quantifiers, simplified.

    >>> print(uniterp.eval("exists p. <>(p & q)", logic="k"))
    <>q
    """
    return make(Answer, _ask("interpolate", [formula], checked(options, Shaping, logic=logic)))


def craig(
    premise: Source,
    conclusion: Source,
    *,
    logic: str,
    strength: Literal["smaller", "strongest", "weakest"] = "smaller",
    **options: Unpack[Computing],
) -> Answer:
    """A Craig interpolant. Raises NotImpliedError, with a countermodel, if there is none.

    >>> print(uniterp.craig("[](p & q)", "[](q | r)", logic="k"))
    []q
    """
    all_options = checked(options, Computing, logic=logic, strength=strength)
    reply = _ask("craig", [premise, conclusion], all_options)
    if "formula" in reply:
        return make(Answer, reply)
    error = NotImpliedError("the premise does not imply the conclusion, so there is no interpolant")
    error.countermodel = make(Decision, reply).countermodel
    raise error


def fixpoint(
    variable: str | Formula, formula: Source, *, logic: str, **options: Unpack[Computing]
) -> Answer:
    """In GL, iSL and KM, the H without the variable such that H <-> formula[H/variable].

    >>> print(uniterp.fixpoint("p", "~[]p", logic="gl"))
    <>T
    """
    all_options = checked(options, Computing, logic=logic, variables=names(variable))
    return make(Answer, _ask("fixpoint", [formula], all_options))


def check(
    claim: Literal["exists", "forall", "eval"],
    variables: Names | Source | None = None,
    formula: Source | None = None,
    answer: Source | None = None,
    *,
    logic: str,
    keep: Names | None = None,
    **options: Unpack[Checking],
) -> Report:
    """Whether anyone's answer is right. With ``keep``, and for "eval", leave out the variables.

    >>> print(uniterp.check("exists", "p", "(a -> p) & (p -> b)", "a -> b", logic="il"))
    proved
    >>> report = uniterp.check("exists", "p", "p & q", "T", logic="k")
    >>> report.check, report.findings[-1].separator
    ('wrong', Formula('q'))
    """
    arguments = (variables, formula, answer)
    if claim != "eval":
        removal, sources = _removal(claim, arguments, keep, "formula, answer")
    else:
        removal, sources = {}, tuple(argument for argument in arguments if argument is not None)
        if len(sources) != 2 or keep is not None:
            raise TypeError("expected ('eval', formula, answer)")
    return make(Report, _ask("check", sources, checked(options, Checking, logic=logic, **removal)))


def _decide(
    kind: str,
    formula: Source,
    logic: str | None,
    axioms: Source | None,
    imports: Iterable[str | os.PathLike[str]],
    options: Asking,
) -> Decision:
    paths = _sources.paths(imports)
    if axioms is None and (logic is None or paths or options.get("catalog")):
        raise TypeError("without axioms, logic is required and imports are of no use")
    if axioms is None and options.get("explain"):
        raise TypeError("explain gives some of the axioms, and there are none; use proof")
    inputs = [formulas(formula), *([] if axioms is None else [_sources.axioms(axioms)])]
    all_options = checked(options, Asking, logic=logic, imports=paths)
    return make(Decision, read(_native.ask(kind, inputs, all_options)))


def prove(
    formula: Source,
    *,
    logic: str | None = None,
    axioms: Source | None = None,
    imports: Iterable[str | os.PathLike[str]] = (),
    **options: Unpack[Asking],
) -> Decision:
    """Whether a formula or sequent is valid, or follows from axioms that hold at every world.

    The axioms are as for ``forget``. An ontology needs no logic.

    >>> print(uniterp.prove("p | ~p", logic="il").countermodel)
    w0: {}  before w1
    w1: {p}
    >>> bool(uniterp.prove("a -> <><>a", axioms="a -> <>a", logic="k"))
    True
    """
    return _decide("prove", formula, logic, axioms, imports, options)


def sat(
    formula: Source,
    *,
    logic: str | None = None,
    axioms: Source | None = None,
    imports: Iterable[str | os.PathLike[str]] = (),
    **options: Unpack[Asking],
) -> Decision:
    """Whether a formula holds at some world, of a model of the axioms if there are any.

    >>> print(uniterp.sat("<>T & []<>T", logic="gl"))
    unsatisfiable
    """
    return _decide("sat", formula, logic, axioms, imports, options)


def verify(
    proof: Certificate | Derivation | str | os.PathLike[str], **options: Unpack[Limits]
) -> Verification:
    """Has the kernel check a certificate or a derivation, its JSON, or a Path to that.

    >>> certificate = uniterp.exists("p", "p & q", logic="k", certificate=True).certificate
    >>> uniterp.verify(certificate)
    Verification(result='proved', logic='k',
                 formula=Formula('exists p. p & q'), answer=Formula('q'))
    """
    if isinstance(proof, Certificate | Derivation):
        proof = proof.json
    source = proof if isinstance(proof, str) else File(existing(proof))
    return make(Verification, _ask("verify", [source], checked(options, Limits)))


def parse(formula: Source, *, logic: str = "k", **options: Unpack[Limits]) -> Formula:
    """How a formula, context, sequent or file is read. K's language includes all others.

    >>> uniterp.parse("a, b |- c")
    Formula('(a & b) -> c')
    """
    return Formula(_ask("parse", [formula], checked(options, Limits, logic=logic))["formula"])
