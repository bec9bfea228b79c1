"""The questions about whole theories and ontologies."""

import os
from collections.abc import Iterable

from . import _native, _sources
from ._answers import Difference, UnfinishedError, View
from ._options import Explaining, Importing, Method, Unpack, checked
from ._replies import make, read
from ._sources import Names, Source, Terms, each, formulas, names, paths, terms


def diff(
    old: Source, new: Source, *, logic: str, keep: Names | None = None, **options: Unpack[Method]
) -> Difference:
    """How the consequences of two formulas differ, over ``keep`` or the variables that they share.

    There is at most one of ``lost`` and of ``gained``.

    >>> uniterp.diff(["a -> p", "p -> b"], "a -> b | c", keep="a, b", logic="il")
    Difference(result='different', variables=('a', 'b'), lost=(Formula('a -> b'),))
    """
    all_options = checked(options, Method, logic=logic, variables=names(keep))
    reply = read(_native.ask("diff", [formulas(old), formulas(new)], all_options))
    sides = {side: [] if reply[side] is None else [reply[side]] for side in ("lost", "gained")}
    return make(Difference, reply | sides)


def compare(
    old: Source,
    new: Source,
    *,
    logic: str | None = None,
    keep: Terms | None = None,
    imports: Iterable[str | os.PathLike[str]] = (),
    **options: Unpack[Explaining],
) -> Difference:
    """Like ``diff``, for ontologies or axioms that hold at every world, given as for ``forget``.

    >>> print(uniterp.compare("a -> <>b\\nb -> c", "a -> <>c", logic="k"))
    same
    """
    all_options = checked(options, Explaining, logic=logic, imports=paths(imports), **terms(keep))
    reply = read(_native.ask("compare", [_sources.axioms(old), _sources.axioms(new)], all_options))
    sides = {side: reply[f"all_{side}"] for side in ("lost", "gained")}
    return make(Difference, reply | sides | {"partial": not reply["complete"]})


def forget(
    axioms: Source,
    remove: Terms | None = None,
    *,
    keep: Terms | None = None,
    keep_subset: str | Iterable[str] = (),
    keep_branch: str | Iterable[str] = (),
    no_individuals: bool = False,
    logic: str | None = None,
    slim: bool = False,
    best_effort: bool = False,
    approximate: int | None = None,
    to: str | None = None,
    output: str | os.PathLike[str] | None = None,
    imports: Iterable[str | os.PathLike[str]] = (),
    **options: Unpack[Importing],
) -> View:
    """An ontology, or axioms that hold at every world, without some names.

    ``axioms`` is a file, its name, its content, or a list of formulas; an ontology needs no logic.
    A name may be an id, an IRI or a label, and a ``Path`` is a file of terms. ``keep_subset`` and
    ``keep_branch`` keep the classes of an OBO subset or below a class, and all properties. Cycles
    are unfolded to the depth ``approximate``, if one is given, instead of leaving helpers. If a
    limit leaves a name in, this raises UnfinishedError, which has the view.

    ``to`` is a syntax such as "obo", "functional", "turtle" or "text". The view is also written to
    the file ``output``, whose name then tells the syntax, and may end in ".gz".

    With ``best_effort`` every name goes, the costly ones by weakening. A ``slim`` has just the
    direct edges between the kept names, such as ``is_a`` and ``part_of``.

    >>> view = uniterp.forget(["a -> <r>b", "b -> c"], "b", logic="k")
    >>> view.theory
    (Formula('a -> <r>c'),)
    """
    if remove is not None and keep is not None:
        raise TypeError("give remove or keep, not both")
    task = terms(remove if keep is None else keep) | {"are_kept": keep is not None}
    all_options = checked(
        options,
        Importing,
        logic=logic,
        slim=slim,
        best_effort=best_effort,
        approximate=approximate,
        keep_subset=each(keep_subset),
        keep_branch=each(keep_branch),
        no_individuals=no_individuals,
        to=to,
        output=output,
        imports=paths(imports),
        **task,
    )
    reply = read(_native.ask("forget", [_sources.axioms(axioms)], all_options))
    view = make(View, reply | {"text": reply["result"], "helpers": reply.get("helper_names")})
    if view.remaining:
        error = UnfinishedError(reply["error"])
        error.view = view
        raise error
    return view
