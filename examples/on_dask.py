#!/usr/bin/env python3
"""Runs a batch or a fuzz campaign on Dask. Every worker needs the package uniterp.

    pip install 'dask[dataframe,distributed]'
    examples/on_dask.py batch cases/small.tsv > records.jsonl
    examples/on_dask.py --parts 100 --scheduler tcp://HOST:8786 fuzz --cases 10000

Without --scheduler, a cluster is started on this machine.
"""

import argparse
import json
import sys

import dask.dataframe
import pandas
import uniterp
from dask.distributed import Client, LocalCluster


def answer(rows: pandas.DataFrame, logic: str | None) -> pandas.Series:
    """The records of one partition. Dask runs one partition on each core, so jobs is 1."""
    records = uniterp.batch(rows, logic=logic, jobs=1)
    # The records differ in their fields, and all partitions must have the same columns.
    return pandas.Series(map(json.dumps, records), index=rows.index, dtype=object)


def batch(path: str, logic: str | None, parts: int) -> bool:
    """Prints one record for each row of a TSV or CSV file, in order."""
    # Every cell stays text: pandas would make a number of the id 007, and a gap of the formula NA.
    delimiter = "\t" if path.lower().endswith(".tsv") else ","
    table = pandas.read_csv(path, sep=delimiter, dtype=str, keep_default_na=False)
    if "id" not in table.columns.str.lower():
        # Otherwise each partition would count its rows from 1.
        table["id"] = [str(number) for number in range(1, len(table) + 1)]
    rows = dask.dataframe.from_pandas(table, npartitions=parts)
    lines = rows.map_partitions(answer, logic, meta=(None, object)).compute()
    for line in lines:
        print(line)
    return all(json.loads(line)["status"] == "ok" for line in lines)


def campaign(seed: int, logic: str | None, cases: int) -> uniterp.Campaign:
    return uniterp.fuzz(logic=logic, seed=seed, cases=cases, jobs=1)


def fuzz(client: Client, logic: str | None, cases: int, parts: int) -> bool:
    """Runs one campaign for each seed below ``parts``, and prints what they found."""
    campaigns = client.gather(client.map(campaign, range(parts), logic=logic, cases=cases))
    failures = [failure for found in campaigns for failure in found.failures]
    for failure in failures:
        print(failure)
    print(f"{sum(found.cases for found in campaigns)} cases, {len(failures)} failures")
    return all(campaigns)


def main() -> bool:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--scheduler", help="the address of a running cluster")
    parser.add_argument("--parts", type=int, default=16, help="partitions, or seeds")
    parser.add_argument("-l", "--logic", help="for the rows that name none, or the logics to test")
    jobs = parser.add_subparsers(dest="job", required=True)
    jobs.add_parser("batch").add_argument("file", help="a table with a column 'formula'")
    jobs.add_parser("fuzz").add_argument("--cases", type=int, default=1000, help="for each seed")
    args = parser.parse_args()
    cluster = args.scheduler or LocalCluster(host="127.0.0.1", dashboard_address=None)
    with Client(cluster) as client:
        if args.job == "batch":
            return batch(args.file, args.logic, args.parts)
        return fuzz(client, args.logic, args.cases, args.parts)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
