"""Errors, warnings, limits and interrupts."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
import uniterp


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: uniterp.prove("p", logic="s4"), uniterp.InputError, "logic: .*S4"),
        (lambda: uniterp.prove("p"), TypeError, "logic is required"),
        (lambda: uniterp.prove("p", logic="k", minimal=True), TypeError, "'minimal'"),
        (lambda: uniterp.prove("p", logic="k", check="no"), TypeError, "check: "),
        (lambda: uniterp.prove("p", logic="k", timeout=0), uniterp.InputError, "timeout: "),
        (lambda: uniterp.prove("p", logic="k", jobs=-1), uniterp.InputError, "jobs: "),
        (lambda: uniterp.prove(b"p", logic="k"), TypeError, "not bytes"),
        (lambda: uniterp.prove([["p"]], logic="k"), TypeError, "not list"),
        (lambda: uniterp.prove("p\ud800", logic="k"), UnicodeError, "position 1"),
        (lambda: uniterp.prove(uniterp.Formula("[]p"), logic="il"), uniterp.InputError, "IL"),
        (lambda: uniterp.exists("p", logic="k"), TypeError, "expected"),
        (lambda: uniterp.exists([], "p", logic="k"), uniterp.InputError, "no variable"),
        (lambda: uniterp.exists("p&q", "p", logic="k"), uniterp.InputError, "not a variable"),
        (lambda: uniterp.fixpoint("p", "[]p", logic="k"), uniterp.InputError, "GL"),
        (lambda: uniterp.forget("missing.owl", "A"), FileNotFoundError, "missing.owl"),
        (lambda: uniterp.forget("a -> b", "b"), uniterp.InputError, "logic is required"),
        (lambda: uniterp.forget("a -> b", "c", logic="k"), uniterp.InputError, "called 'c'"),
        (lambda: uniterp.verify("[" * 100_000), uniterp.ParseError, "not a certificate"),
        (lambda: uniterp.parse(uniterp.Text("p", "xls")), uniterp.InputError, "no format"),
        (lambda: uniterp.eval("pvq", logic="k", strict=True), uniterp.StrictError, "pvq"),
    ],
)
def test_bad_input_names_its_cause(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()


@pytest.mark.parametrize(
    ("call", "place"),
    [
        (lambda: uniterp.Formula("□p ∧ ∧"), ("formula", 1, 6)),
        (lambda: uniterp.diff("p", ["q", "r &"], logic="k"), ("new", 2, 4)),
        (lambda: uniterp.prove("p", axioms="q\n\n)", logic="k"), ("axioms", 3, 1)),
        (lambda: uniterp.forget("Ontology(\n  Nonsense())"), ("formula", 2, 3)),
    ],
)
def test_an_error_carries_its_place_also_through_a_pickle(call, place):
    with pytest.raises(uniterp.ParseError) as caught:
        call()
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.place.role, error.place.line, error.place.column) == place
    assert str(error) == str(caught.value)


def test_warnings_come_from_the_callers_line():
    with pytest.warns(uniterp.UniterpWarning) as caught:
        answer = uniterp.exists("z", "a & pvq", logic="k")
    assert [type(each.message) for each in caught] == [
        uniterp.AmbiguityWarning,
        uniterp.UniterpWarning,
    ]
    assert {each.filename for each in caught} == {__file__}
    assert (caught[0].message.place.span, answer.warnings[1]) == (
        (4, 7),
        "z does not occur in the formula",
    )
    with pytest.raises(uniterp.AmbiguityWarning):
        uniterp.Formula("pvq")


def test_no_interpolant_comes_with_a_countermodel():
    with pytest.raises(uniterp.NotImpliedError) as caught:
        uniterp.craig("p", "q", logic="k")
    assert caught.value.countermodel.worlds[0].variables == {"p"}


def test_limits_are_exceptions(hard):
    with pytest.raises(TimeoutError) as caught:
        uniterp.prove(hard, logic="k", timeout=0.05)
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), uniterp.TimeLimitError)
    with pytest.raises(uniterp.LimitError, match="memory"):
        uniterp.exists("a0_0", hard, logic="k", max_memory=1000)


def test_a_name_that_a_limit_leaves_in_is_never_silent():
    definitions = [f"x{i} <-> y & <r>(b & e{i})" for i in range(40)]
    with pytest.raises(uniterp.UnfinishedError) as caught:
        uniterp.forget(definitions, "b", logic="k", max_memory=2 << 20)
    assert caught.value.view.remaining == ("b",)


def working_threads():
    names = []
    for task in Path("/proc/self/task").iterdir():
        try:
            names.append((task / "comm").read_text())
        except OSError:
            continue
    return names.count("uniterp\n")


def wait_until(condition):
    """The limit only keeps a broken test from hanging."""
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("gave up waiting")


@pytest.mark.skipif(sys.platform != "linux", reason="it looks at the threads in /proc")
@pytest.mark.parametrize(
    "call",
    [
        lambda hard: uniterp.prove(hard, logic="k", timeout=3600),
        lambda hard: list(uniterp.batch([hard] * 9, logic="k", question="prove", timeout=3600)),
    ],
)
def test_other_threads_run_meanwhile_and_ctrl_c_ends_the_work(call, hard):
    def interrupt():
        wait_until(working_threads)
        time.sleep(0.1)
        os.kill(os.getpid(), signal.SIGINT)

    wait_until(lambda: not working_threads())
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        call(hard)
    signal.signal(signal.SIGINT, previous)
    wait_until(lambda: not working_threads())
    assert uniterp.prove("p -> p", logic="k")


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
def test_ctrl_c_ends_the_command():
    command = [sys.executable, "-m", "uniterp", "serve", "--port", "0"]

    def heed_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, stdout=subprocess.PIPE, preexec_fn=heed_ctrl_c) as server:
        assert server.stdout.readline().startswith(b"http://127.0.0.1:")
        server.send_signal(signal.SIGINT)
        assert server.wait() == -signal.SIGINT
