"""From the compiled module's replies to the typed results."""

import json
from dataclasses import fields
from typing import Any, TypeVar

from ._answers import Change, Finding, Justification, Stats, Term
from ._evidence import Certificate, Derivation, Model
from ._native import Formula


def read(answered: tuple[str, list[Formula], list[str]]) -> dict[str, Any]:
    """The fields of a reply from the compiled module, with each formula in its place."""
    text, formulas, warnings = answered
    reply = json.loads(text, object_hook=lambda it: formulas[it["$"]] if "$" in it else it)
    return {**reply, "warnings": warnings}


_R = TypeVar("_R")


def make(kind: type[_R], reply: dict[str, Any]) -> _R:
    """The result of this kind, from the fields of the reply that it has too."""
    own = reply.keys() & {own.name for own in fields(kind)}  # type: ignore[arg-type]
    return kind(**{name: _typed(name, reply[name]) for name in own if reply[name] is not None})


def _typed(name: str, value: Any) -> Any:
    match name:
        case "model" | "countermodel":
            return Model(json.dumps(value))
        case "derivation":
            return Derivation(value)
        case "certificate":
            return Certificate(value)
        case "stats":
            return Stats(**value)
        case "findings":
            return tuple(make(Finding, finding) for finding in value)
        case "changes":
            return tuple(make(Change, change) for change in value)
        case "justification":
            return make(Justification, value)
        case "term":
            return Term(**value)
        case "added_terms" | "removed_terms" | "obsoleted_terms":
            return tuple(Term(**term) for term in value)
    return tuple(value) if isinstance(value, list) else value
