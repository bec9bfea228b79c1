"""Does what `uniterp batch --timings FILE` does for JSON Lines, through the Python package."""

import json
import sys

import uniterp


def main(path: str) -> None:
    with (
        open(path, encoding="utf-8") as lines,
        open(sys.stdout.fileno(), "w", closefd=False) as output,
    ):
        records = uniterp.batch(map(json.loads, lines), timings=True)
        output.writelines(json.dumps(record) + "\n" for record in records)


if __name__ == "__main__":
    main(sys.argv[1])
