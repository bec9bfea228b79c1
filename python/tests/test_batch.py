import collections
import csv
import itertools
import json

import pandas
import pytest
import uniterp


def test_records_are_those_of_the_command(project, records):
    small = project / "cases/small.tsv"
    with small.open(encoding="utf-8") as file:
        own = list(
            uniterp.batch(csv.DictReader(file, delimiter="\t"), check=True, notation="latex")
        )
    assert own == records(small, "--check", "--notation", "latex")
    assert len(own) == 600


def test_every_question_is_answered_as_by_the_command(tmp_path, records):
    derivation = json.loads(uniterp.prove("p -> p", logic="k", proof=True).derivation.json)
    rows = [
        {"id": 7, "Formula": "p & q", "keep": []},
        {"question": "craig", "formula": "p & q", "conclusion": "q", "logic": None},
        {"question": "fixpoint", "formula": "~[]p", "variables": ["p"], "logic": "gl"},
        {"question": "diff", "formula": "a\nb", "new": "a | b"},
        {"question": "check", "formula": "p & q", "exists": "p", "answer": "T"},
        {"question": "prove", "formula": "[]p -> p"},
        {"question": "sat", "formula": "F"},
        {"question": "verify", "derivation": derivation},
    ]
    (path := tmp_path / "rows.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows))
    own = list(uniterp.batch(rows, logic="k", proof=True))
    assert own == records(path, "-l", "k", "--proof")
    assert {record["status"] for record in own} == {"ok"}


def test_a_bad_row_costs_only_itself(hard):
    Row = collections.namedtuple("Row", "formula logic")
    rows = [
        None,
        {},
        "\ud800",
        Row("p", "s4"),
        hard,
        uniterp.Formula("T"),
        Row("T", "il"),
        "T % why\n",
    ]
    statuses = [
        record["status"] for record in uniterp.batch(rows, logic="k", question="prove", timeout=1)
    ]
    assert statuses == ["error"] * 4 + ["timeout"] + ["ok"] * 3


def test_rows_are_drawn_only_so_far_ahead():
    drawn = itertools.count()
    records = uniterp.batch((f"p & q{n}" for n in drawn), logic="k", exists="p", jobs=3)
    assert [record["result"] for record in itertools.islice(records, 5000)] == [
        f"q{n}" for n in range(5000)
    ]
    records.close()
    # Finished records may wait too, while a thread is held up.
    assert next(drawn) < 5000 + 200_000


def test_rows_before_a_failing_source_are_answered():
    def rows():
        yield from ["p", "q"]
        raise OSError("the disk is gone")

    answered = []
    with pytest.raises(OSError, match="disk"):
        answered.extend(record["result"] for record in uniterp.batch(rows(), logic="k"))
    assert answered == ["p", "q"]


def test_frames_go_in_and_come_out():
    rows = pandas.DataFrame({"formula": ["p | q", "p &", "[]p"], "forall": ["p", None, pandas.NA]})
    frame = pandas.DataFrame(uniterp.batch(rows, logic="k", certificate=True))
    assert frame["status"].tolist() == ["ok", "error", "ok"]
    assert frame["result"].dropna().tolist() == ["q", "[]p"]
    assert uniterp.verify(frame["certificate"][0])


def test_the_first_warnings_are_python_warnings_and_all_are_in_their_records():
    with pytest.warns(uniterp.UniterpWarning) as caught:
        records = list(uniterp.batch([{"formula": "q", "remove": "p"}] * 30, logic="k"))
    assert len(caught) == 21 and str(caught[0].message).startswith("row 1: the column 'remove'")
    assert all(len(record["warnings"]) == 1 for record in records)


@pytest.mark.parametrize(
    "options",
    [{"rows": "p"}, {"rows": 3}, {"exists": "p", "keep": "q"}, {"question": "why"}, {"job": 1}],
)
def test_misuse_shows_before_the_first_record(options):
    with pytest.raises((TypeError, uniterp.InputError)):
        uniterp.batch(**{"rows": ["p"], "logic": "k", **options})


def test_rows_about_one_ontology_are_answered_as_by_the_command(project, tmp_path, records):
    kitchen = project / "tests/ontologies/kitchen.ofn"
    rows = [
        {"remove": ["buffalo mozzarella"]},
        {"remove": ["Starter"], "approximate": 1, "to": "turtle"},
        {"formula": "Margherita -> CheesyPizza"},
        {"question": "sat", "formula": "Mozzarella & Ham"},
        {"question": "forget", "logic": "k", "theory": "a -> <>p\np -> b", "remove": ["p"]},
        {"remove": ["Jam"]},
    ]
    (path := tmp_path / "rows.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows))
    own = list(uniterp.batch(rows, axioms=kitchen))
    assert own == records(path, "--axioms", kitchen)
    assert own == list(uniterp.batch(pandas.DataFrame(rows), axioms=kitchen))
    assert own[0]["result"] == uniterp.forget(kitchen, ["buffalo mozzarella"]).text
    assert [it.get("result") for it in own[2:]] == ["valid", "unsatisfiable", "a -> <>b\n", None]


def test_bad_axioms_show_before_the_first_record(project):
    with pytest.raises(uniterp.ParseError, match="line 2"):
        uniterp.batch(["A"], axioms="Ontology(\nSubClassOf(")
    with pytest.raises(uniterp.InputError, match="logic is K"):
        uniterp.batch(["A"], axioms=project / "tests/ontologies/kitchen.ofn", logic="gl")
