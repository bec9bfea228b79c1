"""The questions about whole theories and ontologies."""

import os
from collections.abc import Iterable

from . import _native, _sources
from ._answers import Difference, UnfinishedError, View
from ._options import Importing, Method, Unpack, checked
from ._replies import make, read
from ._sources import Names, Source, formulas, names, paths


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
    keep: Names | None = None,
    imports: Iterable[str | os.PathLike[str]] = (),
    **options: Unpack[Importing],
) -> Difference:
    """Like ``diff``, for ontologies or axioms that hold at every world, given as for ``forget``.

    >>> print(uniterp.compare("a -> <>b\\nb -> c", "a -> <>c", logic="k"))
    same
    """
    all_options = checked(
        options, Importing, logic=logic, names=names(keep), imports=paths(imports)
    )
    reply = read(_native.ask("compare", [_sources.axioms(old), _sources.axioms(new)], all_options))
    sides = {side: reply[f"all_{side}"] for side in ("lost", "gained")}
    return make(Difference, reply | sides | {"partial": not reply["complete"]})


def forget(
    axioms: Source,
    remove: Names | None = None,
    *,
    keep: Names | None = None,
    logic: str | None = None,
    slim: bool = False,
    best_effort: bool = False,
    approximate: int | None = None,
    to: str | None = None,
    imports: Iterable[str | os.PathLike[str]] = (),
    **options: Unpack[Importing],
) -> View:
    """An ontology, or axioms that hold at every world, without some names.

    ``axioms`` is a file, its name, its content, or a list of formulas; an ontology needs no logic.
    A name may be an IRI or a label. Cycles are unfolded to the depth ``approximate``, if one is
    given, instead of leaving helpers. ``to`` is "text", "functional", "rdfxml", "owlxml" or
    "turtle". If a limit leaves a name in, this raises UnfinishedError, which has the view.

    With ``best_effort`` every name goes, the costly ones by weakening. A ``slim`` has just the
    direct edges between the kept names, such as ``is_a`` and ``part_of``.

    >>> view = uniterp.forget(["a -> <r>b", "b -> c"], "b", logic="k")
    >>> view.theory
    (Formula('a -> <r>c'),)
    """
    if remove is not None and keep is not None:
        raise TypeError("give remove or keep, not both")
    task = {"names": names(remove if keep is None else keep), "are_kept": keep is not None}
    all_options = checked(
        options,
        Importing,
        logic=logic,
        slim=slim,
        best_effort=best_effort,
        approximate=approximate,
        to=to,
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
