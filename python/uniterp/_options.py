"""The keyword options, by the questions that take them. None stands for the default."""

import os
import sys
from collections.abc import Callable, Mapping
from typing import Any, Literal, TypedDict

if sys.version_info >= (3, 11):
    from typing import Unpack as Unpack
else:
    from typing_extensions import Unpack as Unpack


class Limits(TypedDict, total=False):
    """The options of every call."""

    timeout: float | None
    """Seconds for the question, or for each row of a batch: 60 by default, or ``math.inf``."""
    max_memory: int | None
    """Bytes for the question, or for each row: 2 GiB by default."""
    jobs: int | None
    """Threads: one for each core by default."""
    strict: bool
    """Makes a warning about the question an error."""


class Checking(Limits, total=False):
    """The options of ``check``."""

    worlds: int | None
    """At how many worlds uniformity is tested, if a limit keeps it from being decided."""
    seed: int | None
    """Chooses the worlds at which uniformity is tested."""


class Method(Checking, total=False):
    """The options of every question in which the engine has a part."""

    check: bool
    """Has the independent checker examine the answer."""
    construction: Literal["fast", "textbook"]
    shrink: bool


class Importing(Method, total=False):
    """The options of ``forget``."""

    ignore_imports: bool
    """Takes an ontology without the imports that no given file meets."""
    catalog: str | os.PathLike[str] | None
    """An XML catalog, such as catalog-v001.xml, that says which local file each import is."""
    ignore_unknown: bool
    """Makes a listed name that the axioms lack a warning, not an error."""
    progress: Callable[[str, int, int], object] | None
    """Is called as reading and forgetting go on, with a text, the parts done and all parts."""


class Explaining(Importing, total=False):
    """The options of ``compare``."""

    explain: bool
    """Adds to what follows from axioms a smallest set of them that it follows from."""


class Certifying(Method, total=False):
    certificate: bool
    """Adds a certificate to an answer that has one."""
    standalone: bool
    """Adds a certificate with the proofs of its side conditions."""


class Deciding(Certifying, total=False):
    proof: bool
    """Adds a derivation where there is no model to show."""


class Asking(Deciding, Explaining, total=False):
    """The options of ``prove`` and ``sat``."""


class Computing(Certifying, total=False):
    """The options of every question whose answer is a formula."""

    minimal: bool
    """Searches for a smallest equivalent formula."""
    explain: int | None
    """Records this many entries of the recursion."""


class Shaping(Computing, total=False):
    """The options of ``exists``, ``forall`` and ``eval``."""

    form: Literal["merged", "rules", "theory", "clauses"]
    """As few symbols as can be found; or short rules; or those after the untouched conjuncts;
    or in CPC clauses, which is best with ``dimacs``."""
    dimacs: bool
    """Adds the answer as clauses."""


class Batching(Asking, total=False):
    """The options of ``batch``."""

    minimal: bool
    no_individuals: bool
    evidence: bool
    """Adds models and countermodels."""
    stats: bool
    timings: bool
    notation: Literal["ascii", "unicode", "latex"]
    shared: bool
    """Names the repeated parts of each result."""


class Testing(TypedDict, total=False):
    """The options of ``replay``, and of each case in a campaign."""

    timeout: float | None
    """Seconds for each call to the engine, a command or the checker: 5 by default."""
    worlds: int | None
    """At how many worlds each answer's uniformity is tested: 12 by default."""


class Campaigning(Testing, total=False):
    """The options of ``fuzz``."""

    seed: int | None
    """Every case follows from it: 0 by default."""
    cases: int | None
    """How many cases each logic gets: 1,000 by default."""
    duration: float | None
    """Seconds to run for, instead of a number of cases."""
    size: int | None
    """The rough number of symbols in the largest formulas: 20 by default."""
    variables: int | None
    """How many variables the formulas draw on: 4 by default."""
    remove: int | None
    """How many of them a case may remove: 3 by default."""
    agents: int | None
    """How many agents K, KD and KT have. By default, only the engine is given more than one."""
    jobs: int | None
    """Threads: one for each core by default."""


def checked(options: Mapping[str, Any], allowed: type, **further: Any) -> dict[str, Any]:
    """The options with the further ones. As with any function, an unknown keyword is an error."""
    known = allowed.__annotations__
    if unknown := options.keys() - known.keys():
        raise TypeError(f"unexpected option {min(unknown)!r}; there are {', '.join(known)}")
    return {**options, **further}
