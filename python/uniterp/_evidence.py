"""Models, derivations and certificates. Each holds its JSON, and is written out on request."""

import json
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from . import _native
from ._options import Limits, Unpack, checked

_MOST_DRAWN_WORLDS = 200


class Edge(NamedTuple):
    """A modal edge, to the world at that index."""

    to: int
    agent: str | None


class World(NamedTuple):
    """A world with all its edges; none is left to transitivity."""

    variables: frozenset[str]
    """The variables that are true at this world."""
    later: tuple[int, ...]
    """In IL, iSL and KM, the worlds strictly after this one."""
    successors: tuple[Edge, ...]


@dataclass(frozen=True, repr=False)
class Model:
    """A finite Kripke model, whose first world is the root. A notebook shows it as a picture.

    >>> model = uniterp.sat("<>p & ~p", logic="k").model
    >>> print(model)
    w0: {}  sees w1
    w1: {p}
    >>> model.worlds[0].successors
    (Edge(to=1, agent=None),)
    """

    json: str

    @cached_property
    def worlds(self) -> tuple[World, ...]:
        return tuple(
            World(
                frozenset(world["variables"]),
                tuple(world["later"]),
                tuple(Edge(edge["to"], edge["agent"]) for edge in world["successors"]),
            )
            for world in json.loads(self.json)["worlds"]
        )

    def to_svg(self) -> str:
        """The picture. The order is dashed, and edges that follow by transitivity are left out."""
        return _native.render_model(self.json, "svg")

    def to_dot(self) -> str:
        """The graph, for Graphviz."""
        return _native.render_model(self.json, "dot")

    def __str__(self) -> str:
        return _native.render_model(self.json, "text")

    def __repr__(self) -> str:
        return f"<Model {'; '.join(str(self).splitlines())}>"

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if len(self.worlds) <= _MOST_DRAWN_WORLDS else None


@dataclass(frozen=True, repr=False)
class Derivation:
    """A derivation in the paper's sequent calculus. ``json`` is what ``uniterp verify`` reads.

    >>> derivation = uniterp.prove("p -> p", logic="il", proof=True).derivation
    >>> bool(uniterp.verify(derivation))
    True
    """

    json: str

    def to_text(self, notation: str = "ascii") -> str:
        """The derivation as lines in "ascii" or "unicode", or a whole document in "latex"."""
        return _native.render_derivation(self.json, notation)

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        return f"<Derivation of {len(self.json)} characters>"


@dataclass(frozen=True, repr=False)
class Certificate:
    """The proof of an answer. ``json`` is what ``uniterp verify`` reads.

    >>> certificate = uniterp.forall("p", "[]p", logic="gl", certificate=True).certificate
    >>> uniterp.verify(certificate).answer
    Formula('[]F')
    >>> "Theorem certified" in certificate.to_rocq()
    True
    """

    json: str

    def to_rocq(self, **options: Unpack[Limits]) -> str:
        """A file that Rocq turns into a theorem."""
        return _native.render_rocq(self.json, checked(options, Limits))

    def __repr__(self) -> str:
        return f"<Certificate of {len(self.json)} characters>"
