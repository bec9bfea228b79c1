"""The package in other processes: those of Dask, and forked ones."""

import json
import multiprocessing
import subprocess
import sys

import pytest
import uniterp


@pytest.fixture
def on_dask(project):
    def run(*arguments):
        command = [sys.executable, project / "examples/on_dask.py", "--parts", "3", *arguments]
        return subprocess.run(command, capture_output=True, text=True)

    return run


def test_a_batch_on_dask_gives_the_records_of_the_command(on_dask, project, records):
    ran = on_dask("batch", project / "cases/small.tsv")
    assert ran.returncode == 0, ran.stderr
    assert list(map(json.loads, ran.stdout.splitlines())) == records(project / "cases/small.tsv")


def test_rows_on_dask_stay_text_and_are_counted_through_all_partitions(on_dask, tmp_path):
    (path := tmp_path / "rows.csv").write_text("formula,exists\nNA,\np & q,p\np &,\nT,\n")
    ran = on_dask("-l", "k", "batch", path)
    found = [(it["id"], it.get("result")) for it in map(json.loads, ran.stdout.splitlines())]
    assert (ran.returncode, found) == (1, [("1", "NA"), ("2", "q"), ("3", None), ("4", "T")])


def test_a_campaign_on_dask_has_a_seed_for_each_part(on_dask):
    ran = on_dask("-l", "k,il", "fuzz", "--cases", "10")
    assert (ran.returncode, ran.stdout) == (0, "60 cases, 0 failures\n"), ran.stderr


def everything(name):
    answer = uniterp.exists("p", f"[](p -> {name}) & <>p", logic="k", check=True, jobs=2)
    records = list(uniterp.batch([f"p & {name}"] * 50, logic="k", exists="p", jobs=2))
    return answer, records, uniterp.fuzz(logic="k", cases=5, jobs=2)


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork")
@pytest.mark.filterwarnings("ignore:.*multi-threaded.*:DeprecationWarning")
def test_a_forked_process_works_after_its_parent_has():
    expected = [everything(name) for name in "abcd"]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(everything, "abcd") == expected
