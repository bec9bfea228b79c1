"""Counts the models of a DIMACS file with Ganak, over the variables of a list if one is given.

Without a list it counts over the variables of the line ``c p show``, and all that occur.
"""

import gzip
import sys
from pathlib import Path

import pyganak


def count(clauses: list[list[int]], variables: set[int]) -> int:
    counter = pyganak.Counter()
    counter.new_vars(max(variables, default=0))
    counter.add_clauses(clauses)
    counter.set_sampling_set(sorted(variables))
    return int(counter.count())


def main(model: Path, listed: Path | None) -> None:
    raw = model.read_bytes()
    lines = (gzip.decompress(raw) if model.suffix == ".gz" else raw).decode().splitlines()
    rows = [line.split() for line in lines if line.strip()]
    clauses = [[int(word) for word in row[:-1]] for row in rows if row[0] not in ("c", "p")]
    if listed is not None:
        print(hex(count(clauses, set(map(int, listed.read_text().split())))))
        return
    shown = {int(word) for row in rows if row[:3] == ["c", "p", "show"] for word in row[3:-1]}
    # Auxiliary variables are determined, so counting over them too must make no difference.
    print(hex(count(clauses, shown | {abs(literal) for clause in clauses for literal in clause})))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]) if len(sys.argv) > 2 else None)
