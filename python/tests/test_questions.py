import math
import pickle

import pytest
import uniterp
from uniterp import Formula


def test_results_are_hashable_and_can_be_pickled():
    results = [
        uniterp.exists("p", "p & q", logic="gl", check=True, certificate=True, explain=5),
        uniterp.prove("p", logic="isl"),
        uniterp.sat("F", logic="k", proof=True),
        uniterp.check("forall", "p", "p | q", "T", logic="k"),
        uniterp.diff("a & b", "a | b", logic="k"),
        uniterp.forget("a -> b\nb -> <>b", "b", logic="k"),
        uniterp.verify(uniterp.prove("T", logic="k", proof=True).derivation),
    ]
    assert pickle.loads(pickle.dumps(results)) == results
    assert len(set(results)) == len(results)


@pytest.mark.parametrize("logic", uniterp.LOGICS)
def test_every_logic_proves_its_answer(logic):
    answer = uniterp.exists(
        {"p", Formula("q")}, ["a -> p", Formula("p -> q"), "q -> b"], logic=logic, check=True
    )
    assert (str(answer), answer.check) == ("a -> b", "proved")
    assert uniterp.check("exists", "(a -> p) & (p -> b)", answer, keep="a b", logic=logic)


def test_options_have_their_effect():
    def ask(**options):
        return uniterp.exists("x2", "(x1 -> x2) & (x2 -> x3) & (x1 -> x4)", logic="cpc", **options)

    assert (ask().minimal, ask(minimal=True, timeout=math.inf).minimal) == (None, True)
    assert (str(ask()), str(ask(form="theory"))) == ("x1 -> (x3 & x4)", "(x1 -> x4) & (x1 -> x3)")
    assert ask(dimacs=True).dimacs.startswith("p cnf 4 2")
    assert ask(explain=9, construction="textbook").explanation != ask(explain=9).explanation
    assert '"proofs"' in ask(standalone=True).certificate.json
    assert not uniterp.check("eval", "p | p", "T", logic="il")
    assert str(uniterp.craig("p & q & s", "q | s | r", logic="k", strength="weakest")) == "q | s"


def test_a_name_in_a_list_is_one_name():
    assert str(uniterp.exists(["it rains"], '"it rains" & it', logic="k")) == "it"


def test_files_are_read_as_the_command_reads_them(tmp_path, project, command):
    table = tmp_path / "rules.csv"
    table.write_text("id;formula\r\n1;a → p\r\n2;p → b\r\n", "utf-16")
    assert str(uniterp.exists("p", table, logic="il")) == "a -> b"
    kitchen = project / "tests/ontologies/kitchen.owl"
    view = uniterp.forget(str(kitchen), "Mozzarella", check=True)
    assert view.text.strip() == command("forget", kitchen, "--remove", "Mozzarella").stdout.strip()
    assert (view.removed, view.extension, view.check) == (1, "owl", "proved")
    assert uniterp.compare(kitchen, view).result == "same"
    assert uniterp.prove("Margherita -> <hasTopping>Cheese", axioms=view)


def test_decoded_text_outranks_its_declaration(project):
    text = (project / "tests/ontologies/kitchen.owl").read_text("utf-8").replace("Cheese", "Käse")
    text = '<?xml version="1.0" encoding="ISO-8859-1"?>' + text.split("?>", 1)[1]
    assert "Käse" in uniterp.forget(text, "Mozzarella", to="turtle").text


def test_a_forged_certificate_is_rejected():
    certificate = uniterp.exists("p", "p & q", logic="k", certificate=True).certificate
    forged = uniterp.Certificate(certificate.json.replace('"answer":"q"', '"answer":"T"'))
    assert not uniterp.verify(forged) and uniterp.verify(forged).reason
    with pytest.raises(uniterp.InputError, match="rejected"):
        forged.to_rocq()


def test_the_command_is_installed(command):
    assert command("exists", "p", "-", "-l", "il", input="(a -> p) & (p -> b)").stdout == "a -> b\n"
    assert [
        command(*words, "-l", "k").returncode for words in (["prove", "p"], ["prove", "&"])
    ] == [1, 2]
    assert command("--version").stdout == f"uniterp {uniterp.__version__}\n"


def test_a_feature_model_is_sliced_by_names_from_a_file(tmp_path):
    model = uniterp.Text("c 1 Car\nc 2 Roof\nc 3 Sun roof\np cnf 3 2\n-2 1 0\n-3 2 0\n")
    (tmp_path / "keep.txt").write_text("Car\nSun roof\n")
    for keep in (tmp_path / "keep.txt", ["Car", "Sun roof"], "Car,3"):
        answer = uniterp.exists(model, keep=keep, logic="cpc", form="clauses", dimacs=True)
        assert str(answer) == '"Sun roof" -> Car'
        assert answer.dimacs.startswith("c 1 Car\nc 3 Sun roof\np cnf 3 1\n")


def test_a_dimacs_file_names_the_variables_to_keep():
    clauses = uniterp.Text("p cnf 3 2\nc p show 1 3 0\n1 2 0\n-2 3 0\n")
    assert str(uniterp.exists(clauses, logic="cpc")) == "x1 | x3"
    with pytest.raises(uniterp.InputError, match="no variable"):
        uniterp.exists(uniterp.Text("p cnf 1 1\n1 0\n"), logic="cpc")
