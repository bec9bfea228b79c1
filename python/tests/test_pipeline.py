"""Term files, formats, catalogs and reviews."""

import gzip
import pickle

import pytest
import uniterp
from uniterp import Term, Text

pytestmark = pytest.mark.filterwarnings("ignore::uniterp.UniterpWarning")


@pytest.fixture
def garden(project):
    return project / "tests/ontologies/garden.obo"


def labels(view):
    return [line[6:] for line in view.text.splitlines() if line.startswith("name: ")]


def slim(axioms, **options):
    return uniterp.forget(axioms, slim=True, to="obo", **options)


def test_terms_come_from_files_subsets_and_branches(garden, tmp_path):
    seed = tmp_path / "seed.txt"
    seed.write_text("# a seed\nGA:0000003 # leaf\n\npart_of\n")
    assert labels(slim(garden, keep=seed)) == ["leaf", "part of"]
    assert labels(slim(garden, keep=[seed, "vein"])) == ["leaf", "vein", "part of"]
    assert labels(slim(garden, keep_subset="basics"))[:3] == ["whole plant", "leaf", "leaf vein"]
    assert labels(slim(garden, keep_branch=["leaf"])) == ["leaf", "needle", "part of"]


def test_an_unknown_term_is_an_error_or_a_warning(garden):
    seed = Text("leaf\npart_of\nCHEBI:15377 # water")
    with pytest.raises(uniterp.InputError, match="line 3.*CHEBI:15377.*ignore_unknown"):
        slim(garden, keep=seed)
    with pytest.warns(uniterp.UniterpWarning, match="ignored: CHEBI:15377"):
        assert labels(slim(garden, keep=seed, ignore_unknown=True)) == ["leaf", "part of"]


def test_individuals_are_left_out():
    axioms = (
        "Prefix(:=<urn:t#>) Ontology(SubClassOf(:A ObjectHasValue(:r :i)) ClassAssertion(:B :i))"
    )
    assert uniterp.forget(axioms, no_individuals=True, to="text").text == "A -> <r>B\n"


@pytest.mark.parametrize("name", ["a.obo", "a.json", "a.omn", "a.nt", "a.owl.gz", "a.obo.gz"])
def test_the_name_of_the_output_tells_its_format(garden, tmp_path, name):
    view = uniterp.forget(garden, output=tmp_path / name)
    written = (tmp_path / name).read_bytes()
    assert (gzip.decompress(written) if name.endswith(".gz") else written) == view.text.encode()
    assert slim(tmp_path / name, keep_subset="basics").text.count("[Term]") == 3
    with pytest.raises(uniterp.InputError, match="input"):
        uniterp.forget(tmp_path / name, output=tmp_path / name)


def test_a_catalog_meets_the_imports(tmp_path):
    (tmp_path / "b.ofn").write_text("Prefix(:=<urn:t#>) Ontology(SubClassOf(:B :C))")
    catalog = tmp_path / "catalog-v001.xml"
    catalog.write_text('<catalog><uri name="urn:b" uri="b.ofn"/></catalog>')
    edit = tmp_path / "edit.ofn"
    edit.write_text("Prefix(:=<urn:t#>) Ontology(Import(<urn:b>) SubClassOf(:A :B))")
    assert uniterp.forget(edit, "B", catalog=catalog, to="text").text == "A -> C\n"
    assert uniterp.prove("C -> A", axioms=edit, catalog=catalog).result == "invalid"
    assert uniterp.compare(edit, tmp_path / "b.ofn", catalog=catalog).result == "same"
    rows = uniterp.batch([{"formula": "A -> C"}], axioms=edit, catalog=catalog)
    assert [row["result"] for row in rows] == ["valid"]
    with pytest.warns(uniterp.UniterpWarning, match="catalog=.*catalog-v001.xml"):
        assert uniterp.prove("B -> A", axioms=edit).result == "unknown"


def test_a_difference_has_terms_grounds_and_markdown(garden):
    old = garden.read_text()
    new = old.replace("name: needle\nis_a: GA:0000003", "name: needle\nis_a: GA:0000010")
    difference = uniterp.compare(old, new, explain=True)
    [change] = difference.changes
    assert (change.version, change.term.label) == ("old", "needle")
    assert change.reading == "'needle' [GA:0000007] SubClassOf 'leaf' [GA:0000003]"
    assert change.justification.readings == (change.reading,) and change.justification.smallest
    iri = "http://purl.obolibrary.org/obo/GA_0000010"
    assert difference.added_terms == (Term("GA:0000010", iri),)
    assert f"- **Lost:** `{change.reading}`" in difference.markdown
    assert pickle.loads(pickle.dumps(difference)) == difference


def test_a_proof_from_axioms_is_explained():
    axioms = ["a -> b", "b -> c", "c -> d", "a -> c"]
    decision = uniterp.prove("a -> d", axioms=axioms, logic="k", explain=True)
    assert decision.justification.axioms == ("c -> d", "a -> c")
    assert uniterp.prove("d -> a", axioms=axioms, logic="k", explain=True).justification is None


def test_progress_is_told_and_may_end_the_work():
    class Enough(Exception):
        pass

    def watch(text, done, total):
        raise Enough(text, done, total)

    terms = "".join(f"[Term]\nid: X:{n}\nname: n{n}\nis_a: X:{n // 2}\n" for n in range(300_000))
    with pytest.raises(Enough) as ended:
        uniterp.forget(terms, progress=watch)
    text, done, total = ended.value.args
    assert text.startswith(f"{done}% of ") and total == 100
