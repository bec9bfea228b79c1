import copy
import pickle
import xml.etree.ElementTree as xml

import pytest
import uniterp
from uniterp import Formula

p, q = Formula("p"), Formula("q")


def test_operators_build_what_the_text_says():
    assert ~p & q | (p >> q.box("a").diamond()) == Formula("~p & q | (p -> <>[a]q)")
    assert ["a" & p, "a" | p, "a" >> p, p & True] == [
        *map(Formula, ["a & p", "a | p", "a -> p", "p & T"])
    ]
    assert uniterp.eval("q & q", logic="k") & p == q & p
    assert len({p & q, Formula("p ∧ q"), q & p}) == 2
    assert p != "p"


@pytest.mark.parametrize(
    "misuse", [lambda: p & 1, lambda: p and q, lambda: not p, lambda: Formula(None)]
)
def test_what_is_no_formula_is_a_type_error(misuse):
    with pytest.raises(TypeError):
        misuse()


def test_every_operator_and_name_survives_a_pickle():
    formula = Formula('forall x. exists y. (T <-> F) & [a]<>x -> <b>[]~y | "it \\"rains\\""')
    assert pickle.loads(pickle.dumps(formula)) == formula == copy.deepcopy(formula)


def test_a_stored_pickle_opens(project):
    stored = pickle.loads((project / "tests/stored/answer-v1.pickle").read_bytes())
    assert (stored.formula, stored.check) == (Formula("<a>q | []F"), "proved")
    assert uniterp.verify(stored.certificate)


def test_a_damaged_pickle_is_an_error():
    with pytest.raises(uniterp.InputError, match="damaged"):
        p.__reduce__()[0]([("&", None, [0, 7])])


def test_depth_beyond_the_parsers_limit_ends_nothing():
    deep = p
    for _ in range(1_100_000):
        deep = ~deep
    assert hash(pickle.loads(pickle.dumps(deep))) == hash(deep)
    assert (deep.size(), str(uniterp.eval(deep, logic="k"))) == (1_100_001, "p")
    with pytest.raises(uniterp.LimitError):
        Formula("(" * 1_100_000)


def test_deep_boxes_are_answered():
    assert uniterp.exists("p", "<>" * 20_000 + "(p & q)", logic="k").size == 20_001


def test_shared_parts_are_not_written_out():
    huge = p
    for _ in range(200):
        huge = huge & huge.box()
    assert len(pickle.dumps(huge)) < 10_000 > len(str(huge))
    assert huge._repr_latex_() is None


def test_a_notebook_gets_latex_and_pictures():
    assert uniterp.forall("p", "[]p", logic="k")._repr_latex_() == r"$\Box \bot$"
    assert Formula.variable("$x$")._repr_latex_() is None
    name = '<b onclick="x">&'
    decision = uniterp.prove(~Formula.variable(name).diamond(name), logic="k")
    picture = xml.fromstring(decision.countermodel._repr_svg_())
    assert [text.text for text in picture.iterfind(".//{*}text")] == [name, "w0", f"w1: {name}"]
    assert decision._repr_html_().startswith("<p>invalid</p><svg")
    assert uniterp.prove("T", logic="k")._repr_html_() is None
