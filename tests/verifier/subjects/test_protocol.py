"""What passes between the verifier and a subject arrives as it was sent."""

import shlex

import numpy as np
import pytest

from verify.subjects.base import Fault, digest
from verify.subjects.command import Command
from verify.subjects.function import Function

XS = np.array([[0, 1, 2, 0, 0], [0, 2, 1, 0, 0], [0, 0, 1, 2, 0]], np.uint32)
YS = XS[[2, 0, 1]]


@pytest.fixture
def function(tmp_path):
    def write(answer):
        source = f"import itertools\ncalls = itertools.count(1)\ndef f(a, b): return {answer}"
        (tmp_path / "f.py").write_text(source)
        return Function(f"{tmp_path}/f.py:f")

    return write


def ask(subject):
    with subject:
        return subject.evaluate(XS, YS).tolist()


def shell(body):
    script = f'while read -r _ x _ _ _ _ _ y _; do if [ "$x" ]; then {body}; else echo; fi; done'
    return Command(shlex.join(["sh", "-c", script]))


def test_each_answer_belongs_to_its_pair_in_its_order(function):
    assert ask(function("a[1] - 10 * b[1]")) == ask(shell("echo $((x - 10 * y))")) == [1, -8, -20]


def test_empty_routes_are_handed_over():
    subject = Function(lambda a, b: 10 * len(a) + len(a[0]), routes=True)
    assert ask(subject) == [22, 22, 20]
    subject.release()


@pytest.mark.parametrize("sign", "+-")
def test_a_pair_is_asked_twice(sign, function):
    with pytest.raises(Fault, match="on a second call"):
        ask(function(f"{sign}next(calls)"))


def test_a_fault_names_the_pair_that_caused_it(function):
    with pytest.raises(Fault, match="True, not an integer") as fault:
        ask(function("a[1] == 0 or 7"))
    assert fault.value.failure.a == (0, 0, 1, 2, 0)


def test_a_surplus_answer_is_a_fault():
    program = r"while read _ && read _; do printf '1\n1\n\n'; done"
    with pytest.raises(Fault, match="2 answers to a batch of 1"):
        ask(Command(shlex.join(["sh", "-c", program])))


def test_a_process_that_failed_is_not_asked_again(function):
    with function("[next(calls), None][a[1] == 0]") as subject:
        with pytest.raises(Fault):
            subject.evaluate(XS[2:], YS[2:])
        with pytest.raises(Fault, match="answered 1, and 2"):
            subject.evaluate(XS[:1], YS[:1])


def test_a_fingerprint_follows_the_contents(tmp_path):
    for name, text in {"a": "1", "b": "1", "c": "2"}.items():
        (tmp_path / name).write_text(text)
    a, b, c = (digest([tmp_path / name]) for name in "abc")
    assert a == b != c
