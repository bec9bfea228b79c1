"""Verdicts about whole ontologies, and files that are hard to read."""

import pickle

import pytest
import uniterp
from uniterp import Formula

PATTERN = """SubClassOf(:A DataSomeValuesFrom(:code
    DatatypeRestriction(xsd:string xsd:pattern "[0-9]+")))"""


def ontology(axioms):
    return f"Prefix(:=<urn:test#>)\nOntology({axioms})"


@pytest.fixture
def faults(project):
    return project / "tests/faults"


def test_outside_axioms_bear_on_a_verdict(faults):
    assert uniterp.prove("Finger -> <part_of>Arm", axioms=faults / "trans.ofn")
    difference = uniterp.compare(faults / "trans.ofn", faults / "trans-no.ofn")
    assert difference.lost == ("TransitiveObjectProperty(part_of)",)


def test_an_open_question_is_unknown():
    axioms = ontology("Import(<urn:other>) SubClassOf(:A :B)")
    with pytest.warns(uniterp.UniterpWarning, match="urn:other"):
        decision = uniterp.prove("B -> A", axioms=axioms)
    assert (decision.result, decision.open) == ("unknown", ("Import(<urn:other>)",))
    assert not decision and decision.countermodel is None
    assert uniterp.prove("B -> A", axioms=axioms, ignore_imports=True).result == "invalid"


def test_a_difference_keeps_uncertain_findings_apart():
    old = ontology(f"{PATTERN} SubClassOf(:A :B)")
    difference = uniterp.compare(old, ontology(f"{PATTERN} Declaration(Class(:B))"))
    assert (difference.result, difference.lost) == ("unknown", ())
    assert difference.uncertain_lost == (Formula("A -> B"),)
    assert "xsd:pattern" in difference.open[0]


def test_a_view_says_whether_it_is_exact(faults):
    with pytest.warns(uniterp.UniterpWarning, match="TransitiveObjectProperty"):
        assert not uniterp.forget(faults / "silent-trans.ofn", ["Arm"]).exact
    assert uniterp.forget(faults / "trans.ofn", []).exact


def test_the_helpers_of_views_in_one_list_never_meet():
    views = [
        uniterp.forget(f"{start} -> <r>p\np -> {end} & <r>p", "p", logic="k")
        for start, end in ["ab", "cd"]
    ]
    assert views[0].helpers == views[1].helpers
    assert uniterp.prove("a -> <r><r>b", axioms=views, logic="k")
    assert uniterp.prove("a -> <r>d", axioms=views, logic="k").result == "invalid"


def test_reading_is_within_the_limits(faults):
    view = uniterp.forget(faults / "last-literal.owx", [], max_memory=100 << 20, to="functional")
    assert view.text.count("AnnotationAssertion(") == 1
    long = ontology(" ".join(f"SubClassOf(:A{n} :B)" for n in range(20_000)))
    with pytest.raises(uniterp.LimitError):
        uniterp.forget(long, [], max_memory=1 << 20)


def test_results_pickled_without_the_fields_for_outside_axioms_open(project):
    decision, difference, view = pickle.loads(
        (project / "tests/stored/results-v1.pickle").read_bytes()
    )
    assert (decision.result, decision.open) == ("invalid", ())
    assert (difference.lost, difference.uncertain_lost) == ((Formula("a -> b"),), ())
    assert (len(view.helpers), view.exact) == (1, False)
    assert uniterp.prove("a -> <><>b", axioms=view, logic="k")


def test_a_view_can_be_a_slim_or_a_best_effort():
    axioms = [f"d{n} <-> <r>(x & q{n})" for n in range(40)] + ["q1 -> q0"]
    slim = uniterp.forget(axioms, "x", logic="k", slim=True, check=True)
    assert slim.slim and not slim.exact and "d1 -> d0" in slim.text.splitlines()
    effort = uniterp.forget(axioms, "x", logic="k", best_effort=True)
    assert effort.weakened_names == ("x",) and not effort.exact
    [record] = uniterp.batch([{"remove": ["x"]}], axioms=axioms, logic="k", slim=True)
    assert record["result"] == slim.text
    with pytest.raises(uniterp.InputError, match="both"):
        uniterp.forget(axioms, "x", logic="k", slim=True, best_effort=True)
