import json
import pickle
import shlex
import signal
import sys
import threading
from pathlib import Path

import pytest
import uniterp


def right(quantifier, variables, formula, logic):
    return getattr(uniterp, quantifier)(variables, formula, logic=logic, jobs=1)


def by_constants(quantifier, variables, formula, logic):
    """Right in CPC, where a variable is either true or false, and wrong in K."""
    text = str(formula)
    for name in variables:
        cases = (f"({text.replace(name, value)})" for value in "TF")
        text = (" | " if quantifier == "exists" else " & ").join(cases)
    return text


def test_a_campaign_is_that_of_the_command(command):
    ran = command("fuzz", "-l", "k,isl", "--seed", "5", "--cases", "30", "--size", "10")
    campaign = uniterp.fuzz(logic=["k", "isl"], seed=5, cases=30, size=10)
    assert campaign and campaign.logics == json.loads(ran.stdout)["logics"]
    assert pickle.loads(pickle.dumps(campaign)) == campaign


@pytest.mark.filterwarnings("ignore:.*does not occur")
@pytest.mark.parametrize("form", [lambda it: it, lambda it: it.formula, str])
def test_a_right_function_passes_and_runs_on_the_calling_thread(form):
    threads = set()

    def subject(*problem):
        threads.add(threading.get_ident())
        return form(right(*problem))

    campaign = uniterp.fuzz(subject, cases=10, jobs=2)
    assert campaign and set(campaign.logics) == {"k", "gl", "il", "isl"}
    assert threads == {threading.get_ident()}


def test_a_wrong_function_gets_a_small_case_that_the_command_replays(command, tmp_path):
    options = {"properties": "interpolant", "cases": 200, "variables": 3}
    assert uniterp.fuzz(by_constants, logic="cpc", **options)
    campaign = uniterp.fuzz(by_constants, logic="k", **options)
    failure = campaign.failures[0]
    assert not campaign and failure.formula.size() <= 12 and "is wrong" in failure.detail
    answer = by_constants(failure.quantifier, failure.variables, failure.formula, "k")
    problem = failure.quantifier, failure.variables, failure.formula
    assert uniterp.check(*problem, answer, logic="k").check == "wrong"
    (path := tmp_path / "failure.txt").write_text(str(failure), encoding="utf-8")
    assert command("fuzz", "--replay", path).stdout.endswith(": passes\n")
    assert (uniterp.replay(path, by_constants), uniterp.replay(str(path))) == (failure, None)


def test_a_stored_failure_is_replayed(project):
    assert uniterp.replay(project / "tests/stored/failure-v1.txt") is None


def raising(error):
    def subject(*problem):
        raise error

    return subject


@pytest.mark.parametrize(
    "subject, detail",
    [
        (raising(KeyError("p")), "raised KeyError: 'p'"),
        (lambda *problem: None, "returned NoneType"),
        (lambda *problem: "p &", "returned no formula: line 1, column 4"),
        (lambda *problem: "exists p. p", ""),
        (lambda: "T", "raised TypeError"),
        ("no-such-program", "cannot be run"),
    ],
)
def test_a_subject_that_gives_no_answer_fails(subject, detail):
    assert detail in uniterp.fuzz(subject, logic="k", cases=3).failures[0].detail


@pytest.mark.parametrize("error", [TimeoutError(), uniterp.LimitError("too hard")])
def test_giving_up_is_neither_a_pass_nor_a_failure(error, project):
    campaign = uniterp.fuzz(raising(error), logic="k", cases=4, properties=["interpolant"])
    assert not campaign and not campaign.failures
    assert campaign.logics["k"]["undecided"] == {"interpolant": 4}
    with pytest.raises(uniterp.LimitError):
        uniterp.replay(project / "tests/stored/failure-v1.txt", raising(error))


def test_a_command_is_a_subject_too():
    program = shlex.quote(str(Path(sys.executable).with_name("uniterp")))
    assert uniterp.fuzz(program, logic="gl", cases=3, properties="interpolant")


def test_an_interrupt_ends_a_campaign():
    with pytest.raises(KeyboardInterrupt):
        uniterp.fuzz(raising(KeyboardInterrupt()), duration=1e9)
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        uniterp.fuzz(duration=1e9)


@pytest.mark.parametrize(
    "options",
    [
        {"logic": "s4"},
        {"logic": []},
        {"properties": "beauty"},
        {"properties": "threads", "subject": right},
        {"cases": 0},
        {"cases": 1, "duration": 1},
        {"size": 10**6},
        {"subject": 3},
        {"subject": "'"},
        {"case": 1},
    ],
)
def test_misuse_is_refused(options):
    with pytest.raises((TypeError, uniterp.InputError)):
        uniterp.fuzz(**options)
